// Between BigInts and text. Both directions split the digits in half until a part is a small value, so most of the
// work is a few long multiplications or divisions. In a radix that is a power of two those are shifts.

import { assumeInt, clz32, quotient } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { digitIn, prefixRadix, signLength, skipDigits } from "../number/parse.ts";
import { add, divide, multiply, negate, power, subtract } from "./arithmetic.ts";
import { overTwoTo, timesTwoTo, wrapUnsigned } from "./bits.ts";
import { bitLength, isNegative, isSmall, type JsBigInt, small, SMALL_LIMIT, ZERO } from "./value.ts";

/** So many digits are a small value in any radix that can be parsed. */
const SMALL_DIGITS = 13;

/** Rounded up. */
const bitsPerDigit = (radix: number): number => 32 - clz32(radix - 1);
const isPowerOfTwo = (radix: number): boolean => (radix & (radix - 1)) === 0;

const digitsOf = unspecialized((x: JsBigInt, radix: number): string => {
  if (isSmall(x)) return assumeInt(x.$head, 0, SMALL_LIMIT).toString(radix);
  const count = quotient(bitLength(x), 2 * bitsPerDigit(radix));
  if (isPowerOfTwo(radix)) {
    const bits = count * bitsPerDigit(radix);
    return digitsOf(overTwoTo(x, bits), radix) + digitsOf(wrapUnsigned(x, bits), radix).padStart(count, "0");
  }
  const unit = power(small(radix), small(count));
  const upper = divide(x, unit);
  return digitsOf(upper, radix) + digitsOf(subtract(x, multiply(upper, unit)), radix).padStart(count, "0");
});

export const toDigits = (x: JsBigInt, radix: number): string =>
  isNegative(x) ? "-" + digitsOf(negate(x), radix) : digitsOf(x, radix);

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
