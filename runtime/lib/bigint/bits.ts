// Bit operators and shifts, which see a negative value in two's complement.

import { abs, assumeInt, quotient } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, unspecialized } from "../../marks.ts";
import { subtract } from "./arithmetic.ts";
import {
  asCount,
  BASE,
  LIMB_BITS,
  limbAt,
  type Limbs,
  MASK,
  newLimbs,
  setLimb,
  shiftedLeft,
  shiftedRight,
} from "./limbs.ts";
import {
  areSmall,
  bitLength,
  countOf,
  failTooLarge,
  fromInteger,
  fromLimbs,
  isNegative,
  isSmall,
  type JsBigInt,
  limbsOf,
  MAX_BITS,
  ONE,
  small,
  SMALL_LIMIT,
  ZERO,
} from "./value.ts";

const MINUS_ONE = small(-1);

/** Writes the low `count` limbs of a number that has `size` of them, negated in two's complement if asked. */
const putExtended = unspecialized(
  (result: Limbs, count: number, limbs: Limbs, size: number, negates: boolean): void => {
    const flip = negates ? MASK : 0;
    let carry = negates ? 1 : 0;
    for (let index = 0; index < count; index++) {
      const sum = ((index < size ? limbAt(limbs, index) : 0) ^ flip) + carry;
      setLimb(result, index, sum);
      carry = assumeInt(sum >> LIMB_BITS, 0, 1);
    }
  },
);

function copyOfLowLimbs(x: JsBigInt, count: number): Limbs {
  const result = newLimbs(count);
  putExtended(result, count, limbsOf(x), countOf(x), isNegative(x));
  return result;
}

/** At least `count` limbs in two's complement, which may be the value's own. */
export const lowLimbs = unspecialized((x: JsBigInt, count: number): Limbs => {
  const hasEnough = !isNegative(x) && count <= (isSmall(x) ? 3 : countOf(x));
  return hasEnough ? limbsOf(x) : copyOfLowLimbs(x, count);
});

/** Uses `limbs` up. Above them every bit is the sign. */
const fromTwosComplement = alwaysInline((limbs: Limbs, count: number, negative: boolean): JsBigInt => {
  if (negative) putExtended(limbs, count, limbs, count, true);
  return fromLimbs(limbs, count, negative);
});

type Logic = (a: number, b: number) => number;

const AND: Logic = (a, b) => a & b;
const OR: Logic = (a, b) => a | b;
const XOR: Logic = (a, b) => a ^ b;

const combineLarge = neverInline((a: JsBigInt, b: JsBigInt, logic: Logic): JsBigInt => {
  const negative = logic(isNegative(a) ? 1 : 0, isNegative(b) ? 1 : 0) === 1;
  let count = asCount((countOf(a) > countOf(b) ? countOf(a) : countOf(b)) + (isNegative(a) || isNegative(b) ? 1 : 0));
  if (logic === AND && !isNegative(a)) count = countOf(a);
  if (logic === AND && !isNegative(b) && countOf(b) < count) count = countOf(b);
  const first = lowLimbs(a, count);
  const second = lowLimbs(b, count);
  const result = newLimbs(count);
  for (let index = 0; index < count; index++)
    setLimb(result, index, logic(limbAt(first, index), limbAt(second, index)));
  return fromTwosComplement(result, count, negative);
});

/** The bits of a small value above its low limb, with its sign. */
const upperOf = alwaysInline((value: number): number => assumeInt(quotient(value - (value & MASK), BASE), -BASE, MASK));

const combine = alwaysInline((a: JsBigInt, b: JsBigInt, logic: Logic): JsBigInt => {
  if (!areSmall(a, b)) return combineLarge(a, b, logic);
  const upper = assumeInt(logic(upperOf(a.$head), upperOf(b.$head)), -BASE, MASK);
  return fromInteger(upper * BASE + (logic(a.$head, b.$head) & MASK));
});

export const and = (a: JsBigInt, b: JsBigInt): JsBigInt => combine(a, b, AND);
export const or = (a: JsBigInt, b: JsBigInt): JsBigInt => combine(a, b, OR);
export const xor = (a: JsBigInt, b: JsBigInt): JsBigInt => combine(a, b, XOR);
const not = (x: JsBigInt): JsBigInt => subtract(MINUS_ONE, x);

/** `bits` is an integer and not negative, here and in the functions below. */
export const timesTwoTo = unspecialized((x: JsBigInt, bits: number): JsBigInt => {
  if (x.$head === 0) return x;
  if (isSmall(x) && bits <= 30) {
    const shifted = x.$head * (1 << bits);
    if (abs(shifted) < SMALL_LIMIT) return small(assumeInt(shifted, -SMALL_LIMIT, SMALL_LIMIT));
  }
  if (bitLength(x) + bits > MAX_BITS) failTooLarge();
  const distance = assumeInt(bits, 0, MAX_BITS);
  const whole = quotient(distance, LIMB_BITS);
  const limbs = shiftedLeft(limbsOf(x), countOf(x), whole, distance % LIMB_BITS);
  return fromLimbs(limbs, countOf(x) + whole + 1, isNegative(x));
});

/** Rounds down. */
export const overTwoTo = unspecialized((x: JsBigInt, bits: number): JsBigInt => {
  if (isNegative(x)) return not(overTwoTo(not(x), bits));
  if (bits >= countOf(x) * LIMB_BITS) return ZERO;
  if (isSmall(x) && bits <= 30) return small(quotient(x.$head, 1 << bits));
  const distance = assumeInt(bits, 0, 2 ** 31 - 1);
  const whole = quotient(distance, LIMB_BITS);
  return fromLimbs(shiftedRight(limbsOf(x), countOf(x), whole, distance % LIMB_BITS), countOf(x) - whole, false);
});

/** No value has as many bits as a large shift count says, so any one will do for those. */
const distanceOf = (x: JsBigInt): number => (isSmall(x) ? abs(x.$head) : SMALL_LIMIT);

export const shiftLeft = (x: JsBigInt, by: JsBigInt): JsBigInt =>
  isNegative(by) ? overTwoTo(x, distanceOf(by)) : timesTwoTo(x, distanceOf(by));
export const shiftRight = (x: JsBigInt, by: JsBigInt): JsBigInt =>
  isNegative(by) ? timesTwoTo(x, distanceOf(by)) : overTwoTo(x, distanceOf(by));

export const wrapUnsigned = unspecialized((x: JsBigInt, bits: number): JsBigInt => {
  if (!isNegative(x) && bitLength(x) <= bits) return x;
  if (bits > MAX_BITS) failTooLarge();
  const width = assumeInt(bits, 0, MAX_BITS);
  const last = quotient(width, LIMB_BITS);
  const limbs = copyOfLowLimbs(x, last + 1);
  setLimb(limbs, last, limbAt(limbs, last) & ((1 << (width % LIMB_BITS)) - 1));
  return fromLimbs(limbs, last + 1, false);
});

export const wrapSigned = unspecialized((x: JsBigInt, bits: number): JsBigInt => {
  if (bitLength(x) < bits) return x;
  const low = wrapUnsigned(x, bits);
  return bits === 0 || bitLength(low) < bits ? low : subtract(low, timesTwoTo(ONE, bits));
});
