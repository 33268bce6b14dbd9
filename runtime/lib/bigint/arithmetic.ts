// The comparisons, and the arithmetic operators apart from division. Each starts with a path for small values, which can be inlined.

import { abs, assumeInt, imul, quotient } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { throwRangeError } from "../errors.ts";
import { addLimbs, compareLimbs, LIMB_BITS, limbAt, newLimbs, setLimb } from "./limbs.ts";
import { product } from "./multiplication.ts";
import {
  areSmall,
  bitLength,
  countOf,
  failTooLarge,
  fromInteger,
  fromLimbs,
  isNegative,
  isSmall,
  JsBigInt,
  limbsOf,
  MAX_BITS,
  ONE,
  small,
  SMALL_LIMIT,
  withSign,
} from "./value.ts";

const HASH_MULTIPLIER = 0x01000193;

export const isNonZero = (x: JsBigInt): boolean => x.$head !== 0;
export const negate = (x: JsBigInt): JsBigInt => new JsBigInt(0 - x.$head, x.$limbs);

const compareMagnitudes = unspecialized((a: JsBigInt, b: JsBigInt): number => {
  if (isSmall(a)) return isSmall(b) ? abs(a.$head) - abs(b.$head) : -1;
  const difference = countOf(a) - countOf(b);
  return difference !== 0 ? difference : compareLimbs(limbsOf(a), limbsOf(b), countOf(a));
});

const compareLarge = neverInline((a: JsBigInt, b: JsBigInt): number => {
  if (isNegative(a) !== isNegative(b)) return isNegative(a) ? -1 : 1;
  return withSign(compareMagnitudes(a, b), isNegative(a));
});

/** Negative, zero or positive. */
export const compare = (a: JsBigInt, b: JsBigInt): number => (areSmall(a, b) ? a.$head - b.$head : compareLarge(a, b));
export const equals = (a: JsBigInt, b: JsBigInt): boolean =>
  a.$head === b.$head && (areSmall(a, b) || compareMagnitudes(a, b) === 0);

export function hash(x: JsBigInt): number {
  let mixed = x.$head ^ imul(quotient(x.$head, 2 ** 32), HASH_MULTIPLIER);
  const limbs = x.$limbs;
  if (limbs === null) return mixed;
  for (let index = 0; index < countOf(x); index++) mixed = imul(mixed ^ limbAt(limbs, index), HASH_MULTIPLIER);
  return mixed;
}

/** `a` plus the magnitude of `b`, or minus it. */
const addLarge = neverInline(
  unspecialized((a: JsBigInt, b: JsBigInt, subtracts: boolean): JsBigInt => {
    const grows = isNegative(a) === subtracts;
    const swaps = grows ? countOf(a) < countOf(b) : compareMagnitudes(a, b) < 0;
    const larger = swaps ? b : a;
    const smaller = swaps ? a : b;
    const count = countOf(larger);
    const first = limbsOf(larger);
    const second = limbsOf(smaller);
    const result = newLimbs(count + 1);
    const carry = grows
      ? addLimbs(result, first, 0, count, second, countOf(smaller), 1)
      : addLimbs(result, first, 0, count, second, countOf(smaller), -1);
    setLimb(result, count, carry);
    return fromLimbs(result, count + 1, swaps ? subtracts : isNegative(a));
  }),
);

export const add = (a: JsBigInt, b: JsBigInt): JsBigInt =>
  areSmall(a, b) ? fromInteger(a.$head + b.$head) : addLarge(a, b, isNegative(b));
export const subtract = (a: JsBigInt, b: JsBigInt): JsBigInt =>
  areSmall(a, b) ? fromInteger(a.$head - b.$head) : addLarge(a, b, !isNegative(b));

const multiplyLarge = neverInline((a: JsBigInt, b: JsBigInt): JsBigInt => {
  const count = countOf(a) + countOf(b);
  if ((count - 2) * LIMB_BITS >= MAX_BITS) failTooLarge();
  return fromLimbs(product(limbsOf(a), countOf(a), limbsOf(b), countOf(b)), count, isNegative(a) !== isNegative(b));
});

export function multiply(a: JsBigInt, b: JsBigInt): JsBigInt {
  // Rounding cannot bring a product that is too large back below the limit.
  const rounded = a.$head * b.$head;
  if (areSmall(a, b) && abs(rounded) < SMALL_LIMIT) return small(assumeInt(rounded, -SMALL_LIMIT, SMALL_LIMIT));
  return multiplyLarge(a, b);
}

export const power = neverInline((base: JsBigInt, exponent: JsBigInt): JsBigInt => {
  if (isNegative(exponent)) throwRangeError("Exponent must be non-negative");
  if (exponent.$head === 0) return ONE;
  const bits = bitLength(base);
  if (bits <= 1) return (limbAt(limbsOf(exponent), 0) & 1) === 1 ? base : multiply(base, base);
  if (!isSmall(exponent) || (bits - 1) * exponent.$head >= MAX_BITS) failTooLarge();
  let result = base;
  for (let bit = bitLength(exponent) - 2; bit >= 0; bit--) {
    result = multiply(result, result);
    if (((exponent.$head >> bit) & 1) === 1) result = multiply(result, base);
  }
  return result;
});
