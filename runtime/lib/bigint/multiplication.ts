// Products of natural numbers: the schoolbook method two rows at a time, and Karatsuba's for long factors.

import { vectorCopy, vectorLength } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, unspecialized } from "../../marks.ts";
import {
  addLimbs,
  asCarry,
  asCount,
  asLimb,
  carryOf,
  clearLimbs,
  LIMB_BITS,
  limbAt,
  type Limbs,
  MASK,
  newLimbs,
  setLimb,
} from "./limbs.ts";

/** With fewer limbs in the shorter factor, splitting costs more than it saves. */
const KARATSUBA_LIMBS = 64;

/** Writes `count + 2` limbs from `at` on: `a` times the two limbs, plus the `count` limbs there if it `adds`. */
const putRows = alwaysInline(
  (result: Limbs, at: number, a: Limbs, count: number, low: number, high: number, adds: boolean): void => {
    let carry = 0;
    let previous = 0;
    for (let index = 0; index < count; index++) {
      const limb = limbAt(a, index);
      const column = limb * low + asLimb(previous) * high + (adds ? limbAt(result, at + index) : 0);
      // The carry joins last, so that the next step waits for as little as possible.
      const sum = (column & MASK) + asCarry(carry);
      setLimb(result, at + index, sum);
      carry = carryOf(column) + (sum >> LIMB_BITS);
      previous = limb;
    }
    const top = asLimb(previous) * high + asCarry(carry);
    setLimb(result, at + count, top);
    setLimb(result, at + count + 1, carryOf(top));
  },
);

/** The product, in `aCount + bCount + 1` limbs. `b` is not the longer factor, and has a limb at least. */
const multiplyLimbs = unspecialized((a: Limbs, aCount: number, b: Limbs, bCount: number): Limbs => {
  if (bCount >= KARATSUBA_LIMBS) return multiplyByHalves(a, aCount, b, bCount);
  const result = newLimbs(aCount + bCount + 1);
  setLimb(result, aCount + bCount, 0);
  putRows(result, 0, a, aCount, limbAt(b, 0), bCount > 1 ? limbAt(b, 1) : 0, false);
  for (let row = 2; row < bCount; row += 2) {
    putRows(result, row, a, aCount, limbAt(b, row), row + 1 < bCount ? limbAt(b, row + 1) : 0, true);
  }
  return result;
});

const upperPart = unspecialized((limbs: Limbs, count: number, half: number): Limbs => {
  const upper = newLimbs(count - half);
  vectorCopy(upper, 0, limbs, half, asCount(count - half));
  return upper;
});

/** In `half + 1` limbs. */
const sumOfHalves = unspecialized((limbs: Limbs, half: number, upper: Limbs): Limbs => {
  const sum = newLimbs(half + 1);
  setLimb(sum, half, addLimbs(sum, limbs, 0, half, upper, vectorLength(upper), 1));
  return sum;
});

/** Adds or subtracts `part`, whose limbs that do not fit are zero. */
const accumulate = neverInline(
  unspecialized((total: Limbs, at: number, part: Limbs, sign: number): void => {
    const room = asCount(vectorLength(total) - at);
    addLimbs(total, total, at, room, part, vectorLength(part) < room ? vectorLength(part) : room, sign);
  }),
);

const multiplyByHalves = neverInline(
  unspecialized((a: Limbs, aCount: number, b: Limbs, bCount: number): Limbs => {
    const half = (aCount + 1) >> 1;
    const aUpper = upperPart(a, aCount, half);
    const upperCount = asCount(aCount - half);
    const result = newLimbs(aCount + bCount + 1);
    clearLimbs(result, 0, vectorLength(result));
    if (bCount <= half) {
      accumulate(result, 0, multiplyLimbs(a, half, b, bCount), 1);
      accumulate(result, half, product(aUpper, upperCount, b, bCount), 1);
      return result;
    }
    const bUpper = upperPart(b, bCount, half);
    const low = multiplyLimbs(a, half, b, half);
    const high = multiplyLimbs(aUpper, upperCount, bUpper, vectorLength(bUpper));
    const middle = multiplyLimbs(sumOfHalves(a, half, aUpper), half + 1, sumOfHalves(b, half, bUpper), half + 1);
    accumulate(middle, 0, low, -1);
    accumulate(middle, 0, high, -1);
    accumulate(result, 0, low, 1);
    accumulate(result, half, middle, 1);
    accumulate(result, asCount(2 * half), high, 1);
    return result;
  }),
);

/** The same for factors in either order. */
export const product = unspecialized((a: Limbs, aCount: number, b: Limbs, bCount: number): Limbs =>
  aCount < bCount ? multiplyLimbs(b, bCount, a, aCount) : multiplyLimbs(a, aCount, b, bCount),
);
