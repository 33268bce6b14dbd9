// Operations on numbers. Unless stated, an operand must be a number and nothing else.

const bits = new DataView(new ArrayBuffer(8));

// An integer operand gives an integer, and any other a float.
export const floor = (x: number): number => Math.floor(x);
export const ceil = (x: number): number => Math.ceil(x);
export const trunc = (x: number): number => Math.trunc(x);
export const abs = (x: number): number => Math.abs(x);

export const sqrt = (x: number): number => Math.sqrt(x);
export const fround = (x: number): number => Math.fround(x);
/** Operands are integers. */
export const imul = (a: number, b: number): number => Math.imul(a, b);
export const clz32 = (x: number): number => Math.clz32(x);
/** The truncated quotient of two integers, as an integer. The divisor is not zero. */
export const quotient = (a: number, b: number): number => (a - (a % b)) / b + 0;

/** The upper half of a double's bits, as a signed integer. */
export function highWord(x: number): number {
  bits.setFloat64(0, x);
  return bits.getInt32(0);
}

/** The lower half, also signed. */
export function lowWord(x: number): number {
  bits.setFloat64(0, x);
  return bits.getInt32(4);
}

/** Operands are integers, and must not spell a NaN. */
export function fromWords(high: number, low: number): number {
  bits.setInt32(0, high);
  bits.setInt32(4, low);
  return bits.getFloat64(0);
}

/**
 * Truncates `x` and tells the annotator that the result is an integer between two constants, at most
 * 2^62 in magnitude. Nothing checks it once translated.
 */
export function assumeInt(x: number, low: number, high: number): number {
  const integer = Math.trunc(x) + 0;
  if (!(integer >= low && integer <= high)) throw new RangeError(`${x} is not between ${low} and ${high}`);
  return integer;
}

/** Whether the annotator knows every number in `x` to be an integer. A constant, so the other branch costs nothing. */
export const isKnownInt = (_x: unknown): boolean => false;

/**
 * Whether `index`, which may be any value, is an integer from 0 up to but not including the integer
 * `length`. One comparison for integers. Where it holds, `index` is narrowed to an integer.
 */
export const inBounds = (index: unknown, length: number): boolean =>
  Number.isInteger(index) && (index as number) >= 0 && (index as number) < length;
