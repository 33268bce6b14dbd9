// The hyperbolic functions and their inverses. Each range of sizes has the formula that cancels least there.

import { abs, sqrt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { magnitude, withSignOf } from "./bits.ts";
import { exp, expm1, HALF_LN2 } from "./exponential.ts";
import { log, log1p } from "./logarithm.ts";
import { LN2 } from "./series.ts";

/** Below this, the square of a number is lost beside 1. */
const TINY = 2 ** -28;
/** From here on, exp(-x) is lost beside exp(x). */
const ONE_SIDED = 22;
const NEAR_OVERFLOW = 709.7822265625;
/** The high words of 2 and of 2^28. */
const TWO = 0x40000000;
const HUGE = 0x41b00000;

/** exp(x) / 2, which is finite a little further than exp(x) is. */
function halfExp(x: number): number {
  if (x < NEAR_OVERFLOW) return 0.5 * exp(x);
  const root = exp(0.5 * x);
  return 0.5 * root * root;
}

export const sinh = unspecialized((x: number): number => {
  const size = abs(x);
  if (size < TINY) return x;
  if (size >= ONE_SIDED) return withSignOf(x, halfExp(size));
  const t = expm1(size);
  return withSignOf(x, 0.5 * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1)));
});

export const cosh = unspecialized((x: number): number => {
  const size = abs(x);
  if (size >= ONE_SIDED) return halfExp(size);
  if (magnitude(x) <= HALF_LN2) {
    const t = expm1(size);
    return 1 + (t * t) / (2 * (1 + t));
  }
  const grown = exp(size);
  return 0.5 * grown + 0.5 / grown;
});

export const tanh = unspecialized((x: number): number => {
  const size = abs(x);
  if (size < TINY) return x;
  if (size >= ONE_SIDED) return x < 0 ? -1 : 1;
  const t = expm1(size < 1 ? -2 * size : 2 * size);
  return withSignOf(x, size < 1 ? -t / (t + 2) : 1 - 2 / (t + 2));
});

export const asinh = unspecialized((x: number): number => {
  const size = abs(x);
  if (size < TINY) return x;
  if (magnitude(x) > HUGE) return withSignOf(x, log(size) + LN2);
  const root = sqrt(1 + x * x);
  return withSignOf(x, magnitude(x) > TWO ? log(2 * size + 1 / (root + size)) : log1p(size + (x * x) / (1 + root)));
});

export const acosh = unspecialized((x: number): number => {
  if (x < 1) return NaN;
  if (magnitude(x) >= HUGE) return log(x) + LN2;
  if (magnitude(x) > TWO) return log(2 * x - 1 / (x + sqrt(x * x - 1)));
  const t = x - 1;
  return log1p(t + sqrt(2 * t + t * t));
});

export const atanh = unspecialized((x: number): number => {
  const size = abs(x);
  if (size < TINY) return x;
  if (size > 1) return NaN;
  const twice = size + size;
  return withSignOf(x, 0.5 * log1p(size < 0.5 ? twice + (twice * size) / (1 - size) : twice / (1 - size)));
});
