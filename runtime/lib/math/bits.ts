// Taking doubles apart and putting them together.

import { floor, fromWords, highWord, lowWord } from "../../intrinsics/index.ts";

export const EXPONENT_BIAS = 1023;
/** The bits of the high word that hold the fraction. */
export const FRACTION_MASK = 0xfffff;
export const SMALLEST_NORMAL = 2.2250738585072014e-308;
export const TWO_TO_54 = 18014398509481984;

/** The high word without the sign. It orders doubles by size, so ranges are tested on it. */
export const magnitude = (x: number): number => highWord(x) & 0x7fffffff;

/** The leading 21 bits of `x`. A product of two such heads is exact. */
export const head = (x: number): number => fromWords(highWord(x), 0);

/** `exponent` is an integer from -1022 to 1023. */
export const twoTo = (exponent: number): number => fromWords((exponent + EXPONENT_BIAS) << 20, 0);

/** Multiplies `x`, which is near 1, by 2 to an integer power that may itself be out of range. Rounds once. */
export const scale = (x: number, exponent: number): number => x * twoTo(exponent >> 1) * twoTo((exponent + 1) >> 1);

/** The floor of log2 |x|, for a finite `x` other than zero. */
export function exponentOf(x: number): number {
  const biased = magnitude(x) >> 20;
  return biased === 0 ? (magnitude(x * TWO_TO_54) >> 20) - EXPONENT_BIAS - 54 : biased - EXPONENT_BIAS;
}

/** |x| scaled to lie from 1 up to 2, for a finite `x` other than zero. */
export function significandOf(x: number): number {
  const normal = magnitude(x) >> 20 === 0 ? x * TWO_TO_54 : x;
  return fromWords((highWord(normal) & FRACTION_MASK) | (EXPONENT_BIAS << 20), lowWord(normal));
}

/** Whether the sign bit is set, as it is for -0. */
export const hasSign = (x: number): boolean => highWord(x) < 0;

/** `size`, negated if `x` has its sign bit set. */
export const withSignOf = (x: number, size: number): number => (hasSign(x) ? -size : size);

/** False for NaN and the infinities. */
export const isWhole = (x: number): boolean => x - floor(x) === 0;
