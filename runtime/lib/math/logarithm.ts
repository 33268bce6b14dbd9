// The logarithms. Each writes its argument as 2^k * (1 + f), with 1 + f between sqrt(1/2) and sqrt(2), and
// finds ln(1 + f) from a series in s = f / (2 + f).

import { highWord } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { exponentOf, FRACTION_MASK, head, magnitude, significandOf } from "./bits.ts";
import { LN2_HEAD, LN2_TAIL } from "./series.ts";

// The coefficients of the even powers of s.
const S2 = 0.6666666666666735;
const S4 = 0.3999999999940942;
const S6 = 0.2857142874366239;
const S8 = 0.22222198432149784;
const S10 = 0.1818357216161805;
const S12 = 0.15313837699209373;
const S14 = 0.14798198605116586;

const LOG2_E_HEAD = 1.4426950407214463;
const LOG2_E_TAIL = 1.6751713164886512e-10;
const LOG10_E = 0.4342944819032518;
const LOG10_2_HEAD = 0.30102999566361177;
const LOG10_2_TAIL = 3.694239077158931e-13;
/** The fraction bits in the high word of a number just below sqrt(2), and of sqrt(2) itself. */
const NEAR_ROOT_TWO = 0x6a09c;
const ROOT_TWO = 0x6a09e;

const isOrdinary = (x: number): boolean => x > 0 && x < Infinity;
const logOfExtreme = (x: number): number => (x === 0 ? -Infinity : x < 0 ? NaN : x);
const fractionBits = (x: number): number => highWord(x) & FRACTION_MASK;

function series(s: number): number {
  const z = s * s;
  const w = z * z;
  return z * (S2 + w * (S6 + w * (S10 + w * S14))) + w * (S4 + w * (S8 + w * S12));
}

export const log = unspecialized((x: number): number => {
  if (!isOrdinary(x)) return logOfExtreme(x);
  const m = significandOf(x);
  const bits = fractionBits(m);
  const k = exponentOf(x) + (bits < NEAR_ROOT_TWO ? 0 : 1);
  const f = (bits < NEAR_ROOT_TWO ? m : m / 2) - 1;
  const tail = k * LN2_TAIL;
  if (bits === 0 || bits >= FRACTION_MASK - 1) return k * LN2_HEAD - (f * f * (0.5 - (1 / 3) * f) - tail - f);
  const s = f / (2 + f);
  const terms = series(s);
  if (bits < 0x6147a || bits > 0x6b851) return k * LN2_HEAD - (s * (f - terms) - tail - f);
  const halfSquare = 0.5 * f * f;
  return k * LN2_HEAD - (halfSquare - (s * (halfSquare + terms) + tail) - f);
});

export const log2 = unspecialized((x: number): number => {
  if (!isOrdinary(x)) return logOfExtreme(x);
  const m = significandOf(x);
  const isLow = fractionBits(m) < NEAR_ROOT_TWO;
  const k = exponentOf(x) + (isLow ? 0 : 1);
  const f = (isLow ? m : m / 2) - 1;
  const s = f / (2 + f);
  const halfSquare = 0.5 * f * f;
  const lnHead = head(f - halfSquare);
  const lnTail = f - lnHead - halfSquare + s * (halfSquare + series(s));
  const high = lnHead * LOG2_E_HEAD;
  const low = (lnTail + lnHead) * LOG2_E_TAIL + lnTail * LOG2_E_HEAD;
  const sum = k + high;
  return low + (k - sum + high) + sum;
});

export const log10 = unspecialized((x: number): number => {
  if (!isOrdinary(x)) return logOfExtreme(x);
  // Both parts get the same sign, so that they cannot cancel.
  const k = exponentOf(x) + (x < 1 ? 1 : 0);
  const m = significandOf(x) * (x < 1 ? 0.5 : 1);
  return k * LOG10_2_TAIL + LOG10_E * log(m) + k * LOG10_2_HEAD;
});

export const log1p = unspecialized((x: number): number => {
  if (!isOrdinary(1 + x)) return logOfExtreme(1 + x);
  const size = magnitude(x);
  if (size < 0x3e200000) return x - x * x * 0.5;
  if (x > 0 ? size < 0x3fda827a : size <= 0x3fd2bec4) return reducedLog1p(0, x, 0);

  const isHuge = x >= 2 ** 53;
  const sum = isHuge ? x : 1 + x;
  const lost = isHuge ? 0 : (sum >= 2 ? 1 - (sum - x) : x - (sum - 1)) / sum;
  const m = significandOf(sum);
  const bits = fractionBits(m);
  const k = exponentOf(sum) + (bits < ROOT_TWO ? 0 : 1);
  const f = (bits < ROOT_TWO ? m : m / 2) - 1;
  const tail = k * LN2_TAIL + lost;
  if (bits !== 0 && bits < FRACTION_MASK - 2) return reducedLog1p(k, f, tail);
  return k * LN2_HEAD - (0.5 * f * f * (1 - (2 / 3) * f) - tail - f);
});

const reducedLog1p = unspecialized((k: number, f: number, tail: number): number => {
  const halfSquare = 0.5 * f * f;
  const s = f / (2 + f);
  const z = s * s;
  const terms = z * (S2 + z * (S4 + z * (S6 + z * (S8 + z * (S10 + z * (S12 + z * S14))))));
  return k * LN2_HEAD - (halfSquare - (s * (halfSquare + terms) + tail) - f);
});
