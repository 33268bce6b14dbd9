// Printing integers. This is all of number printing that a program without floats reaches.

import { WIDE_LIMIT } from "../../gc/layout.ts";
import { abs, assumeInt, highWord, lowWord, quotient } from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";
import { SCRATCH_SIZE, setCode, signedText, ZERO } from "./scratch.ts";

export const MAX_INT32 = 2 ** 31 - 1;
export const BILLION = 1e9;

/**
 * Writes the digits of a 32-bit integer so that they stop before `end`, with zeros in front to fill `width`.
 * Gives the position of the first.
 */
export function putDigits(value: number, end: number, width: number): number {
  let rest = assumeInt(value, -MAX_INT32 - 1, MAX_INT32);
  let position = end;
  do {
    const next = quotient(rest, 10);
    position = assumeInt(position - 1, 0, SCRATCH_SIZE);
    setCode(position, ZERO + abs(rest - next * 10));
    rest = next;
  } while (rest !== 0 || end - position < width);
  return position;
}

/** Writes `billions * BILLION + units` at the end of the buffer. `units` may stray by a billion either way. */
export function putBillions(billions: number, units: number): number {
  const carry = units < 0 ? -1 : units >= BILLION ? 1 : 0;
  const upper = assumeInt(billions + carry, 0, 2 ** 33);
  const lower = assumeInt(units - carry * BILLION, 0, BILLION);
  if (upper === 0) return putDigits(lower, SCRATCH_SIZE, 1);
  const middle = putDigits(lower, SCRATCH_SIZE, 9);
  const top = assumeInt(quotient(upper, BILLION), 0, 9);
  const start = putDigits(assumeInt(upper % BILLION, 0, BILLION), middle, top === 0 ? 1 : 9);
  return top === 0 ? start : putDigits(top, start, 1);
}

/** Writes an integer from 0 to 2^62 at the end of the buffer, with the digits that JavaScript prints for it. */
export const putWideDigits = neverInline((value: number): number => {
  const size = assumeInt(value, 0, WIDE_LIMIT);
  const units = assumeInt(size % BILLION, 0, BILLION);
  return putBillions(quotient(size, BILLION), size > 2 ** 53 ? roundestNeighbour(size, units) : units);
});

/**
 * Beyond 2^53 a double stands for several integers, and prints as the one that ends in most zeros. Gives
 * the last digits of that one, from those of `size`. The narrower gap below a power of two changes no result here.
 */
function roundestNeighbour(size: number, units: number): number {
  const halfGap = 1 << ((highWord(size) >> 20) - 1023 - 53);
  // An integer halfway between two doubles belongs to the even one.
  const reach = halfGap - (lowWord(size) & 1);
  for (let unit = 10000; unit > 1; unit = quotient(unit, 10)) {
    const down = units % unit;
    const step = down + down < unit ? 0 - down : unit - down;
    if (abs(step) <= reach) return units + step;
  }
  return units;
}

export function integerToText(x: number): string {
  if (x >= -MAX_INT32 - 1 && x <= MAX_INT32) return signedText(x < 0, putDigits(x, SCRATCH_SIZE, 1), SCRATCH_SIZE);
  return signedText(x < 0, putWideDigits(abs(x)), SCRATCH_SIZE);
}
