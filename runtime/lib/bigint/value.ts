// How a BigInt is held. One below 2^52 in magnitude is a single small object, and arithmetic on two of those
// touches no limbs. Every value has just one form.

import { abs, assumeInt, clz32, freeze, quotient, Vector } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, unspecialized } from "../../marks.ts";
import { throwRangeError, throwTypeError } from "../errors.ts";
import { asCount, BASE, LIMB_BITS, limbAt, type Limbs, MASK, newLimbs, setLimb } from "./limbs.ts";

export const SMALL_BITS = 2 * LIMB_BITS;
export const SMALL_LIMIT = 2 ** SMALL_BITS;
/** The same limit as V8's. */
export const MAX_BITS = 2 ** 30;

/** index.ts adds the members that programs see. */
export class JsBigInt {
  /** A small value itself. For a large one, the number of limbs with the value's sign. */
  declare readonly $head: number;
  /** The magnitude of a large value. */
  declare readonly $limbs: Limbs | null;

  declare $toNumber: () => number;
  declare $hash: () => number;

  constructor(head: number, limbs: Limbs | null) {
    if (limbs === undefined) throwTypeError("BigInt is not a constructor");
    this.$head = assumeInt(head, 1 - SMALL_LIMIT, SMALL_LIMIT - 1);
    this.$limbs = limbs;
    freeze(this);
  }

  /** Having this hides the `$` fields from programs. */
  static $freeze(): object {
    return {};
  }

  /** Runs at build time. */
  static $of(host: bigint): JsBigInt {
    const bits = (host < 0n ? -host : host).toString(2);
    if (bits.length <= SMALL_BITS) return small(Number(host));
    const limbs: number[] = [];
    for (let end = bits.length; end > 0; end -= LIMB_BITS)
      limbs.push(parseInt(bits.substring(end - LIMB_BITS, end), 2));
    return fromLimbs(new Vector(limbs), limbs.length, host < 0n);
  }
}

export const small = alwaysInline((value: number): JsBigInt => new JsBigInt(value, null));
export const isSmall = alwaysInline((x: JsBigInt): boolean => x.$limbs === null);
export const areSmall = alwaysInline((a: JsBigInt, b: JsBigInt): boolean => a.$limbs === null && b.$limbs === null);
export const isNegative = alwaysInline((x: JsBigInt): boolean => x.$head < 0);
export const withSign = alwaysInline((size: number, negative: boolean): number => (negative ? 0 - size : size));

export const ZERO = small(0);
export const ONE = small(1);

export const failTooLarge = neverInline((): never => throwRangeError("Maximum BigInt size exceeded"));

/** `value` is an integer of at most 2^53 in magnitude. */
export const fromInteger = alwaysInline((value: number): JsBigInt => {
  if (value < SMALL_LIMIT && value > -SMALL_LIMIT) return small(value);
  return fromLimbs(limbsOfInteger(abs(value)), 3, value < 0);
});

/** The last of the `count` limbs may be zero. */
export const fromLimbs = unspecialized((limbs: Limbs, count: number, negative: boolean): JsBigInt => {
  let size = asCount(count);
  while (size > 2 && limbAt(limbs, size - 1) === 0) size--;
  if (size > 2) return new JsBigInt(withSign(size, negative), limbs);
  return small(withSign(limbAt(limbs, 0) + (size > 1 ? limbAt(limbs, 1) * BASE : 0), negative));
});

const limbsOfInteger = unspecialized((magnitude: number): Limbs => {
  const value = assumeInt(magnitude, 0, 2 ** 53);
  const upper = quotient(value, BASE);
  const limbs = newLimbs(3);
  setLimb(limbs, 0, value);
  setLimb(limbs, 1, upper);
  setLimb(limbs, 2, upper >> LIMB_BITS);
  return limbs;
});

export const limbsOf = alwaysInline((x: JsBigInt): Limbs => x.$limbs ?? limbsOfInteger(abs(x.$head)));

/** Zero has one limb. */
export const countOf = alwaysInline((x: JsBigInt): number => {
  const size = abs(x.$head);
  return !isSmall(x) ? asCount(size) : size > MASK ? 2 : 1;
});

/** Of the magnitude. */
export const bitLength = unspecialized((x: JsBigInt): number => {
  const last = asCount(countOf(x) - 1);
  const limbs = x.$limbs;
  const top = limbs !== null ? limbAt(limbs, last) : last === 0 ? abs(x.$head) : quotient(abs(x.$head), BASE);
  return assumeInt(last * LIMB_BITS + 32 - clz32(top), 0, 2 ** 31 - 1);
});
