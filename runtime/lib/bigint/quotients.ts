// The operators `/` and `%`. A long quotient by a long divisor is found in halves, each from the leading bits of the
// divisor and then corrected, so that most of the work is multiplication. This is the idea of Burnikel and Ziegler.

import { abs, quotient } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { throwRangeError } from "../errors.ts";
import { add, multiply, subtract } from "./arithmetic.ts";
import { overTwoTo, timesTwoTo, wrapUnsigned } from "./bits.ts";
import { divideLimbs } from "./division.ts";
import { asCount, LIMB_BITS, newLimbs } from "./limbs.ts";
import { areSmall, countOf, fromLimbs, isNegative, JsBigInt, limbsOf, ONE, small, withSign, ZERO } from "./value.ts";

/** With fewer limbs in the quotient or the divisor, long division is faster. */
const RECURSIVE_LIMBS = 96;
/** With so many more limbs of the divisor than of the quotient, an estimate is too large by one at most. */
const GUARD_LIMBS = 2;

export class Division {
  constructor(
    readonly quotient: JsBigInt,
    readonly rest: JsBigInt,
  ) {}
}

const quotientCount = (a: JsBigInt, b: JsBigInt): number => countOf(a) - countOf(b) + 1;
const isShort = (a: JsBigInt, b: JsBigInt): boolean =>
  countOf(b) < RECURSIVE_LIMBS || quotientCount(a, b) < RECURSIVE_LIMBS;
const signed = (x: JsBigInt, negative: boolean): JsBigInt => new JsBigInt(withSign(abs(x.$head), negative), x.$limbs);

/** `a` is not negative, and `b` is positive. */
export const divideNaturals = unspecialized((a: JsBigInt, b: JsBigInt): Division => {
  const count = quotientCount(a, b);
  if (count <= 0) return new Division(ZERO, a);
  if (isShort(a, b)) {
    const result = newLimbs(count);
    const rest = divideLimbs(result, limbsOf(a), countOf(a), limbsOf(b), countOf(b));
    return new Division(fromLimbs(result, count, false), fromLimbs(rest, countOf(b), false));
  }
  const excess = countOf(b) - count - GUARD_LIMBS;
  const bits = asCount(excess > 0 ? excess : count >> 1) * LIMB_BITS;
  const upper = divideNaturals(overTwoTo(a, bits), excess > 0 ? overTwoTo(b, bits) : b);
  const left = add(timesTwoTo(upper.rest, bits), wrapUnsigned(a, bits));
  if (excess <= 0) {
    const lower = divideNaturals(left, b);
    return new Division(add(timesTwoTo(upper.quotient, bits), lower.quotient), lower.rest);
  }
  const rest = subtract(left, multiply(upper.quotient, wrapUnsigned(b, bits)));
  return isNegative(rest)
    ? new Division(subtract(upper.quotient, ONE), add(rest, b))
    : new Division(upper.quotient, rest);
});

const divideLarge = neverInline(
  unspecialized((a: JsBigInt, b: JsBigInt, wantsRemainder: boolean): JsBigInt => {
    if (b.$head === 0) throwRangeError("Division by zero");
    const count = quotientCount(a, b);
    if (count <= 0) return wantsRemainder ? a : ZERO;
    const negative = wantsRemainder ? isNegative(a) : isNegative(a) !== isNegative(b);
    if (!isShort(a, b)) {
      const division = divideNaturals(signed(a, false), signed(b, false));
      return signed(wantsRemainder ? division.rest : division.quotient, negative);
    }
    // Modular arithmetic comes here often, so only the part that is wanted becomes a value.
    const result = newLimbs(count);
    const rest = divideLimbs(result, limbsOf(a), countOf(a), limbsOf(b), countOf(b));
    return wantsRemainder ? fromLimbs(rest, countOf(b), negative) : fromLimbs(result, count, negative);
  }),
);

export const divide = (a: JsBigInt, b: JsBigInt): JsBigInt =>
  areSmall(a, b) && b.$head !== 0 ? small(quotient(a.$head, b.$head)) : divideLarge(a, b, false);

export function remainder(a: JsBigInt, b: JsBigInt): JsBigInt {
  const divisor = abs(b.$head);
  if (!areSmall(a, b) || divisor === 0) return divideLarge(a, b, true);
  return small(withSign(abs(a.$head) % divisor, isNegative(a)));
}
