// Numeric kernels over typed arrays.

export enum Weighting {
  Flat,
  Triangular,
}

export interface Summary {
  count: number;
  mean: number;
  /** Absent if there are no samples. */
  range?: [low: number, high: number];
}

export function summarize(...samples: number[]): Summary {
  if (samples.length === 0) return { count: 0, mean: NaN };
  const sum = samples.reduce((total, sample) => total + sample, 0);
  return { count: samples.length, mean: sum / samples.length, range: [Math.min(...samples), Math.max(...samples)] };
}

/** A moving average over `radius` samples to either side. */
export function smooth(signal: Float64Array, radius: number, weighting = Weighting.Flat): Float64Array {
  const result = new Float64Array(signal.length);
  for (let center = 0; center < signal.length; center++) {
    let sum = 0;
    let weights = 0;
    for (let step = 0; step <= 2 * radius; step++) {
      const index = center + step - radius;
      if (index < 0 || index >= signal.length) continue;
      const weight = weighting === Weighting.Flat ? 1 : radius + 1 - Math.abs(step - radius);
      sum += weight * signal[index];
      weights += weight;
    }
    result[center] = sum / weights;
  }
  return result;
}

/** Works in place. */
export function scale(signal: Float64Array, factor: number): void {
  for (let index = 0; index < signal.length; index++) signal[index] *= factor;
}

export function histogram(bytes: Uint8Array): Uint32Array {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  return counts;
}
