// The methods that look for one string in another.

import { STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import { imul, peekI32, stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toInteger, toNumber, toText } from "../conversions.ts";
import { asPosition, backing, flatten, isLatin1, originIn, unitAt } from "./forms.ts";
import { plainText } from "./matching.ts";

/** An argument as a position from 0 to `length`. Unlike `relativeIndex`, it never counts from the end. */
export function clampedIndex(value: unknown, length: number, fallback: number): number {
  if (value === undefined) return fallback;
  const index = toInteger(value);
  if (index <= 0) return 0;
  return index < length ? asPosition(index) : length;
}

/** Both strings are flat, and `part` fits at that position. */
function occursAt(flat: string, part: string, at: number): boolean {
  const length = stringLength(part);
  for (let index = 0; index < length; index++) if (unitAt(flat, at + index) !== unitAt(part, index)) return false;
  return true;
}

const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;

/** Steps over Latin-1 text four characters at a time, until it may have met the unit. It does not pass `last`. */
function skipWordsWithout(latin1: string, unit: number, from: number, last: number): number {
  const pattern = imul(unit, EACH_BYTE);
  let word = from >> 2;
  for (; word < last >> 2; word++) {
    const differences = peekI32(latin1, STRING_CHARS_OFFSET, word) ^ pattern;
    if (((differences - EACH_BYTE) & ~differences & TOP_BITS) !== 0) break;
  }
  return asPosition(word << 2);
}

/** The first position of a code unit from `from` on, or `end` if it has none before that. */
export const findUnit = unspecialized((flat: string, unit: number, from: number, end: number): number => {
  for (let at = from; at < end; at++) {
    if (isLatin1(flat) && (at & 3) === 0) at = skipWordsWithout(flat, unit, at, asPosition(end - 1));
    if (unitAt(flat, at) === unit) return asPosition(at);
  }
  return asPosition(end);
});

/** The first occurrence at or after `from`, or -1. */
export const find = unspecialized((text: string, sought: string, from: number): number => {
  const last = stringLength(text) - stringLength(sought);
  if (from > last) return -1;
  if (stringLength(sought) === 0) return asPosition(from);
  const part = flatten(sought);
  const flat = backing(text);
  const origin = originIn(flat, text);
  const end = asPosition(origin + last + 1);
  for (let at = asPosition(origin + from); ; at = asPosition(at + 1)) {
    at = findUnit(flat, unitAt(part, 0), at, end);
    if (at === end) return -1;
    if (occursAt(flat, part, at)) return asPosition(at - origin);
  }
});

const findLast = unspecialized((text: string, sought: string, from: number): number => {
  const flat = flatten(text);
  const part = flatten(sought);
  const last = stringLength(flat) - stringLength(part);
  for (let at = from < last ? from : last; at >= 0; at--) if (occursAt(flat, part, at)) return asPosition(at);
  return -1;
});

function hasAt(text: string, part: string, at: number): boolean {
  if (at < 0 || at + stringLength(part) > stringLength(text)) return false;
  const flat = backing(text);
  return occursAt(flat, flatten(part), asPosition(originIn(flat, text) + at));
}

export const searching = {
  indexOf(this: string, sought: unknown, from?: unknown): number {
    return find(this, toText(sought), clampedIndex(from, stringLength(this), 0));
  },

  includes(this: string, sought: unknown, from?: unknown): boolean {
    return find(this, plainText(sought, "includes"), clampedIndex(from, stringLength(this), 0)) >= 0;
  },

  lastIndexOf(this: string, sought: unknown, from?: unknown): number {
    const part = toText(sought);
    const length = stringLength(this);
    if (from === undefined) return findLast(this, part, length);
    const position = toNumber(from);
    return findLast(this, part, position !== position ? length : clampedIndex(position, length, length));
  },

  startsWith(this: string, sought: unknown, start?: unknown): boolean {
    return hasAt(this, plainText(sought, "startsWith"), clampedIndex(start, stringLength(this), 0));
  },

  endsWith(this: string, sought: unknown, end?: unknown): boolean {
    const part = plainText(sought, "endsWith");
    const length = stringLength(this);
    return hasAt(this, part, clampedIndex(end, length, length) - stringLength(part));
  },
};
