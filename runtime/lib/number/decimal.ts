// The digits of the number being printed, and the two ways to lay them out. The digits sit at the end of the
// scratch buffer, and the text is built at its start.

import { abs, assumeInt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { putDigits } from "./integers.ts";
import { codeAt, DOT, LOWER_E, MINUS, NINE, PLUS, SCRATCH_SIZE, setCode, signedText, ZERO } from "./scratch.ts";

/** Leaves room for the 121 digits of the longest `toFixed`. */
const APPEND_START = SCRATCH_SIZE - 128;
/** Leaves room for a sign. */
const TEXT_START = 1;

// The number is 0.DIGITS * 10^point.
let start = 0;
let count = 0;
let point = 0;

export const digitCount = (): number => count;
export const pointPosition = (): number => point;

function setDigits(first: number, length: number, pointAfter: number): void {
  start = assumeInt(first, 0, SCRATCH_SIZE);
  count = assumeInt(length, 0, SCRATCH_SIZE);
  point = assumeInt(pointAfter, -400, 400);
}

/** Starts again with no digits, which is zero. */
export const clearDigits = (pointAfter: number): void => setDigits(APPEND_START, 0, pointAfter);

export function appendDigit(digit: number): void {
  setCode(start + count, ZERO + digit);
  setDigits(start, count + 1, point);
}

/** Takes the integer that is written from `first` to the end of the buffer, divided by 10^tens. */
export function adoptDigits(first: number, tens: number): void {
  let end = SCRATCH_SIZE;
  while (end > first && codeAt(end - 1) === ZERO) end--;
  setDigits(first, end - first, SCRATCH_SIZE - first - tens);
}

/** Adds one to the last digit. */
export function roundUp(): void {
  let kept = count;
  while (kept > 0 && codeAt(start + kept - 1) === NINE) kept--;
  if (kept === 0) {
    clearDigits(point + 1);
    appendDigit(1);
  } else {
    setCode(start + kept - 1, codeAt(start + kept - 1) + 1);
    setDigits(start, kept, point);
  }
}

/** Writes the digits from index `first` up to `last`, with a dot before index `dot`. Gives the end of the text. */
const layOut = unspecialized((first: number, dot: number, last: number): number => {
  let position = TEXT_START;
  for (let index = first; index < last; index++) {
    if (index === dot) setCode(position++, DOT);
    setCode(position++, index >= 0 && index < count ? codeAt(start + index) : ZERO);
  }
  return assumeInt(position, 0, SCRATCH_SIZE);
});

export function fixedText(isNegative: boolean, decimals: number): string {
  return signedText(isNegative, TEXT_START, layOut(point > 0 ? 0 : point - 1, point, point + decimals));
}

export function exponentialText(isNegative: boolean, decimals: number): string {
  const mark = layOut(0, 1, 1 + decimals);
  const size = abs(point - 1);
  const end = mark + (size < 10 ? 3 : size < 100 ? 4 : 5);
  setCode(mark, LOWER_E);
  setCode(mark + 1, point > 0 ? PLUS : MINUS);
  putDigits(size, end, 1);
  return signedText(isNegative, TEXT_START, end);
}
