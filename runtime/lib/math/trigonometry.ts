// sin, cos and tan. The functions named "small" take an angle of at most pi/4, as a sum of `x` and a tail.

import { abs, fromWords } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { head, magnitude } from "./bits.ts";
import { reduce, reduced } from "./quadrant.ts";
import { HALF_PI_TAIL, QUARTER_PI } from "./series.ts";

/** The high words of pi/4, of 2^-27 and of Infinity. */
const SMALL = 0x3fe921fb;
const TINY = 0x3e400000;
const NOT_FINITE = 0x7ff00000;
const SINE_CUBIC = -0.16666666666666632;

/** The terms of the sine from x^5 on, divided by x^5. `z` is x^2. */
function higherSineTerms(z: number): number {
  const rest = 2.7557313707070068e-6 + z * (-2.5050760253406863e-8 + z * 1.58969099521155e-10);
  return 0.00833333333332249 + z * (-1.984126982985795e-4 + z * rest);
}

function smallSine(x: number, tail: number): number {
  if (magnitude(x) < TINY) return x;
  const z = x * x;
  const cube = z * x;
  return x - (z * (0.5 * tail - cube * higherSineTerms(z)) - tail - cube * SINE_CUBIC);
}

const smallCosine = unspecialized((x: number, tail: number): number => {
  const size = magnitude(x);
  const z = x * x;
  const rest = -2.7557314351390663e-7 + z * (2.087572321298175e-9 + z * -1.1359647557788195e-11);
  const terms = z * (0.0416666666666666 + z * (-0.001388888888887411 + z * (2.480158728947673e-5 + z * rest)));
  // Taking about x/4 from both 1 and z/2 is exact, and leaves less to round.
  const shift = size < 0x3fd33333 ? 0 : size > 0x3fe90000 ? 0.28125 : fromWords(size - 0x200000, 0);
  return 1 - shift - (0.5 * z - shift - (z * terms - x * tail));
});

/** The sine of `reduced` plus this many quarter turns. */
function sineInQuadrant(turns: number): number {
  const value = (turns & 1) === 0 ? smallSine(reduced.high, reduced.low) : smallCosine(reduced.high, reduced.low);
  return (turns & 2) === 0 ? value : -value;
}

export const sin = unspecialized((x: number): number => {
  const size = magnitude(x);
  if (size < TINY) return x;
  if (size >= NOT_FINITE) return NaN;
  if (size > SMALL) return sineInQuadrant(reduce(abs(x)) + (x < 0 ? 2 : 0));
  const z = x * x;
  return x + z * x * (SINE_CUBIC + z * higherSineTerms(z));
});

export const cos = unspecialized((x: number): number => {
  const size = magnitude(x);
  if (size >= NOT_FINITE) return NaN;
  return size > SMALL ? sineInQuadrant(reduce(abs(x)) + 1) : smallCosine(x, 0);
});

/** tan(x + tail) - x. */
const tangentExcess = unspecialized((x: number, tail: number): number => {
  const z = x * x;
  const w = z * z;
  const cube = z * x;
  const oddRest = 5.880412408202641e-4 + w * (7.817944429395571e-5 + w * -1.8558637485527546e-5);
  const odd = 0.13333333333320124 + w * (0.021869488294859542 + w * (0.0035920791075913124 + w * oddRest));
  const evenRest = 2.464631348184699e-4 + w * (7.140724913826082e-5 + w * 2.590730518636337e-5);
  const even = 0.05396825397622605 + w * (0.0088632398235993 + w * (0.0014562094543252903 + w * evenRest));
  return tail + z * (cube * (odd + z * even) + tail) + 0.3333333333333341 * cube;
});

/** -1 / (x + tail), with one step of refinement. */
function negativeReciprocal(x: number, tail: number): number {
  const sumHead = head(x + tail);
  const estimate = -1 / (x + tail);
  const estimateHead = head(estimate);
  return estimateHead + estimate * (1 + estimateHead * sumHead + estimateHead * (tail - (sumHead - x)));
}

/** The tangent, a quarter turn further on if `isTurned`. */
const smallTangent = unspecialized((x: number, tail: number, isTurned: boolean): number => {
  if (magnitude(x) < 0x3fe59428) {
    const excess = magnitude(x) < 0x3e300000 ? tail : tangentExcess(x, tail);
    return isTurned ? negativeReciprocal(x, excess) : x + excess;
  }
  // The series is poor near pi/4, so start from there: tan(pi/4 - y) = (1 - tan y) / (1 + tan y).
  const sign = x < 0 ? -1 : 1;
  const y = QUARTER_PI - sign * x + (HALF_PI_TAIL / 2 - sign * tail);
  const excess = tangentExcess(y, 0);
  const tangent = y + excess;
  const one = isTurned ? -1 : 1;
  return sign * (one - 2 * (y - ((tangent * tangent) / (tangent + one) - excess)));
});

export const tan = unspecialized((x: number): number => {
  const size = magnitude(x);
  if (x === 0) return x;
  if (size >= NOT_FINITE) return NaN;
  if (size <= SMALL) return smallTangent(x, 0, false);
  const turns = reduce(abs(x));
  const value = smallTangent(reduced.high, reduced.low, (turns & 1) !== 0);
  return x < 0 ? -value : value;
});
