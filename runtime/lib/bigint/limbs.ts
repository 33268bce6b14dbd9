// Natural numbers as vectors of limbs, the least significant first.
//
// A limb has 26 bits, so that two products, a limb and a carry add up to less than 2^53. That is exact in a
// double, which is how Node and the JavaScript backend hold it, and the other backends use a 64-bit integer.

import { assumeInt, newVector, quotient, type Vector, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { alwaysInline, unspecialized } from "../../marks.ts";

export type Limbs = Vector<number>;

export const LIMB_BITS = 26;
export const BASE = 2 ** LIMB_BITS;
export const MASK = BASE - 1;
const MAX_COUNT = 2 ** 27;

/** Tells the annotator that `x` is a number of limbs, or a position among them. */
export const asCount = alwaysInline((x: number): number => assumeInt(x, 0, MAX_COUNT));
export const asLimb = alwaysInline((x: number): number => assumeInt(x, 0, MASK));

/** The caller writes every limb. */
export const newLimbs = unspecialized((count: number): Limbs => newVector<number>(asCount(count)));
export const limbAt = alwaysInline((limbs: Limbs, index: number): number => asLimb(vectorGet(limbs, asCount(index))));
/** Keeps the low bits of any integer. */
export const setLimb = alwaysInline((limbs: Limbs, index: number, value: number): void =>
  vectorSet(limbs, asCount(index), value & MASK),
);
/** A variable that a loop assigns has a wider range than its values, unless it is told again. */
export const asCarry = alwaysInline((x: number): number => assumeInt(x, 0, 2 * BASE - 1));
/** What is left above the low limb of a sum of products. */
export const carryOf = alwaysInline((sum: number): number => asCarry(quotient(sum, BASE)));

export const clearLimbs = unspecialized((limbs: Limbs, start: number, end: number): void => {
  for (let index = start; index < end; index++) setLimb(limbs, index, 0);
});

/** Negative, zero or positive. */
export const compareLimbs = unspecialized((a: Limbs, b: Limbs, count: number): number => {
  for (let index = count - 1; index >= 0; index--) {
    const difference = limbAt(a, index) - limbAt(b, index);
    if (difference !== 0) return difference;
  }
  return 0;
});

/**
 * Writes `count` limbs of `a + b * sign` to `result`, at the place where they are in `a`, and gives the carry.
 * `b` has no more limbs than that, and `sign` is 1 or -1.
 */
export const addLimbs = alwaysInline(
  (result: Limbs, a: Limbs, at: number, count: number, b: Limbs, bCount: number, sign: number): number => {
    let carry = 0;
    let index = 0;
    for (; index < bCount; index++) {
      const limb = limbAt(b, index);
      const sum = limbAt(a, at + index) + (sign < 0 ? 0 - limb : limb) + carry;
      setLimb(result, at + index, sum);
      carry = assumeInt(sum >> LIMB_BITS, -1, 1);
    }
    for (; index < count; index++) {
      const sum = limbAt(a, at + index) + carry;
      setLimb(result, at + index, sum);
      carry = assumeInt(sum >> LIMB_BITS, -1, 1);
    }
    return carry;
  },
);

/** The number times 2^(`whole` limbs and `bits`), in `count + whole + 1` limbs. `bits` is less than a limb. */
export const shiftedLeft = unspecialized((limbs: Limbs, count: number, whole: number, bits: number): Limbs => {
  const result = newLimbs(count + whole + 1);
  clearLimbs(result, 0, whole);
  let spill = 0;
  for (let index = 0; index < count; index++) {
    const limb = limbAt(limbs, index);
    setLimb(result, whole + index, (limb << bits) | spill);
    spill = limb >> (LIMB_BITS - bits);
  }
  setLimb(result, whole + count, spill);
  return result;
});

/** The opposite, in `count - whole` limbs, which must be at least one. */
export const shiftedRight = unspecialized((limbs: Limbs, count: number, whole: number, bits: number): Limbs => {
  const result = newLimbs(count - whole);
  let spill = 0;
  for (let index = count - 1; index >= whole; index--) {
    const limb = limbAt(limbs, index);
    setLimb(result, index - whole, (limb >> bits) | spill);
    spill = limb << (LIMB_BITS - bits);
  }
  return result;
});
