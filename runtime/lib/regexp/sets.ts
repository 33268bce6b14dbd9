// Sets of code points.

import { MAX_CODE_POINT } from "../string/codePoints.ts";
import { compact } from "./compact.ts";

// What `combine` keeps: a bit for being only in the first set, only in the second, and in both.
const ONLY_FIRST = 2;
const ONLY_SECOND = 4;
const BOTH = 8;
const PAST_ALL = MAX_CODE_POINT + 2;

/** Never changed once built. */
export class CharSet {
  /** Ascending. Each range is its first member, and then the first point after it. */
  readonly bounds: number[] = [];

  /** Past the last bound, a number above them all. */
  bound(index: number): number {
    return index < this.bounds.length ? this.bounds[index] | 0 : PAST_ALL;
  }

  /** For building. The range is above all that the set has so far. */
  append(first: number, last: number): CharSet {
    const { bounds } = this;
    if (bounds.length > 0 && bounds[bounds.length - 1] === first) bounds.pop();
    else bounds.push(first | 0);
    bounds.push((last + 1) | 0);
    return this;
  }

  get isEmpty(): boolean {
    return this.bounds.length === 0;
  }

  /** -1 for the empty set. */
  get highest(): number {
    return ((this.bounds[this.bounds.length - 1] | 0) - 1) | 0;
  }

  /** The one member, or -1. */
  get only(): number {
    return this.bound(0) === this.highest ? this.highest : -1;
  }

  has(point: number): boolean {
    let low = 0;
    let high = this.bounds.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bound(middle) <= point) low = (middle + 1) | 0;
      else high = middle;
    }
    return (low & 1) === 1;
  }

  equals(other: CharSet): boolean {
    for (let index = 0; index <= this.bounds.length; index++) {
      if (this.bound(index) !== other.bound(index)) return false;
    }
    return true;
  }
}

function combine(first: CharSet, second: CharSet, kept: number): CharSet {
  const result = new CharSet();
  let inFirst = 0;
  let inSecond = 0;
  for (;;) {
    const a = first.bound(inFirst);
    const b = second.bound(inSecond);
    const bound = a < b ? a : b;
    if (bound === PAST_ALL) return result;
    if (a === bound) inFirst = (inFirst + 1) | 0;
    if (b === bound) inSecond = (inSecond + 1) | 0;
    const isMember = (kept >> ((inFirst & 1) | ((inSecond & 1) << 1))) & 1;
    if (isMember !== (result.bounds.length & 1)) result.bounds.push(bound);
  }
}

export const span = (first: number, last: number): CharSet => new CharSet().append(first, last);
export const union = (a: CharSet, b: CharSet): CharSet => combine(a, b, ONLY_FIRST | ONLY_SECOND | BOTH);
export const intersection = (a: CharSet, b: CharSet): CharSet => combine(a, b, BOTH);
export const difference = (a: CharSet, b: CharSet): CharSet => combine(a, b, ONLY_FIRST);

/** Gathers many sets without taking quadratic time. */
export class Union {
  /** Each has more than twice the bounds of the next. */
  private readonly parts: CharSet[] = [];

  add(set: CharSet): void {
    const { parts } = this;
    let merged = set;
    while (parts.length > 0 && parts[parts.length - 1].bounds.length <= 2 * merged.bounds.length) {
      merged = union(parts.pop()!, merged);
    }
    parts.push(merged);
  }

  finish(): CharSet {
    let all = NOTHING;
    for (const part of this.parts) all = union(all, part);
    return all;
  }
}

/** Takes the first and last member of each range. */
function setOf(ranges: string): CharSet {
  const set = new CharSet();
  for (let index = 0; index < ranges.length; index += 2) {
    set.append(ranges.charCodeAt(index), ranges.charCodeAt(index + 1));
  }
  return set;
}

export const NOTHING = setOf("");
export const ANY_POINT = span(0, MAX_CODE_POINT);
export const DIGITS = setOf("09");
export const LETTERS = setOf("AZaz");
export const WORD = setOf("09AZ__az");
export const LINE_ENDS = setOf("\n\n\r\r\u2028\u2029");
export const SPACES = setOf(
  "\t\r  \xa0\xa0\u1680\u1680\u2000\u200a\u2028\u2029\u202f\u202f\u205f\u205f\u3000\u3000\ufeff\ufeff",
);

export const complement = (set: CharSet): CharSet => difference(ANY_POINT, set);

compact(CharSet, Union, combine, span);
