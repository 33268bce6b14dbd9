// Between BigInts and text. Both directions split the digits in half until a part is a small value, so most of the
// work is a few long multiplications or divisions. In a radix that is a power of two those are shifts.

import { assumeInt, clz32, Vector, vectorGet } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { digitIn, prefixRadix, signLength, skipDigits } from "../number/parse.ts";
import { add, multiply, negate, power } from "./arithmetic.ts";
import { overTwoTo, timesTwoTo, wrapUnsigned } from "./bits.ts";
import { divide, divideNaturals, Division } from "./quotients.ts";
import { bitLength, isNegative, isSmall, type JsBigInt, small, SMALL_BITS, SMALL_LIMIT, ZERO } from "./value.ts";

/** So many digits are a small value in any radix that can be parsed. */
const SMALL_DIGITS = 13;

/** By radix. Each is a little too small, so that the count of digits that it gives is not. */
const LEAST_BITS_PER_DIGIT = new Vector(
  Array.from({ length: 37 }, (_, radix) => Math.floor(Math.log2(radix) * 1e4) / 1e4),
);
/** Rounded up. */
const bitsPerDigit = (radix: number): number => 32 - clz32(radix - 1);
const isPowerOfTwo = (radix: number): boolean => (radix & (radix - 1)) === 0;

/** A power of the radix by which digits are split, and the next, which has half as many zeros. */
class Unit {
  readonly half: Unit | null;
  readonly value: JsBigInt;

  constructor(
    radix: number,
    readonly count: number,
  ) {
    const half = count * bitsPerDigit(radix) > SMALL_BITS ? new Unit(radix, (count + 1) >> 1) : null;
    this.half = half;
    if (isPowerOfTwo(radix)) this.value = ZERO;
    else if (half === null) this.value = power(small(radix), small(count));
    else this.value = divide(multiply(half.value, half.value), small((count & 1) === 1 ? radix : 1));
  }
}

/** `x` has at most twice the unit's digits. */
const digitsOf = unspecialized((x: JsBigInt, radix: number, unit: Unit | null): string => {
  if (isSmall(x) || unit === null) return assumeInt(x.$head, 0, SMALL_LIMIT).toString(radix);
  const bits = unit.count * bitsPerDigit(radix);
  const parts = isPowerOfTwo(radix)
    ? new Division(overTwoTo(x, bits), wrapUnsigned(x, bits))
    : divideNaturals(x, unit.value);
  const lower = digitsOf(parts.rest, radix, unit.half);
  return parts.quotient.$head === 0
    ? lower
    : digitsOf(parts.quotient, radix, unit.half) + lower.padStart(unit.count, "0");
});

export const toDigits = unspecialized((x: JsBigInt, radix: number): string => {
  if (isNegative(x)) return "-" + toDigits(negate(x), radix);
  if (isSmall(x)) return digitsOf(x, radix, null);
  const halfCount = bitLength(x) / (2 * vectorGet(LEAST_BITS_PER_DIGIT, radix)) + 1;
  return digitsOf(x, radix, new Unit(radix, assumeInt(halfCount, 1, 2 ** 30)));
});

const valueOfDigits = unspecialized((text: string, start: number, end: number, radix: number): JsBigInt => {
  if (end - start <= SMALL_DIGITS) {
    let value = 0;
    for (let index = start; index < end; index++) value = value * radix + digitIn(text, index);
    return small(assumeInt(value, 0, SMALL_LIMIT));
  }
  const middle = (start + end) >> 1;
  const count = assumeInt(end - middle, 0, 2 ** 30);
  const upper = valueOfDigits(text, start, middle, radix);
  const scaled = isPowerOfTwo(radix)
    ? timesTwoTo(upper, count * bitsPerDigit(radix))
    : multiply(upper, power(small(radix), small(count)));
  return add(scaled, valueOfDigits(text, middle, end, radix));
});

/** Null unless the text spells an integer. */
export const parse = unspecialized((source: string): JsBigInt | null => {
  const text = source.trim();
  if (text === "") return ZERO;
  const prefix = prefixRadix(text, 0);
  const radix = prefix === 0 ? 10 : prefix;
  const start = prefix === 0 ? signLength(text, 0) : 2;
  if (start === text.length || skipDigits(text, start, radix) < text.length) return null;
  const value = valueOfDigits(text, start, text.length, radix);
  return text[0] === "-" ? negate(value) : value;
});
