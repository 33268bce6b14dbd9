// Interval arithmetic. Each function gives the range of a JavaScript operator on integers, or undefined if
// the result might not be one: a fraction, NaN or -0.
//
// Bounds are computed in doubles. That is sound past 2^53 too, because the program's own sums round in the
// same way and rounding keeps order.

import type { BitOperator } from "../../flow/graph.ts";
import { WIDE_LIMIT } from "../../runtime/gc/layout.ts";
import type { Interval } from "./type.ts";

const INT32_MIN = -(2 ** 31);
const INT32_MAX = 2 ** 31 - 1;
const UINT32_MAX = 2 ** 32 - 1;

export const interval = (low: number, high: number): Interval => ({ kind: "int", low: low + 0, high: high + 0 });
export const ANY_WIDE = interval(-WIDE_LIMIT, WIDE_LIMIT);
const spanning = (...values: number[]): Interval => interval(Math.min(...values), Math.max(...values));
const magnitude = ({ low, high }: Interval): number => Math.max(-low, high);
const hasZero = ({ low, high }: Interval): boolean => low <= 0 && high >= 0;

export const isSafe = (range: Interval): boolean => magnitude(range) <= Number.MAX_SAFE_INTEGER;
export const fitsInt32 = ({ low, high }: Interval): boolean => low >= INT32_MIN && high <= INT32_MAX;
/** Adding such a number takes at least 2^30 steps to reach WIDE_LIMIT. */
export const isSmallStep = (range: Interval): boolean => magnitude(range) <= 2 ** 32;

export const clampToWide = ({ low, high }: Interval): Interval =>
  spanning(...[low, high].map((bound) => Math.max(-WIDE_LIMIT, Math.min(WIDE_LIMIT, bound))));

export const add = (a: Interval, b: Interval): Interval => interval(a.low + b.low, a.high + b.high);
export const subtract = (a: Interval, b: Interval): Interval => interval(a.low - b.high, a.high - b.low);
export const negate = (a: Interval): Interval | undefined => (hasZero(a) ? undefined : interval(-a.high, -a.low));
export const absolute = (a: Interval): Interval => interval(Math.max(0, a.low, -a.high), magnitude(a));

export function multiply(a: Interval, b: Interval): Interval | undefined {
  if ((hasZero(a) && b.low < 0) || (hasZero(b) && a.low < 0)) return undefined;
  const range = spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
  return isSafe(range) ? range : undefined;
}

export function remainder(a: Interval, b: Interval): Interval | undefined {
  return a.low < 0 || hasZero(b) ? undefined : interval(0, Math.min(a.high, magnitude(b) - 1));
}

/** Truncating division by a divisor that is not zero. */
export function quotient(a: Interval, b: Interval): Interval {
  if (a.low < 0 || b.low < 0) return interval(-magnitude(a), magnitude(a));
  return interval(0, isSafe(a) ? Math.ceil(a.high / Math.max(1, b.low)) : a.high);
}

/** Division by a positive divisor, rounded down. */
export const floorQuotient = (a: Interval, b: Interval): Interval =>
  spanning(...[a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high].map(Math.floor));

/** The range after ToInt32. */
export const toInt32 = (a: Interval): Interval => (fitsInt32(a) ? a : interval(INT32_MIN, INT32_MAX));

/** The narrowest range of the form [0 or -2^n, 2^n - 1] around both. Bitwise logic cannot leave it. */
function sameBitWidth(a: Interval, b: Interval): Interval {
  const size = 2 ** (32 - Math.clz32(Math.max(a.high, b.high, ~a.low, ~b.low)));
  return interval(Math.min(a.low, b.low) < 0 ? -size : 0, size - 1);
}

export function bitwise(operator: BitOperator, left: Interval, right: Interval): Interval {
  const [a, b] = [toInt32(left), toInt32(right)];
  const count = b.low >= 0 && b.high <= 31 ? b : interval(0, 31);
  const scaled = (range: Interval, by: (value: number, factor: number) => number): Interval =>
    spanning(...[range.low, range.high].flatMap((value) => [by(value, 2 ** count.low), by(value, 2 ** count.high)]));
  const shiftRight = (value: number, factor: number): number => Math.floor(value / factor);
  switch (operator) {
    case "&": {
      const masks = [a, b].filter((range) => range.low >= 0).map((range) => range.high);
      return masks.length > 0 ? interval(0, Math.min(...masks)) : sameBitWidth(a, b);
    }
    case "|":
    case "^":
      return b.low === 0 && b.high === 0 ? a : sameBitWidth(a, b);
    case "<<":
      return toInt32(scaled(a, (value, factor) => value * factor));
    case ">>":
      return scaled(a, shiftRight);
    case ">>>":
      return scaled(left.low >= 0 && left.high <= UINT32_MAX ? left : interval(0, UINT32_MAX), shiftRight);
  }
}

/** What is left of each side where `a < b` (or `a <= b`) holds. A side with no values left has `low > high`. */
export function assumeLess(a: Interval, b: Interval, orEqual: boolean): [Interval, Interval] {
  const gap = orEqual ? 0 : 1;
  return [interval(a.low, Math.min(a.high, b.high - gap)), interval(Math.max(b.low, a.low + gap), b.high)];
}

// The stops on the way to WIDE_LIMIT. 2^30 bounds lengths, and leaves room for one more sum in 32 bits.
const HIGH_STOPS = [0, 255, 65535, 2 ** 30, INT32_MAX, UINT32_MAX, 2 ** 48, WIDE_LIMIT];
const LOW_STOPS = [1, 0, -1, -(2 ** 30), INT32_MIN, -(2 ** 48), -WIDE_LIMIT];

/** Moves each bound that grew on to the next stop, so that a counter does not grow one step at a time. */
export function widen(before: Interval, after: Interval): Interval {
  const low = after.low < before.low ? LOW_STOPS.find((stop) => stop <= after.low) : after.low;
  const high = after.high > before.high ? HIGH_STOPS.find((stop) => stop >= after.high) : after.high;
  return interval(low ?? after.low, high ?? after.high);
}
