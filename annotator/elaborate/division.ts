// `Math.floor(a / b)`, `Math.trunc(a / b)` and `(a / b) | 0` are how JavaScript spells integer division.
//
// Rounding the quotient to a double cannot carry it across an integer while the dividend is below 2^53, and
// a division by a power of two is exact. The divisor must be positive, or NaN and -0 could come out.

import type { Typed } from "../steps.ts";
import { floorQuotient, isSafe, quotient } from "../types/intervals.ts";
import { intervalOf, numberType } from "../types/type.ts";
import type { Elaborator } from "./elaborator.ts";

/** The rounded quotient as an integer, if `value` is a division of integers that allows it. */
export function integerQuotient(cx: Elaborator, value: Typed, rounding: "floor" | "trunc"): Typed | undefined {
  const { division: args = [] } = value;
  const [a, b] = args.map(({ type }) => intervalOf(type));
  if (!a || !b || b.low < 1) return undefined;
  const isExact = b.low === b.high && b.low <= 2 ** 30 && (b.low & (b.low - 1)) === 0;
  if (!isExact && !(isSafe(a) && isSafe(b))) return undefined;
  if (a.low >= 0) return cx.compute("quotient", args, numberType(floorQuotient(a, b)));
  if (rounding === "trunc") return cx.compute("quotient", args, numberType(quotient(a, b)));
  return cx.compute("floorQuotient", args, numberType(floorQuotient(a, b)));
}

/** A call of `Math.floor` or `Math.trunc` that is an integer division. */
export function roundedDivision(cx: Elaborator, fn: object | undefined, value: Typed | undefined): Typed | undefined {
  const host = value?.division && fn && cx.library.hostOf(fn);
  if (!value?.division || !host) return undefined;
  // Truncating a small negative quotient gives -0.
  const floors = host === Math.floor || (host === Math.trunc && (intervalOf(value.division[0].type)?.low ?? -1) >= 0);
  return floors ? integerQuotient(cx, value, "floor") : undefined;
}
