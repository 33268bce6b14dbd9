// One buffer in which the text of a number is put together, so that only the finished string is allocated.

import { ITEMS_OFFSET, STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import { assumeInt, charString, copyBytes, newBytes, newLatin1, peekU8, poke8 } from "../../intrinsics/index.ts";
import { isTranslated } from "../../rlib.ts";

/** Enough for any double in binary, with room before the point. */
export const SCRATCH_SIZE = 1152;

export const PLUS = 0x2b;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const NINE = 0x39;
export const LOWER_A = 0x61;
export const LOWER_E = 0x65;

const scratch = newBytes(SCRATCH_SIZE);

export function setCode(position: number, code: number): void {
  const index = assumeInt(position, 0, SCRATCH_SIZE - 1);
  if (isTranslated()) poke8(scratch, ITEMS_OFFSET, index, assumeInt(code, 0, 0x7f));
  else scratch.data[index] = code;
}

export function codeAt(position: number): number {
  const index = assumeInt(position, 0, SCRATCH_SIZE - 1);
  return isTranslated() ? peekU8(scratch, ITEMS_OFFSET, index) : scratch.data[index];
}

/** The characters from `start` up to `end`, of which there is at least one, after a minus sign if asked for. */
export function signedText(isNegative: boolean, start: number, end: number): string {
  if (isNegative) setCode(start - 1, MINUS);
  const first = assumeInt(isNegative ? start - 1 : start, 0, SCRATCH_SIZE);
  const length = assumeInt(end - first, 1, SCRATCH_SIZE);
  if (!isTranslated()) return String.fromCharCode(...scratch.data.subarray(first, end));
  if (length === 1) return charString(codeAt(first));
  const text = newLatin1(length);
  copyBytes(text, STRING_CHARS_OFFSET, scratch, ITEMS_OFFSET + first, length);
  return text;
}
