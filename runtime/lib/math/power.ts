// The ** operator. The compiler also calls it, untranslated, to fold constants.
//
// x ** y is 2 ** (y * log2 x). An error in the logarithm is multiplied by y, so the logarithm and the product
// are each carried as a short head and a tail.

import { abs, assumeInt, floor, fromWords, highWord, sqrt } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { exponentOf, FRACTION_MASK, hasSign, head, isWhole, magnitude, scale, significandOf } from "./bits.ts";
import { expCorrection, LN2, LOG2_E } from "./series.ts";

const LOG2_E_HEAD = 1.4426950216293335;
const LOG2_E_TAIL = 1.9259629911266175e-8;
const SHORT_LN2_HEAD = 0.6931471824645996;
const SHORT_LN2_TAIL = -1.904654299957768e-9;
/** 2 / (3 ln 2). */
const FACTOR = 0.9617966939259756;
const FACTOR_HEAD = 0.9617967009544373;
const FACTOR_TAIL = -7.028461650952758e-9;
const LOG2_THREE_HALVES_HEAD = 0.5849624872207642;
const LOG2_THREE_HALVES_TAIL = 1.350039202129749e-8;
/** The fraction bits in the high words of sqrt(3/2) and sqrt(3). */
const ROOT_THREE_HALVES = 0x3988e;
const ROOT_THREE = 0xbb67a;

export function power(base: number, exponent: number): number {
  return exponent === 2 ? base * base : anyPower(base, exponent);
}

const anyPower = neverInline(
  unspecialized((base: number, exponent: number): number => {
    if (exponent === 0) return 1;
    if (base !== base || exponent !== exponent) return NaN;
    const size = abs(base);
    if (abs(exponent) === Infinity) return size === 1 ? NaN : extreme(size, exponent);
    if (!hasSign(base)) return unsignedPower(size, exponent);
    if (!isWhole(exponent)) return size === 0 || size === Infinity ? extreme(size, exponent) : NaN;
    const result = unsignedPower(size, exponent);
    return isWhole(exponent / 2) ? result : -result;
  }),
);

/** The result when it is known to be out of range, one way or the other. */
const extreme = (base: number, exponent: number): number => (base > 1 === exponent > 0 ? Infinity : 0);

const unsignedPower = unspecialized((base: number, exponent: number): number => {
  if (exponent === 1 || base === 1) return base;
  if (exponent === -1) return 1 / base;
  if (exponent === 0.5) return sqrt(base);
  if (base === 0 || base === Infinity) return extreme(base, exponent);
  if (exponent > 0 && exponent < 53 && isWhole(exponent) && isWhole(base)) {
    const product = repeatedProduct(base, exponent | 0);
    if (product < 2 ** 53) return product;
  }
  return magnitude(exponent) > 0x41e00000 ? hugePower(base, exponent) : ordinaryPower(base, exponent);
});

function repeatedProduct(base: number, count: number): number {
  let product = 1;
  for (let factor = base, rest = count; rest !== 0; rest >>= 1, factor *= factor) {
    if ((rest & 1) !== 0) product *= factor;
  }
  return product;
}

/** With an exponent beyond 2^31, only a base very near 1 stays in range, and its logarithm needs few terms. */
function hugePower(base: number, exponent: number): number {
  const t = base - 1;
  if (abs(t) > 2 ** -20) return extreme(base, exponent);
  const u = LOG2_E_HEAD * t;
  const v = t * LOG2_E_TAIL - t * t * (0.5 - t * (1 / 3 - t * 0.25)) * LOG2_E;
  const logHead = head(u + v);
  return exp2OfProduct(exponent, logHead, v - (logHead - u));
}

function ordinaryPower(base: number, exponent: number): number {
  // base = 2^twos * m, with m near a centre of 1 or 1.5.
  let twos = exponentOf(base);
  let m = significandOf(base);
  const fraction = highWord(m) & FRACTION_MASK;
  const isMiddle = fraction > ROOT_THREE_HALVES && fraction < ROOT_THREE;
  if (fraction >= ROOT_THREE) {
    twos++;
    m /= 2;
  }
  const centre = isMiddle ? 1.5 : 1;

  // s = (m - centre) / (m + centre), so that ln(m / centre) = 2/3 * s * (3 + s^2 + ...).
  const difference = m - centre;
  const inverse = 1 / (m + centre);
  const s = difference * inverse;
  const sHead = head(s);
  const sumHead = fromWords(((highWord(m) >> 1) | 0x20000000) + (isMiddle ? 0xc0000 : 0x80000), 0);
  const sTail = inverse * (difference - sHead * sumHead - sHead * (m - (sumHead - centre)));

  const rest = higherLogTerms(s * s) + sTail * (sHead + s);
  const seriesHead = head(3 + sHead * sHead + rest);
  const seriesTail = rest - (seriesHead - 3 - sHead * sHead);
  const u = sHead * seriesHead;
  const v = sTail * seriesHead + seriesTail * s;
  const productHead = head(u + v);

  const centreHead = isMiddle ? LOG2_THREE_HALVES_HEAD : 0;
  const high = FACTOR_HEAD * productHead;
  const low = FACTOR_TAIL * productHead + (v - (productHead - u)) * FACTOR + (isMiddle ? LOG2_THREE_HALVES_TAIL : 0);
  const logHead = head(high + low + centreHead + twos);
  return exp2OfProduct(exponent, logHead, low - (logHead - twos - centreHead - high));
}

function higherLogTerms(z: number): number {
  const rest = 0.272728123808534 + z * (0.23066074577556175 + z * 0.20697501780033842);
  return z * z * (0.5999999999999946 + z * (0.4285714285785502 + z * (0.33333332981837743 + z * rest)));
}

/** 2 ** (y * (logHead + logTail)). */
function exp2OfProduct(y: number, logHead: number, logTail: number): number {
  const yHead = head(y);
  const low = (y - yHead) * logHead + y * logTail;
  const high = yHead * logHead;
  const sum = low + high;
  if (sum > 1025) return Infinity;
  if (sum < -1076) return 0;

  const size = magnitude(sum) > 0x3fe00000 ? floor(abs(sum) + 0.5) : 0;
  const twos = assumeInt(sum < 0 ? -size : size, -1076, 1025);
  const fractionHead = head(low + (high - twos));
  const u = fractionHead * SHORT_LN2_HEAD;
  const v = (low - (fractionHead - (high - twos))) * LN2 + fractionHead * SHORT_LN2_TAIL;
  const r = u + v;
  const lost = v - (r - u);
  const c = expCorrection(r);
  // V8 subtracts the term for `lost` inside the divisor, where fdlibm subtracts it from the quotient.
  return scale(1 - ((r * c) / (c - 2 - (lost + r * lost)) - r), twos);
}
