// Numbers as decimal text, in each of JavaScript's notations.

import { abs, assumeInt, floor, isKnownInt } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { digitCount, exponentialText, fixedText, pointPosition } from "./decimal.ts";
import { findFixed, findShortest, findSignificant } from "./digits.ts";
import { integerToText, MAX_INT32 } from "./integers.ts";

/** Beyond these positions of the point, a number is written with an exponent. */
const LOWEST_POINT = -5;
const HIGHEST_POINT = 21;

// Even a known integer may be the NaN of `charCodeAt`.
export const isFiniteNumber = (x: number): boolean => (isKnownInt(x) ? x === x : abs(x) < Infinity);
export const nonFiniteText = (x: number): string => (x > 0 ? "Infinity" : x < 0 ? "-Infinity" : "NaN");

export function numberToText(x: number): string {
  if (!isKnownInt(x)) return floatToText(x);
  return x !== x ? "NaN" : integerToText(x);
}

const floatToText = neverInline(
  unspecialized((x: number): string => {
    if (abs(x) <= MAX_INT32 && floor(x) === x) return integerToText(assumeInt(x, -MAX_INT32, MAX_INT32));
    if (!isFiniteNumber(x)) return nonFiniteText(x);
    findShortest(abs(x));
    const point = pointPosition();
    if (point < LOWEST_POINT || point > HIGHEST_POINT) return exponentialText(x < 0, digitCount() - 1);
    return fixedText(x < 0, digitCount() > point ? digitCount() - point : 0);
  }),
);

export const withDecimals = unspecialized((x: number, decimals: number): string => {
  if (!(abs(x) < 1e21)) return floatToText(x);
  findFixed(abs(x), decimals);
  return fixedText(x < 0, decimals);
});

// The rest take a finite `x`.

export const withPrecision = unspecialized((x: number, precision: number): string => {
  findSignificant(abs(x), precision);
  const point = pointPosition();
  if (point < LOWEST_POINT || point > precision) return exponentialText(x < 0, precision - 1);
  return fixedText(x < 0, precision - point);
});

export const withExponent = unspecialized((x: number, decimals: number): string => {
  findSignificant(abs(x), decimals + 1);
  return exponentialText(x < 0, decimals);
});

export const shortestWithExponent = unspecialized((x: number): string => {
  findShortest(abs(x));
  return exponentialText(x < 0, x === 0 ? 0 : digitCount() - 1);
});
