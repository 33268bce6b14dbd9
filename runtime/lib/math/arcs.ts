// The inverse trigonometric functions.

import { abs, sqrt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { hasSign, head, magnitude, withSignOf } from "./bits.ts";
import { HALF_PI, HALF_PI_TAIL, PI, QUARTER_PI } from "./series.ts";

const TINY = 2 ** -27;

/** asin(x) / x - 1, where `z` is x^2 and at most 1/4. */
function arcsineExcess(z: number): number {
  const aboveRest = -0.04005553450067941 + z * (7.915349942898145e-4 + z * 3.479331075960212e-5);
  const above = 0.16666666666666666 + z * (-0.3255658186224009 + z * (0.20121253213486293 + z * aboveRest));
  const belowRest = 2.0209457602335057 + z * (-0.6882839716054533 + z * 0.07703815055590194);
  return (z * above) / (1 + z * (-2.403394911734414 + z * belowRest));
}

/** What the head of `root` lacks of the true square root of `z`. */
const rootTail = (z: number, root: number): number => (z - head(root) * head(root)) / (root + head(root));

// From 1/2 on, both functions use acos(x) = 2 asin(sqrt((1 - x) / 2)).

export const asin = unspecialized((x: number): number => {
  const size = abs(x);
  if (size < TINY) return x;
  if (size < 0.5) return x + x * arcsineExcess(x * x);
  if (!(size <= 1)) return NaN;
  const z = (1 - size) * 0.5;
  const root = sqrt(z);
  const excess = root * arcsineExcess(z);
  if (magnitude(x) >= 0x3fef3333) return withSignOf(x, HALF_PI - (2 * (root + excess) - HALF_PI_TAIL));
  const small = 2 * excess - (HALF_PI_TAIL - 2 * rootTail(z, root));
  return withSignOf(x, QUARTER_PI - (small - (QUARTER_PI - 2 * head(root))));
});

export const acos = unspecialized((x: number): number => {
  const size = abs(x);
  if (size < 0.5) return HALF_PI - (x - (HALF_PI_TAIL - x * arcsineExcess(x * x)));
  if (!(size < 1)) return x === 1 ? 0 : x === -1 ? PI : NaN;
  const z = (1 - size) * 0.5;
  const root = sqrt(z);
  const excess = root * arcsineExcess(z);
  return x < 0 ? PI - 2 * (root + (excess - HALF_PI_TAIL)) : 2 * (head(root) + (excess + rootTail(z, root)));
});

/** The angle `high + low`, plus the arctangent of `t`, which is at most 7/16 in size. */
const addArctangent = unspecialized((high: number, low: number, t: number): number => {
  const z = t * t;
  const w = z * z;
  const evenRest = 0.06661073137387531 + w * (0.049768779946159324 + w * 0.016285820115365782);
  const even = 0.3333333333333293 + w * (0.14285714272503466 + w * (0.09090887133436507 + w * evenRest));
  const oddRest = -0.0769187620504483 + w * (-0.058335701337905735 + w * -0.036531572744216916);
  const odd = -0.19999999999876483 + w * (-0.11111110405462356 + w * oddRest);
  return high - (t * (z * even + w * odd) - low - t);
});

/** Starts from the nearest of 0, 1/2, 1, 3/2 and infinity, whose arctangents are known. */
function unsignedArctangent(x: number): number {
  if (x < 7 / 16) return addArctangent(0, 0, x);
  if (x < 11 / 16) return addArctangent(0.4636476090008061, 2.2698777452961687e-17, (2 * x - 1) / (2 + x));
  if (x < 19 / 16) return addArctangent(QUARTER_PI, HALF_PI_TAIL / 2, (x - 1) / (x + 1));
  if (x < 39 / 16) return addArctangent(0.982793723247329, 1.3903311031230998e-17, (x - 1.5) / (1 + 1.5 * x));
  return addArctangent(HALF_PI, HALF_PI_TAIL, -1 / x);
}

export const atan = unspecialized((x: number): number => withSignOf(x, unsignedArctangent(abs(x))));

export const atan2 = unspecialized((y: number, x: number): number => {
  if (x !== x || y !== y) return NaN;
  if (y === 0) return hasSign(x) ? withSignOf(y, PI) : y;
  const areInfinite = abs(x) === Infinity && abs(y) === Infinity;
  if (areInfinite) return withSignOf(y, x < 0 ? 3 * QUARTER_PI : QUARTER_PI);
  const isVertical = x === 0 || abs(y) === Infinity || (magnitude(y) - magnitude(x)) >> 20 > 60;
  if (isVertical) return withSignOf(y, HALF_PI);
  const angle = unsignedArctangent(abs(y / x));
  return withSignOf(y, x < 0 ? PI - (angle - 2 * HALF_PI_TAIL) : angle);
});
