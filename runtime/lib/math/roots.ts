// cbrt and hypot.

import { abs, fromWords, highWord, lowWord, quotient, sqrt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { magnitude, SMALLEST_NORMAL, TWO_TO_54, withSignOf } from "./bits.ts";

/** Added to a third of a high word, this gives the high word of the cube root to 5 bits. */
const THIRD_BIAS = 715094163;

export const cbrt = unspecialized((x: number): number => {
  const size = abs(x);
  if (!(size > 0 && size < Infinity)) return x;
  if (size < SMALLEST_NORMAL) return cbrt(x * TWO_TO_54) * 2 ** -18;
  const guess = fromWords(quotient(magnitude(x), 3) + THIRD_BIAS, 0);
  const r = guess * guess * (guess / size);
  const low = 1.87595182427177 + r * (-1.8849797954337717 + r * 1.6214297201053545);
  const better = guess * (low + r * r * r * (-0.758397934778766 + r * 0.14599619288661245));

  // Rounded up to 23 bits, its square is exact, and one Halley step finishes.
  const bits = lowWord(better);
  const root = fromWords(highWord(better) + (bits >>> 31), (bits ^ (1 << 31)) & (3 << 30));
  const other = size / (root * root);
  return withSignOf(x, root + root * ((other - root) / (root + root + other)));
});

// Like V8, both scale by the largest size, so that no square overflows.

export const hypotOfTwo = unspecialized((x: number, y: number): number => {
  if (abs(x) === Infinity || abs(y) === Infinity) return Infinity;
  if (x === 0 && y === 0) return 0;
  const largest = abs(x) > abs(y) ? abs(x) : abs(y);
  return sqrt((x / largest) * (x / largest) + (y / largest) * (y / largest)) * largest;
});

export function hypotOfMany(values: number[]): number {
  let largest = 0;
  for (const value of values) if (abs(value) > largest) largest = abs(value);
  if (largest === Infinity) return Infinity;
  let sum = 0;
  let lost = 0;
  for (const value of values) {
    const scaled = largest === 0 ? value : value / largest;
    const term = scaled * scaled - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sqrt(sum) * largest;
}
