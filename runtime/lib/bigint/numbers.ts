// Between BigInts and numbers.

import { abs, assumeInt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { exponentOf, significandOf, twoTo } from "../math/bits.ts";
import { compare } from "./arithmetic.ts";
import { lowLimbs, timesTwoTo, wrapSigned } from "./bits.ts";
import { leadingZeros } from "./division.ts";
import { BASE, LIMB_BITS, limbAt, newLimbs, setLimb, shiftedLeft } from "./limbs.ts";
import {
  bitLength,
  countOf,
  fromInteger,
  fromLimbs,
  isNegative,
  isSmall,
  type JsBigInt,
  limbsOf,
  small,
  SMALL_BITS,
  SMALL_LIMIT,
  withSign,
} from "./value.ts";

const MAX_DOUBLE_BITS = 1024;

const fromLargeWhole = unspecialized((value: number): JsBigInt => {
  const significand = assumeInt(significandOf(value) * SMALL_LIMIT, 0, 2 ** 53);
  return timesTwoTo(fromInteger(withSign(significand, value < 0)), exponentOf(value) - SMALL_BITS);
});

/** `value` is a whole number. */
export function fromWhole(value: number): JsBigInt {
  return abs(value) < SMALL_LIMIT ? small(assumeInt(value, -SMALL_LIMIT, SMALL_LIMIT)) : fromLargeWhole(value);
}

const nearestToMagnitude = unspecialized((x: JsBigInt): number => {
  const bits = bitLength(x);
  if (bits > MAX_DOUBLE_BITS) return Infinity;
  const last = countOf(x) - 1;
  const limbs = shiftedLeft(limbsOf(x), countOf(x), 0, leadingZeros(limbAt(limbsOf(x), last)));
  // Of the limbs below the first three, it only matters whether they break a tie.
  let third = limbAt(limbs, last - 2);
  for (let index = 0; index < last - 2; index++) if (limbAt(limbs, index) !== 0) third |= 1;
  const rounded = limbAt(limbs, last) * BASE + limbAt(limbs, last - 1) + third / BASE;
  return rounded * twoTo(bits - SMALL_BITS);
});

/** The nearest double. */
export const toNumber = (x: JsBigInt): number =>
  isSmall(x) ? x.$head : withSign(nearestToMagnitude(x), isNegative(x));

/** Negative, zero, positive or NaN. */
export function compareWithNumber(x: JsBigInt, value: number): number {
  if (isSmall(x)) return x.$head < value ? -1 : x.$head > value ? 1 : value === value ? 0 : NaN;
  if (abs(value) < SMALL_LIMIT) return x.$head;
  return abs(value) < Infinity ? compare(x, fromLargeWhole(value)) : -value;
}

/** Of the 64 bits in two 32-bit integers. */
export const fromHalves = unspecialized((high: number, low: number, isSigned: boolean): JsBigInt => {
  const limbs = newLimbs(3);
  setLimb(limbs, 0, low);
  setLimb(limbs, 1, (low >>> LIMB_BITS) | (high << (32 - LIMB_BITS)));
  setLimb(limbs, 2, high >>> (SMALL_BITS - 32));
  const unsigned = fromLimbs(limbs, 3, false);
  return isSigned ? wrapSigned(unsigned, 64) : unsigned;
});

/** Bits 0 to 31 in two's complement, as a signed integer. */
export function lowHalf(x: JsBigInt): number {
  if (isSmall(x)) return x.$head | 0;
  const limbs = lowLimbs(x, 2);
  return limbAt(limbs, 0) | (limbAt(limbs, 1) << LIMB_BITS);
}

/** Bits 32 to 63. */
export function highHalf(x: JsBigInt): number {
  const limbs = lowLimbs(x, 3);
  return (limbAt(limbs, 1) >> (32 - LIMB_BITS)) | (limbAt(limbs, 2) << (SMALL_BITS - 32));
}
