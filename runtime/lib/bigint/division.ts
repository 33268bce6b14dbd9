// Long division of natural numbers: algorithm D of Knuth's The Art of Computer Programming, section 4.3.1.

import { assumeInt, clz32, quotient } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import {
  addLimbs,
  asCarry,
  asLimb,
  BASE,
  carryOf,
  LIMB_BITS,
  limbAt,
  type Limbs,
  MASK,
  newLimbs,
  setLimb,
  shiftedLeft,
  shiftedRight,
} from "./limbs.ts";

/** How far a limb other than zero must move left to have its top bit set. */
export const leadingZeros = (limb: number): number => assumeInt(clz32(limb) - (32 - LIMB_BITS), 0, LIMB_BITS - 1);

function divideByLimb(result: Limbs, a: Limbs, count: number, limb: number): Limbs {
  const divisor = assumeInt(limb, 1, MASK);
  let rest = 0;
  for (let index = count - 1; index >= 0; index--) {
    const head = asLimb(rest) * BASE + limbAt(a, index);
    const digit = asLimb(quotient(head, divisor));
    setLimb(result, index, digit);
    rest = asLimb(head - digit * divisor);
  }
  const remainder = newLimbs(1);
  setLimb(remainder, 0, rest);
  return remainder;
}

/** The next limb of the quotient, or one more, from the three limbs of `rest` that end at `top`. */
function estimate(rest: Limbs, top: number, first: number, second: number): number {
  const head = limbAt(rest, top) * BASE + limbAt(rest, top - 1);
  let digit = assumeInt(quotient(head, first), 0, 2 * BASE - 1);
  let left = assumeInt(head - digit * first, 0, MASK);
  while (digit > MASK || digit * second > left * BASE + limbAt(rest, top - 2)) {
    digit = assumeInt(digit - 1, 0, 2 * BASE - 1);
    const more = left + first;
    if (more > MASK) break;
    left = more;
  }
  return asLimb(digit);
}

/** Takes `divisor * digit` from the limbs from `at` on, and gives what the limb above them must lend. */
function subtractMultiple(rest: Limbs, at: number, divisor: Limbs, count: number, digit: number): number {
  let borrow = 0;
  for (let index = 0; index < count; index++) {
    const column = limbAt(divisor, index) * asLimb(digit);
    const difference = limbAt(rest, at + index) - (column & MASK) - asCarry(borrow);
    setLimb(rest, at + index, difference);
    borrow = carryOf(column) - (difference >> LIMB_BITS);
  }
  return borrow;
}

/**
 * Writes the `aCount - bCount + 1` limbs of the quotient to `result`, and gives the remainder in `bCount` limbs.
 * `b` is not the longer, and its last limb is not zero.
 */
export const divideLimbs = unspecialized((result: Limbs, a: Limbs, aCount: number, b: Limbs, bCount: number): Limbs => {
  if (bCount === 1) return divideByLimb(result, a, aCount, limbAt(b, 0));
  const shift = leadingZeros(limbAt(b, bCount - 1));
  const rest = shiftedLeft(a, aCount, 0, shift);
  const divisor = shiftedLeft(b, bCount, 0, shift);
  const first = assumeInt(limbAt(divisor, bCount - 1), BASE / 2, MASK);
  const second = limbAt(divisor, bCount - 2);
  for (let at = aCount - bCount; at >= 0; at--) {
    const digit = estimate(rest, at + bCount, first, second);
    const isTooLarge = digit !== 0 && subtractMultiple(rest, at, divisor, bCount, digit) > limbAt(rest, at + bCount);
    if (isTooLarge) addLimbs(rest, rest, at, bCount, divisor, bCount, 1);
    setLimb(result, at, isTooLarge ? digit - 1 : digit);
  }
  return shiftedRight(rest, bCount, 0, shift);
});
