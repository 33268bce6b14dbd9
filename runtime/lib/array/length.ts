// The lengths and indices that an array can have.

import { assumeInt, inBounds } from "../../intrinsics/index.ts";
import { alwaysInline } from "../../marks.ts";
import { throwRangeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";

/** Small enough for the sum of two lengths to fit in 32 bits. */
export const MAX_LENGTH = 2 ** 30 - 1;
/** Typed arrays can be this long. */
export const MAX_POSITION = 2 ** 31 - 1;
/** The standard's limit. Keys below it are array indices. */
const STANDARD_MAX_LENGTH = 2 ** 32 - 1;
/** Capacity doubles below this length, and grows by half from here on. */
const DOUBLING_LIMIT = 4096;
const MAX_INDEX_DIGITS = 10;
const DIGIT_ZERO = 48;

/** Tells the annotator that a length, count or index is one. Unchecked. */
export const asLength = alwaysInline((value: number): number => assumeInt(value, 0, MAX_LENGTH));

export function failTooLong(): never {
  return fatal("an array or a collection has too many items");
}

/** For an array of `count` items that needs room for `length`. A large step gets no slack: most copies never grow again. */
export function capacityFor(length: number, count: number): number {
  if (length > MAX_LENGTH) failTooLong();
  const roomy = count + (count < DOUBLING_LIMIT ? count : count >> 1) + 4;
  return roomy > MAX_LENGTH ? MAX_LENGTH : roomy < length ? length : roomy;
}

export function checkedLength(length: number): number {
  if (inBounds(length, MAX_LENGTH + 1)) return asLength(length);
  if (length > MAX_LENGTH && length <= STANDARD_MAX_LENGTH && Number.isInteger(length)) return failTooLong();
  return throwRangeError("Invalid array length");
}

/** The array index that a property name spells in canonical form, or -1. */
export function indexNamed(name: string): number {
  const length = name.length;
  if (length === 0 || length > MAX_INDEX_DIGITS) return -1;
  let index = 0;
  for (let i = 0; i < length; i++) {
    const digit = (name.charCodeAt(i) | 0) - DIGIT_ZERO;
    if (digit < 0 || digit > 9 || (index === 0 && i > 0)) return -1;
    index = assumeInt(index * 10 + digit, 0, 9_999_999_999);
  }
  return index < STANDARD_MAX_LENGTH ? index : -1;
}

/** Whether a list's `$get` knows the name. */
export const isItemKey = (name: string): boolean => indexNamed(name) >= 0 || name === "length";
