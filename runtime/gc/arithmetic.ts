// Math.min and Math.max would bring the library's versions, and their floats, into the collector.

/** One of the two must fit in 32 bits, and neither is negative. */
export const lesser = (a: number, b: number): number => (a < b ? a : b) >>> 0;
/** Both are unsigned 32-bit integers. */
export const greater = (a: number, b: number): number => (a > b ? a : b) >>> 0;
