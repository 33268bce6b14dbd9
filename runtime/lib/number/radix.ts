// Numbers as text in a radix other than ten. The standard leaves inexact digits open, so these are V8's.

import { abs, assumeInt, floor, isKnownInt, quotient } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { exponentOf, scale } from "../math/bits.ts";
import { remainder } from "./arithmetic.ts";
import { isFiniteNumber, nonFiniteText } from "./format.ts";
import { codeAt, DOT, LOWER_A, NINE, SCRATCH_SIZE, setCode, signedText, ZERO } from "./scratch.ts";

const SAFE_LIMIT = 2 ** 53;
/** Where the point of a number with a fraction goes. Such a number has at most 52 digits before it. */
const POINT = 64;

const digitCode = (digit: number): number => (digit < 10 ? ZERO + digit : LOWER_A - 10 + digit);

/** Writes a whole number so that it stops before `end`. Gives the position of its first digit. */
function putWhole(whole: number, radix: number, end: number): number {
  let position = end;
  let large = whole;
  if (large >= SAFE_LIMIT) {
    for (; large / radix >= SAFE_LIMIT; large /= radix) setCode(--position, ZERO);
    while (large >= SAFE_LIMIT) {
      const digit = remainder(large, radix);
      setCode(--position, digitCode(digit));
      large = (large - digit) / radix;
    }
  }
  let rest = assumeInt(large, 0, SAFE_LIMIT);
  do {
    setCode(--position, digitCode(rest % radix));
    rest = quotient(rest, radix);
  } while (rest > 0);
  return position;
}

/** Adds one to the last digit of the fraction. Gives its new end, which is POINT if the carry left it. */
function roundFractionUp(end: number, radix: number): number {
  let last = end - 1;
  while (last > POINT && codeAt(last) === digitCode(radix - 1)) last--;
  if (last === POINT) return POINT;
  setCode(last, codeAt(last) === NINE ? LOWER_A : codeAt(last) + 1);
  return last + 1;
}

/** Writes digits of the fraction of `size` until they tell it from its neighbours. Gives their end. */
function putFraction(size: number, radix: number): number {
  let rest = size - floor(size);
  let reach = size < 2 ** -1021 ? 2 ** -1074 : scale(1, exponentOf(size) - 53);
  let end = POINT;
  setCode(end++, DOT);
  do {
    rest *= radix;
    reach *= radix;
    const digit = assumeInt(rest, 0, 36);
    setCode(end++, digitCode(digit));
    rest -= digit;
    const isNearerAbove = rest > 0.5 || (rest === 0.5 && (digit & 1) !== 0);
    if (isNearerAbove && rest + reach > 1) return roundFractionUp(end, radix);
  } while (rest >= reach);
  return end;
}

const fractionToText = unspecialized((x: number, radix: number): string => {
  const size = abs(x);
  const end = putFraction(size, radix);
  return signedText(x < 0, putWhole(floor(size) + (end === POINT ? 1 : 0), radix, POINT), end);
});

/** `radix` is an integer from 2 to 36. */
export function radixText(x: number, radix: number): string {
  if (!isFiniteNumber(x)) return nonFiniteText(x);
  if (!isKnownInt(x) && floor(x) !== x) return fractionToText(x, radix);
  return signedText(x < 0, putWhole(abs(x), radix, SCRATCH_SIZE), SCRATCH_SIZE);
}
