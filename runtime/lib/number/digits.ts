// Finds the decimal digits of a finite double that is not negative, and leaves them in decimal.ts.
//
// Numbers of everyday size are multiplied by a power of ten, and the product is kept exactly as two doubles.
// The rest, and any case too close to call that way, go through long division (Steele and White).

import { abs, assumeInt, floor, lowWord } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { exponentOf, scale, significandOf, SMALLEST_NORMAL, twoTo } from "../math/bits.ts";
import { adoptDigits, appendDigit, clearDigits, pointPosition, roundUp } from "./decimal.ts";
import { BILLION, putBillions, putWideDigits } from "./integers.ts";
import { Natural } from "./natural.ts";
import { estimatePoint, MAX_EXACT_TENS, productError, tenTo } from "./tens.ts";

/** Far more than the rounding error of a distance in `findShortestQuickly`. */
const DOUBT = 1e-9;

/** The power of two that the last bit of `x` stands for. */
const lastBitOf = (x: number): number => (x < SMALLEST_NORMAL ? -1074 : exponentOf(x) - 52);
/** Whether the double below `x` is only half as far away as the one above. */
const hasNarrowGapBelow = (x: number): boolean => x > SMALLEST_NORMAL && significandOf(x) === 1;

/** The digits of a positive double that are still to come, as a fraction below 1. Making one clears the digits. */
class Expansion {
  readonly rest: Natural;
  readonly whole = new Natural(4);

  constructor(x: number) {
    const twos = lastBitOf(x);
    const point = estimatePoint(x);
    this.rest = new Natural(scale(x, 0 - twos));
    this.rest.scale(twos > 0 ? twos + 2 : 2, 0 - point);
    this.whole.scale(0 - twos, point);
    const isShort = this.rest.compare(this.whole) >= 0;
    if (isShort) this.whole.multiplyAdd(10, 0);
    clearDigits(isShort ? point + 1 : point);
  }

  appendNext(): number {
    this.rest.multiplyAdd(10, 0);
    const digit = this.rest.takeQuotient(this.whole);
    appendDigit(digit);
    return digit;
  }

  compareWithHalf(): number {
    return this.rest.compareSum(this.rest, 1, this.whole);
  }

  /** Halves go up. */
  appendRounded(count: number): void {
    for (let index = 0; index < count; index++) this.appendNext();
    if (count >= 0 && this.compareWithHalf() >= 0) roundUp();
  }
}

/** The fewest digits that read back as `x`, and of those the closest. */
export const findShortest = unspecialized((x: number): void => {
  if (x === 0) clearDigits(1);
  else if (!findShortestQuickly(x)) findShortestExactly(x);
});

/** Scales `x` to 17 digits, where it stands for fewer than 23 integers, and picks the roundest of those. */
function findShortestQuickly(x: number): boolean {
  let tens = 16 - estimatePoint(x);
  if (tens < 0 || tens >= MAX_EXACT_TENS) return false;
  if (x * tenTo(tens) < 1e16) tens++;
  const factor = tenTo(tens);
  const scaled = x * factor;
  const error = productError(x, factor);
  const billions = floor(scaled / BILLION);
  const units = scaled - billions * BILLION;
  const reach = twoTo(exponentOf(x) - 53) * factor;
  const safeReach = hasNarrowGapBelow(x) ? reach / 2 : reach;

  for (let unit = 100; unit >= 1; unit /= 10) {
    const nearest = floor((units + error) / unit + 0.5) * unit;
    const distance = abs(nearest - units - error);
    if (distance > reach + DOUBT) continue;
    if (distance > safeReach - DOUBT || distance > unit / 2 - DOUBT) return false;
    adoptDigits(putBillions(assumeInt(billions, 0, BILLION), assumeInt(nearest, -BILLION, 2 * BILLION)), tens);
    return true;
  }
  return false;
}

const findShortestExactly = neverInline((x: number): void => {
  const expansion = new Expansion(x);
  const isNarrow = hasNarrowGapBelow(x);
  // Half the gap to the double below, on the scale of the expansion.
  const reach = new Natural(isNarrow ? 1 : 2);
  reach.scale(lastBitOf(x), 0 - estimatePoint(x));
  // A decimal halfway between two doubles reads back as the even one.
  const strictness = lowWord(x) & 1;
  for (;;) {
    const digit = expansion.appendNext();
    reach.multiplyAdd(10, 0);
    const mayStop = reach.compare(expansion.rest) >= strictness;
    const mayRoundUp = expansion.rest.compareSum(reach, isNarrow ? 2 : 1, expansion.whole) >= strictness;
    if (mayRoundUp && (!mayStop || expansion.compareWithHalf() + (digit & 1) > 0)) roundUp();
    if (mayStop || mayRoundUp) return;
  }
});

/** Rounds to `count` significant digits. */
export const findSignificant = unspecialized((x: number, count: number): void => {
  if (x === 0) clearDigits(1);
  else new Expansion(x).appendRounded(count);
});

/** Rounds to `decimals` digits after the point. */
export const findFixed = unspecialized((x: number, decimals: number): void => {
  if (x === 0) {
    clearDigits(1);
  } else if (decimals <= MAX_EXACT_TENS && x * tenTo(decimals) < 2 ** 52) {
    const scaled = x * tenTo(decimals);
    const fraction = scaled - floor(scaled);
    const goesUp = fraction === 0.5 ? productError(x, tenTo(decimals)) >= 0 : fraction > 0.5;
    adoptDigits(putWideDigits(assumeInt(scaled, 0, 2 ** 52) + (goesUp ? 1 : 0)), decimals);
  } else {
    const expansion = new Expansion(x);
    expansion.appendRounded(pointPosition() + decimals);
  }
});
