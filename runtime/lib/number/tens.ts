// Exact arithmetic with the powers of ten that a double can hold.

import { assumeInt, floor, Vector, vectorGet } from "../../intrinsics/index.ts";
import { exponentOf } from "../math/bits.ts";

export const MAX_EXACT_TENS = 22;

const LOG10_2 = Math.LN2 / Math.LN10;
const SPLITTER = 2 ** 27 + 1;
const POWERS = new Vector(Array.from({ length: MAX_EXACT_TENS + 1 }, (_, tens) => Number(`1e${tens}`)));

export const tenTo = (tens: number): number => vectorGet(POWERS, assumeInt(tens, 0, MAX_EXACT_TENS));

/** How many digits a positive `x` has before the point, or one less. Negative for zeros after the point. */
export const estimatePoint = (x: number): number => assumeInt(floor(exponentOf(x) * LOG10_2) + 1, -323, 308);

/** The leading 26 bits, rounded so that the rest fits in 26 too. */
function upperHalf(x: number): number {
  const spread = x * SPLITTER;
  return spread - (spread - x);
}

/** Exactly what rounding took from `a * b`, by Dekker's method. */
export function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
