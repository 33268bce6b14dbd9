// exp and expm1. Both write x as k ln 2 + r, with |r| at most ln(2) / 2.

import { assumeInt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { magnitude, scale, twoTo } from "./bits.ts";
import { expCorrection, LN2_HEAD, LN2_TAIL, LOG2_E } from "./series.ts";

const E = Math.E;
const OVERFLOW = 709.782712893384;
const UNDERFLOW = -745.1332191019411;
/** The high words of ln(2) / 2 and of three times that. */
export const HALF_LN2 = 0x3fd62e42;
const THREE_HALVES_LN2 = 0x3ff0a2b2;

function nearestMultipleOfLn2(x: number): number {
  if (magnitude(x) <= HALF_LN2) return 0;
  if (magnitude(x) < THREE_HALVES_LN2) return x < 0 ? -1 : 1;
  return assumeInt(LOG2_E * x + (x < 0 ? -0.5 : 0.5), -1076, 1025);
}

export const exp = unspecialized((x: number): number => {
  if (!(x <= OVERFLOW)) return x * Infinity;
  if (x < UNDERFLOW) return 0;
  if (x === 1) return E;
  if (magnitude(x) < 0x3e300000) return 1 + x;
  const k = nearestMultipleOfLn2(x);
  const high = x - k * LN2_HEAD;
  const low = k * LN2_TAIL;
  const r = high - low;
  const c = expCorrection(r);
  return scale(1 - (low - (r * c) / (2 - c) - high), k);
});

export const expm1 = unspecialized((x: number): number => {
  if (!(x <= OVERFLOW)) return x * Infinity;
  if (x < -39) return -1;
  if (magnitude(x) < 0x3c900000) return x;
  const k = nearestMultipleOfLn2(x);
  const high = x - k * LN2_HEAD;
  const low = k * LN2_TAIL;
  const r = high - low;
  const lost = high - r - low;

  const half = 0.5 * r;
  const z = r * half;
  const rest = -7.93650757867488e-5 + z * (4.008217827329362e-6 + z * -2.0109921818362437e-7);
  const series = 1 + z * (-0.03333333333333313 + z * (0.0015873015872548146 + z * rest));
  const t = 3 - series * half;
  const ratio = z * ((series - t) / (6 - r * t));
  return k === 0 ? r - (r * ratio - z) : scaleLessOne(k, r, r * (ratio - lost) - lost - z);
});

/** 2^k * (1 + r - excess) - 1, summed in whichever order loses least for this `k`. */
function scaleLessOne(k: number, r: number, excess: number): number {
  if (k === -1) return 0.5 * (r - excess) - 0.5;
  if (k === 1) return r < -0.25 ? -2 * (excess - (r + 0.5)) : 1 + 2 * (r - excess);
  if (k < 0 || k > 56) return scale(1 - (excess - r), k) - 1;
  const unit = twoTo(0 - k);
  return (k < 20 ? 1 - unit - (excess - r) : r - (excess + unit) + 1) * twoTo(k);
}
