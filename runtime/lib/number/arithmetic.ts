// The operators on floats for which machines have no instruction.

import { WIDE_LIMIT } from "../../gc/layout.ts";
import { abs, assumeInt, floor, lowWord } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { EXPONENT_BIAS, magnitude, withSignOf } from "../math/bits.ts";

const isPositiveInteger = (x: number): boolean => x > 0 && x < WIDE_LIMIT && floor(x) === x;
const integerRemainder = (a: number, b: number): number => assumeInt(a, 0, WIDE_LIMIT) % assumeInt(b, 1, WIDE_LIMIT);

/** JavaScript's `a % b`. */
export function remainder(a: number, b: number): number {
  return isPositiveInteger(a) && isPositiveInteger(b) ? integerRemainder(a, b) : anyRemainder(a, b);
}

const anyRemainder = neverInline(
  unspecialized((a: number, b: number): number => {
    let rest = abs(a);
    const divisor = abs(b);
    if (rest < divisor) return a;
    if (!(rest < Infinity && divisor > 0)) return NaN;
    if (isPositiveInteger(rest) && isPositiveInteger(divisor)) return withSignOf(a, integerRemainder(rest, divisor));
    // Long division in binary. Each subtraction is exact, as its operands are within a factor of two.
    let multiple = divisor;
    while (multiple * 2 <= rest) multiple *= 2;
    for (; rest >= divisor; multiple /= 2) if (rest >= multiple) rest -= multiple;
    return withSignOf(a, rest);
  }),
);

/** JavaScript's `x | 0`. */
export function toInt32(x: number): number {
  return abs(x) < WIDE_LIMIT ? assumeInt(x, -WIDE_LIMIT, WIDE_LIMIT) | 0 : hugeToInt32(x);
}

const hugeToInt32 = neverInline((x: number): number => {
  const shift = (magnitude(x) >> 20) - EXPONENT_BIAS - 52;
  const bits = shift < 32 ? lowWord(x) << shift : 0;
  return x < 0 ? (0 - bits) | 0 : bits;
});
