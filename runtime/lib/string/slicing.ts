// The methods that give parts of a string.

import { stringLength } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { relativeIndex, toText } from "../conversions.ts";
import { asPosition, codeAt, section } from "./forms.ts";
import { mayMatch } from "./matching.ts";
import { clampedIndex, find } from "./searching.ts";
import { cut } from "./suffixes.ts";

/** White space and line terminators. */
function isSpace(unit: number): boolean {
  if (unit <= 0x20) return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d);
  if (unit < 0x1680) return unit === 0xa0;
  if (unit <= 0x200a) return unit === 0x1680 || unit >= 0x2000;
  return unit === 0x2028 || unit === 0x2029 || unit === 0x202f || unit === 0x205f || unit === 0x3000 || unit === 0xfeff;
}

function contentStart(text: string): number {
  let start = 0;
  while (start < stringLength(text) && isSpace(codeAt(text, start))) start++;
  return asPosition(start);
}

function contentEnd(text: string): number {
  let end = stringLength(text);
  while (end > 0 && isSpace(codeAt(text, end - 1))) end--;
  return asPosition(end);
}

/** Where the part that `split` begins at `start` ends. */
function partEnd(text: string, separator: string, start: number): number {
  if (separator === "") return asPosition(start + 1);
  const end = find(text, separator, start);
  return end < 0 ? stringLength(text) : end;
}

function trimStart(this: string): string {
  return cut(this, contentStart(this), stringLength(this));
}

function trimEnd(this: string): string {
  return section(this, 0, contentEnd(this));
}

export const slicing = {
  slice(this: string, start?: unknown, end?: unknown): string {
    const length = stringLength(this);
    return cut(this, relativeIndex(start, length, 0), relativeIndex(end, length, length));
  },

  substring(this: string, start?: unknown, end?: unknown): string {
    const length = stringLength(this);
    const from = clampedIndex(start, length, 0);
    const to = clampedIndex(end, length, length);
    return from <= to ? cut(this, from, to) : section(this, to, from);
  },

  substr(this: string, start?: unknown, count?: unknown): string {
    const from = relativeIndex(start, stringLength(this), 0);
    const rest = asPosition(stringLength(this) - from);
    return cut(this, from, asPosition(from + clampedIndex(count, rest, rest)));
  },

  trim(this: string): string {
    return cut(this, contentStart(this), contentEnd(this));
  },

  trimStart,
  trimEnd,
  trimLeft: trimStart,
  trimRight: trimEnd,

  // Each caller gets an array of its own, to which it may add other things.
  split: perCall(function split(this: unknown, separator?: unknown, limit?: unknown): unknown {
    if (mayMatch(separator) && separator[Symbol.split] != null) return separator[Symbol.split]!(this, limit);
    const text = `${this}`;
    const parts: string[] = [];
    const most = limit === undefined ? 2 ** 32 - 1 : (limit as number) >>> 0;
    if (separator === undefined) {
      if (most > 0) parts.push(text);
      return parts;
    }
    const mark = toText(separator);
    if (mark === "" && text === "") return parts;
    for (let start = 0; parts.length < most;) {
      const end = partEnd(text, mark, start);
      parts.push(section(text, start, end));
      if (end === stringLength(text)) break;
      start = asPosition(end + stringLength(mark));
    }
    return parts;
  }),
};
