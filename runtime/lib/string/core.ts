// What the operators do to strings.

import { FLAG_FROZEN, FLAGS_OFFSET, STRING_CHARS_OFFSET, STRING_HASH_OFFSET } from "../../gc/layout.ts";
import { imul, newRope, peekI32, peekU16, poke32, sameString, stringLength } from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";
import { indexNamed } from "../array/length.ts";
import { throwRangeError } from "../errors.ts";
import {
  asPosition,
  copyUnits,
  flatten,
  isLatin1,
  MAX_STRING_LENGTH,
  MIN_ROPE_LENGTH,
  newFlat,
  unitAt,
} from "./forms.ts";

const DIGIT_NINE = 57;
const FNV_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** The length of a string about to be made. */
export function checkedLength(length: number): number {
  if (length > MAX_STRING_LENGTH) throwRangeError("Invalid string length");
  return asPosition(length);
}

export function concat(a: string, b: string): string {
  const aLength = stringLength(a);
  const bLength = stringLength(b);
  if (aLength === 0) return b;
  if (bLength === 0) return a;
  const length = checkedLength(aLength + bLength);
  if (length >= MIN_ROPE_LENGTH) return newRope(length, a, b);
  const flat = newFlat(length, isLatin1(a) && isLatin1(b));
  copyUnits(flat, 0, a, 0, aLength);
  copyUnits(flat, aLength, b, 0, bLength);
  return flat;
}
neverInline(concat);

/** 0 until it is known. */
const cachedHash = (text: string): number => peekI32(text, STRING_HASH_OFFSET, 0);

export function stringEquals(a: string, b: string): boolean {
  if (sameString(a, b)) return true;
  if (stringLength(a) !== stringLength(b)) return false;
  // Frozen strings are interned.
  if ((peekU16(a, FLAGS_OFFSET, 0) & peekU16(b, FLAGS_OFFSET, 0) & FLAG_FROZEN) !== 0) return false;
  return equalUnits(a, b);
}

const equalUnits = neverInline((a: string, b: string): boolean => {
  const aHash = cachedHash(a);
  const bHash = cachedHash(b);
  if (aHash !== bHash && aHash !== 0 && bHash !== 0) return false;
  return compareUnits(a, b) === 0;
});

/** Negative, zero or positive, by code units. */
export function stringCompare(a: string, b: string): number {
  if (stringLength(a) === 1 && stringLength(b) === 1) return unitAt(a, 0) - unitAt(b, 0);
  return compareUnits(a, b);
}

const compareUnits = neverInline((first: string, second: string): number => {
  const a = flatten(first);
  const b = flatten(second);
  const count = stringLength(a) < stringLength(b) ? stringLength(a) : stringLength(b);
  let word = 0;
  if (isLatin1(a) && isLatin1(b)) {
    const words = count >> 2;
    while (word < words && peekI32(a, STRING_CHARS_OFFSET, word) === peekI32(b, STRING_CHARS_OFFSET, word)) word++;
  }
  for (let index = word << 2; index < count; index++) {
    const difference = unitAt(a, index) - unitAt(b, index);
    if (difference !== 0) return difference;
  }
  return stringLength(a) - stringLength(b);
});

/** A 32-bit integer other than 0, the same for every form of one text. */
/** Numbers below this have a hash that no other text has, so that a table can find their text without making it. */
export const HASHED_NUMBERS = 10 ** 9;
export const hashOfDigits = (integer: number): number => integer | (1 << 31);

export function stringHash(text: string): number {
  const hash = cachedHash(text);
  return hash !== 0 ? hash : computeHash(text);
}

const computeHash = neverInline((text: string): number => {
  const flat = flatten(text);
  const length = stringLength(flat);
  const integer = length > 0 && unitAt(flat, 0) <= DIGIT_NINE ? indexNamed(flat) : -1;
  let hash = FNV_BASIS;
  if (integer >= 0 && integer < HASHED_NUMBERS) {
    hash = hashOfDigits(integer);
  } else {
    for (let index = 0; index < length; index++) hash = imul(hash ^ unitAt(flat, index), FNV_PRIME);
    // Tables use the low bits, which a product alone takes only from the low bits of the units.
    hash = (hash ^ (hash >>> 15)) & 0x7fffffff || 1;
  }
  poke32(text, STRING_HASH_OFFSET, 0, hash);
  return hash;
});
