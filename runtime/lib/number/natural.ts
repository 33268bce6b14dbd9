// Natural numbers large enough to convert exactly between decimals and doubles.

import { assumeInt, clz32, newVector, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";

/** A limb times a factor, plus a carry, is exact in a double. */
const LIMB_BITS = 24;
const BASE = 2 ** LIMB_BITS;
const MASK = BASE - 1;
/** The largest value is the denominator of the longest and smallest decimal that is parsed: about 10^1125. */
const CAPACITY = 160;

export class Natural {
  /** The least significant comes first, and the last is not zero. */
  private readonly limbs = newVector<number>(CAPACITY);
  private size = 0;

  /** `value` is a whole number below 2^53. */
  constructor(value: number) {
    for (let rest = assumeInt(value, 0, 2 ** 53); rest > 0; rest = assumeInt(rest / BASE, 0, 2 ** 53)) this.push(rest);
  }

  private push(limb: number): void {
    vectorSet(this.limbs, this.size, limb & MASK);
    this.size = assumeInt(this.size + 1, 0, CAPACITY);
  }

  private limb(index: number): number {
    return index < this.size ? vectorGet(this.limbs, index) : 0;
  }

  bitLength(): number {
    const last = this.size - 1;
    return last < 0 ? 0 : last * LIMB_BITS + 32 - clz32(vectorGet(this.limbs, last));
  }

  /** Both operands are whole numbers below 2^24, and the factor is not zero. */
  multiplyAdd(factor: number, addend: number): void {
    const multiplier = assumeInt(factor, 1, MASK);
    let carry = assumeInt(addend, 0, MASK);
    for (let index = 0; index < this.size; index++) {
      const product = assumeInt(vectorGet(this.limbs, index) * multiplier + carry, 0, BASE * BASE);
      vectorSet(this.limbs, index, product & MASK);
      carry = assumeInt(product / BASE, 0, MASK);
    }
    if (carry !== 0) this.push(carry);
  }

  /** Multiplies by 2^twos * 10^tens. A negative power counts as 0, so that a ratio can pass each side its share. */
  scale(twos: number, tens: number): void {
    for (let rest = twos; rest > 0; rest -= 23) this.multiplyAdd(1 << (rest < 23 ? rest : 23), 0);
    let rest = tens;
    for (; rest >= 7; rest -= 7) this.multiplyAdd(1e7, 0);
    for (; rest > 0; rest--) this.multiplyAdd(10, 0);
  }

  /** The sign of `this + other * times - limit`, where `times` is from 0 to 2. */
  compareSum(other: Natural, times: number, limit: Natural): number {
    let index = this.size > limit.size ? this.size : limit.size;
    if (other.size > index) index = other.size;
    let difference = 0;
    // The limbs still to come are worth less than 1 below and 3 above, so most comparisons stop at the first.
    while (--index >= 0 && difference <= 0 && difference > -3) {
      const column = this.limb(index) + other.limb(index) * times - limit.limb(index);
      difference = assumeInt(difference * BASE + column, -4 * BASE, 4 * BASE);
    }
    return difference;
  }

  compare(other: Natural): number {
    return this.compareSum(other, 0, other);
  }

  /** Keeps the remainder of a division by `divisor` and gives the quotient, which must be small. */
  takeQuotient(divisor: Natural): number {
    let count = 0;
    for (; this.compare(divisor) >= 0; count++) this.subtract(divisor);
    return assumeInt(count, 0, 9);
  }

  private subtract(other: Natural): void {
    let borrow = 0;
    let size = 0;
    for (let index = 0; index < this.size; index++) {
      const difference = vectorGet(this.limbs, index) - other.limb(index) - borrow;
      vectorSet(this.limbs, index, difference & MASK);
      borrow = difference < 0 ? 1 : 0;
      if ((difference & MASK) !== 0) size = index + 1;
    }
    this.size = assumeInt(size, 0, CAPACITY);
  }
}

unspecialized(Natural.prototype.multiplyAdd);
unspecialized(Natural.prototype.scale);
