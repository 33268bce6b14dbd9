// Reading numbers from text, correctly rounded.
//
// Up to 20 digits are held exactly as the sum of two doubles, and scaled by an exact power of ten with about twice
// a double's precision. Otherwise, and when that is too close to call, the bits come from a long division.

import { abs, assumeInt } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { scale } from "../math/bits.ts";
import { Natural } from "./natural.ts";
import { DOT, LOWER_A, LOWER_E, MINUS, NINE, PLUS, ZERO } from "./scratch.ts";
import { MAX_EXACT_TENS, productError, tenTo } from "./tens.ts";

const SAFE_LIMIT = 2 ** 53;
/** One more digit still leaves it exact. */
const MAX_HEAD = 1e14;
const MAX_TAIL_WEIGHT = 1e5;
/** Far more than the relative error of `scaledPair`. */
const DOUBT = 2 ** -80;
const NOT_A_DIGIT = 36;
const LOWER_CASE_BIT = 0x20;
/** No point halfway between two doubles has this many significant digits. */
const MAX_DIGITS = 780;
/** More than the digits of any string could make up for. */
const MAX_EXPONENT = 1e9;
/** V8 reads an integer in groups of digits whose weight stays below this. */
const MAX_GROUP_WEIGHT = Math.floor(0xffffffff / 36);

/** 0 past the end. */
const codeIn = (text: string, index: number): number => text.charCodeAt(index) | 0;
export const signLength = (text: string, index: number): number =>
  codeIn(text, index) === PLUS || codeIn(text, index) === MINUS ? 1 : 0;
const applySign = (text: string, size: number): number => (codeIn(text, 0) === MINUS ? -size : size);

export function digitIn(text: string, index: number): number {
  const code = codeIn(text, index);
  if (code >= ZERO && code <= NINE) return code - ZERO;
  const letter = (code | LOWER_CASE_BIT) - LOWER_A;
  return letter >= 0 && letter < 26 ? letter + 10 : NOT_A_DIGIT;
}

/** The value of two hexadecimal digits, or -1. */
export function hexPairAt(text: string, index: number): number {
  const high = digitIn(text, index);
  const low = digitIn(text, index + 1);
  return high < 16 && low < 16 ? (high << 4) | low : -1;
}

export function skipDigits(text: string, start: number, radix: number): number {
  let index = start;
  while (digitIn(text, index) < radix) index++;
  return assumeInt(index, 0, 2 ** 30);
}

/** The radix that a prefix such as "0x" names, or 0. */
export function prefixRadix(text: string, index: number): number {
  if (codeIn(text, index) !== ZERO) return 0;
  const letter = codeIn(text, index + 1) | LOWER_CASE_BIT;
  return letter === 0x78 ? 16 : letter === 0x6f ? 8 : letter === 0x62 ? 2 : 0;
}

/** The double nearest to `value * 10^tens`. Uses `value` up. */
const nearestDouble = unspecialized((value: Natural, tens: number): number => {
  const divisor = new Natural(1);
  value.scale(0, tens);
  divisor.scale(0, 0 - tens);
  let twos = value.bitLength() - divisor.bitLength();
  value.scale(0 - twos, 0);
  divisor.scale(twos, 0);
  if (value.compare(divisor) < 0) {
    value.multiplyAdd(2, 0);
    twos--;
  }
  if (twos < -1075) return 0;

  const bitCount = twos < -1022 ? twos + 1075 : 53;
  let significand = 0;
  let bit = 0;
  for (let index = 0; index < bitCount; index++) {
    bit = value.takeQuotient(divisor);
    significand = significand * 2 + bit;
    value.multiplyAdd(2, 0);
  }
  const goesUp = value.compare(divisor) + bit > 0;
  return scale(goesUp ? significand + 1 : significand, assumeInt(twos - bitCount + 1, -1074, 1100));
});

/** The digits from `start` up to `end`, ignoring a dot among them, times 10^tens. They are not all zero. */
const exactDecimal = neverInline(
  unspecialized((text: string, start: number, end: number, tens: number): number => {
    const value = new Natural(0);
    let count = 0;
    let isInexact = false;
    for (let index = start; index < end; index++) {
      const digit = digitIn(text, index);
      if (digit === NOT_A_DIGIT || (digit === 0 && count === 0)) continue;
      if (++count <= MAX_DIGITS) value.multiplyAdd(10, digit);
      else if (digit !== 0) isInexact = true;
    }
    const point = count + tens;
    if (point > 309) return Infinity;
    if (point < -323) return 0;
    if (count <= MAX_DIGITS) return nearestDouble(value, tens);
    // One more digit stands for all that were dropped, which can only break a tie.
    value.multiplyAdd(10, isInexact ? 1 : 0);
    return nearestDouble(value, point - MAX_DIGITS - 1);
  }),
);

/** The double nearest to `(high + low) * 10^tens`, or NaN if that is too close to call. `low` is far the smaller. */
function scaledPair(high: number, low: number, tens: number): number {
  const factor = tenTo(abs(tens));
  const rough = tens < 0 ? high / factor : high * factor;
  const correction =
    tens < 0
      ? (high - rough * factor - productError(rough, factor) + low) / factor
      : productError(high, factor) + low * factor;
  const below = rough + (correction - rough * DOUBT);
  return below === rough + (correction + rough * DOUBT) ? below : NaN;
}

/** The digits from `start` up to `end`, ignoring a dot among them, times 10^tens. */
export const decimalValue = unspecialized((text: string, start: number, end: number, tens: number): number => {
  // They make `head * weight + tail`.
  let head = 0;
  let tail = 0;
  let weight = 1;
  for (let index = start; index < end; index++) {
    const code = codeIn(text, index);
    if (code === DOT) continue;
    if (head < MAX_HEAD) {
      head = head * 10 + (code - ZERO);
    } else {
      tail = tail * 10 + (code - ZERO);
      weight *= 10;
    }
  }
  if (head === 0) return 0;
  if (weight <= MAX_TAIL_WEIGHT && abs(tens) <= MAX_EXACT_TENS) {
    const value = scaledPair(head * weight, productError(head, weight) + tail, tens);
    if (value === value) return value;
  }
  return exactDecimal(text, start, end, tens);
});

/** The end of an exponent such as "e-7" at `start`, or `start` if there is none. */
function skipExponent(text: string, start: number): number {
  if ((codeIn(text, start) | LOWER_CASE_BIT) !== LOWER_E) return start;
  const first = start + 1 + signLength(text, start + 1);
  const end = skipDigits(text, first, 10);
  return end === first ? start : end;
}

export function exponentValue(text: string, start: number, end: number): number {
  if (start === end) return 0;
  const value = groupedValue(text, start + 1 + signLength(text, start + 1), end, 10);
  const size = value < MAX_EXPONENT ? assumeInt(value, 0, MAX_EXPONENT) : MAX_EXPONENT;
  return codeIn(text, start + 1) === MINUS ? 0 - size : size;
}

/** The decimal literal with which `text` starts, or NaN. */
function leadingDecimal(text: string, mustFillText: boolean): number {
  const start = signLength(text, 0);
  const wholeEnd = skipDigits(text, start, 10);
  const hasDot = codeIn(text, wholeEnd) === DOT;
  const digitsEnd = hasDot ? skipDigits(text, wholeEnd + 1, 10) : wholeEnd;
  const decimals = hasDot ? digitsEnd - wholeEnd - 1 : 0;
  if (wholeEnd === start && decimals === 0) {
    const isInfinity = text.startsWith("Infinity", start) && (!mustFillText || text.length === start + 8);
    return isInfinity ? applySign(text, Infinity) : NaN;
  }
  const end = skipExponent(text, digitsEnd);
  if (mustFillText && end !== text.length) return NaN;
  return applySign(text, decimalValue(text, start, digitsEnd, exponentValue(text, digitsEnd, end) - decimals));
}

/** Exact below 2^53. Beyond that it rounds where V8 does, for the radixes that the standard leaves open. */
const groupedValue = unspecialized((text: string, start: number, end: number, radix: number): number => {
  let value = 0;
  let index = start;
  while (codeIn(text, index) === ZERO) index++;
  while (index < end) {
    let group = 0;
    let weight = 1;
    for (; index < end && weight * radix <= MAX_GROUP_WEIGHT; index++) {
      group = assumeInt(group * radix + digitIn(text, index), 0, MAX_GROUP_WEIGHT);
      weight = assumeInt(weight * radix, 1, MAX_GROUP_WEIGHT);
    }
    value = value * weight + group;
  }
  return value;
});

const integerValue = unspecialized((text: string, start: number, end: number, radix: number): number => {
  if (start === end) return NaN;
  const estimate = groupedValue(text, start, end, radix);
  if (estimate < SAFE_LIMIT || (radix !== 10 && (radix & (radix - 1)) !== 0)) return estimate;
  const value = new Natural(0);
  for (let index = start; index < end; index++) {
    value.multiplyAdd(radix, digitIn(text, index));
    if (value.bitLength() > 1024) return Infinity;
  }
  return nearestDouble(value, 0);
});

/** `Number(source)`. */
export function textToNumber(source: string): number {
  const text = source.trim();
  if (text === "") return 0;
  const radix = prefixRadix(text, 0);
  if (radix === 0) return leadingDecimal(text, true);
  return skipDigits(text, 2, radix) === text.length ? integerValue(text, 2, text.length, radix) : NaN;
}

export const leadingFloat = (source: string): number => leadingDecimal(source.trim(), false);

/** `askedRadix` is a 32-bit integer, and 0 if the text is to decide. */
export function leadingInteger(source: string, askedRadix: number): number {
  if (askedRadix < 0 || askedRadix === 1 || askedRadix > 36) return NaN;
  const text = source.trim();
  const afterSign = signLength(text, 0);
  const isHex = (askedRadix === 0 || askedRadix === 16) && prefixRadix(text, afterSign) === 16;
  const radix = isHex ? 16 : askedRadix === 0 ? 10 : askedRadix;
  const start = isHex ? afterSign + 2 : afterSign;
  return applySign(text, integerValue(text, start, skipDigits(text, start, radix), radix));
}
