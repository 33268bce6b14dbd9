// The three forms of a string. Latin-1 and UTF-16 strings are flat. A UTF-16 string may hold only Latin-1
// characters, so form says nothing about equality. A rope is a concatenation that has not been copied yet;
// once flattened it keeps the copy on its left and "" on its right. Short strings are never ropes, and the
// empty string and each string of one Latin-1 character exist only once.
//
// A suffix is a rope that is shorter than its left part, a flat string, and stands for the end of that. Its right
// part is not "". Flattening copies it like any rope. Code that would rather not can read its backing string.

import { STRING_CHARS_OFFSET, TYPE_LATIN1, TYPE_ROPE, TYPE_UTF16 } from "../../gc/layout.ts";
import {
  assumeInt,
  charString,
  copyBytes,
  newLatin1,
  newUtf16,
  peekU16,
  peekU8,
  poke16,
  poke8,
  ropeLeft,
  ropeRight,
  sameString,
  setRopeParts,
  stringForm,
  stringLength,
  unlikely,
} from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, unspecialized } from "../../marks.ts";

/** The same limit as V8's. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;
export const MIN_ROPE_LENGTH = 32;
/** Below this a loop beats the call behind `copyBytes`. */
const MIN_BULK_COPY = 12;
/** Slices of UTF-16 text up to this long become Latin-1 if they can: they tend to be tokens and keys. */
const MAX_NARROWED_LENGTH = 64;

/** Tells the annotator that `x` is a position in a string, or a length. */
export const asPosition = alwaysInline((x: number): number => assumeInt(x, 0, MAX_STRING_LENGTH));

export const isLatin1 = alwaysInline((text: string): boolean => stringForm(text) === TYPE_LATIN1);

export const unitAt = alwaysInline((flat: string, index: number): number =>
  isLatin1(flat) ? peekU8(flat, STRING_CHARS_OFFSET, index) : peekU16(flat, STRING_CHARS_OFFSET, index),
);

export const setUnit = alwaysInline((flat: string, index: number, unit: number): void => {
  if (isLatin1(flat)) poke8(flat, STRING_CHARS_OFFSET, index, unit);
  else poke16(flat, STRING_CHARS_OFFSET, index, unit);
});

/** The caller fills it in, and passes it through `canonical` if it may be shorter than 2. */
export function newFlat(length: number, latin1: boolean): string {
  return latin1 ? newLatin1(length) : newUtf16(length);
}

export function canonical(flat: string): string {
  const length = stringLength(flat);
  if (length > 1) return flat;
  return length === 0 ? "" : unitString(unitAt(flat, 0));
}

export function unitString(unit: number): string {
  if (unit <= 0xff) return charString(unit);
  unlikely();
  return wideUnitString(unit);
}

const wideUnitString = neverInline((unit: number): string => {
  const text = newUtf16(1);
  poke16(text, STRING_CHARS_OFFSET, 0, unit);
  return text;
});

/** Both strings are flat, and the units fit the target. */
export const copyUnits = unspecialized(
  (target: string, at: number, source: string, from: number, count: number): void => {
    if (count < MIN_BULK_COPY || stringForm(target) !== stringForm(source)) {
      for (let index = 0; index < count; index++) setUnit(target, at + index, unitAt(source, from + index));
      return;
    }
    const shift = isLatin1(source) ? 0 : 1;
    copyBytes(
      target,
      STRING_CHARS_OFFSET + (at << shift),
      source,
      STRING_CHARS_OFFSET + (from << shift),
      count << shift,
    );
  },
);

/** Stays a constant in a program that makes none. */
let hasSuffixes = false;

export function allowSuffixes(): void {
  hasSuffixes = true;
}

export const isSuffix = alwaysInline(
  (text: string): boolean =>
    hasSuffixes && stringForm(text) === TYPE_ROPE && stringLength(ropeLeft(text)) > stringLength(text),
);

/** A flat string that ends with the text. */
export const backing = alwaysInline((text: string): string => (isSuffix(text) ? ropeLeft(text) : flatten(text)));

/** Where the text starts in its backing string. */
export const originIn = alwaysInline((flat: string, text: string): number =>
  hasSuffixes ? asPosition(stringLength(flat) - stringLength(text)) : 0,
);

export const flatten = alwaysInline((text: string): string => {
  if (stringForm(text) !== TYPE_ROPE) return text;
  if (sameString(ropeRight(text), "")) return ropeLeft(text);
  unlikely();
  return flattenRope(text);
});

const flattenRope = neverInline((rope: string): string => {
  // A rope does not record whether it holds UTF-16, and most do not.
  let flat = newLatin1(stringLength(rope));
  if (!copyLeaves(flat, 0, rope)) {
    flat = newUtf16(stringLength(rope));
    copyLeaves(flat, 0, rope);
  }
  setRopeParts(rope, flat, "");
  return flat;
});

/**
 * Gives up, with false, at a UTF-16 leaf for a Latin-1 target. It loops down the longer side and calls itself
 * only for the shorter, so however deep the rope, at most 29 calls nest and no stack has to be allocated.
 */
const copyLeaves = unspecialized((target: string, start: number, text: string): boolean => {
  let at = start;
  let node = text;
  while (stringForm(node) === TYPE_ROPE && !isSuffix(node)) {
    const left = ropeLeft(node);
    const right = ropeRight(node);
    const middle = asPosition(at + stringLength(left));
    if (stringLength(left) < stringLength(right)) {
      if (!copyLeaves(target, at, left)) return false;
      at = middle;
      node = right;
    } else {
      if (!copyLeaves(target, middle, right)) return false;
      node = left;
    }
  }
  const leaf = isSuffix(node) ? ropeLeft(node) : node;
  if (stringForm(leaf) === TYPE_UTF16 && isLatin1(target)) return false;
  copyUnits(target, at, leaf, originIn(leaf, node), stringLength(node));
  return true;
});

/** The code unit at an index within a string of any form. */
export const codeAt = alwaysInline((text: string, index: number): number => {
  if (isLatin1(text)) return peekU8(text, STRING_CHARS_OFFSET, index);
  if (stringForm(text) !== TYPE_ROPE) return peekU16(text, STRING_CHARS_OFFSET, index);
  if (sameString(ropeRight(text), "")) return unitAt(ropeLeft(text), index);
  unlikely();
  return codeInRope(text, index);
});

const codeInRope = unspecialized(
  neverInline((rope: string, index: number): number => {
    const flat = backing(rope);
    return unitAt(flat, originIn(flat, rope) + index);
  }),
);

/** The same, as a string. */
export const characterAt = alwaysInline((text: string, index: number): string => unitString(codeAt(text, index)));

/** Both positions are within the string. The result is empty unless `start` is before `end`. */
export const section = unspecialized((text: string, start: number, end: number): string => {
  if (end <= start) return "";
  const count = asPosition(end - start);
  if (count === stringLength(text)) return text;
  const flat = backing(text);
  const from = asPosition(originIn(flat, text) + start);
  if (count === 1) return unitString(unitAt(flat, from));
  const result = newFlat(
    count,
    isLatin1(flat) || (count <= MAX_NARROWED_LENGTH && fitsLatin1(flat, from, from + count)),
  );
  copyUnits(result, 0, flat, from, count);
  return result;
});

export function fitsLatin1(flat: string, start: number, end: number): boolean {
  for (let index = start; index < end; index++) if (unitAt(flat, index) > 0xff) return false;
  return true;
}
