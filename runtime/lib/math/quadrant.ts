// Reduces an angle to whole quarter turns and a remainder of at most pi/4.
//
// The remainder can be 2^61 times smaller than a quarter turn, so pi is needed to far more than one double.
// Moderate angles subtract it in 33-bit pieces, whose multiples are exact (Cody and Waite). Larger ones are
// multiplied by just those digits of 2/pi that affect the product modulo 4 (Payne and Hanek).

import { assumeInt, floor, newVector, quotient, Vector, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { exponentOf, head, magnitude, twoTo } from "./bits.ts";
import { HALF_PI, HALF_PI_TAIL } from "./series.ts";

/** The remainder of the last reduction, as a sum of two doubles. */
export const reduced = { high: 0.5, low: 0.5 };

const TWO_OVER_PI = 0.6366197723675814;
// Each piece of pi/2, and what is left of pi/2 after it.
const FIRST_PIECE = 1.5707963267341256;
const AFTER_FIRST = 6.077100506506192e-11;
const SECOND_PIECE = 6.077100506303966e-11;
const AFTER_SECOND = 2.0222662487959506e-21;
const THIRD_PIECE = 2.0222662487111665e-21;
const AFTER_THIRD = 8.4784276603689e-32;
/** The high word of 2^20 quarter turns. */
const MODERATE = 0x413921fb;

const DIGIT_BITS = 24;
const BASE = 2 ** DIGIT_BITS;
/** How many digits of the product are kept after the point. */
const PLACES = 8;
const TWO_OVER_PI_DIGITS = new Vector([
  0xa2f983, 0x6e4e44, 0x1529fc, 0x2757d1, 0xf534dd, 0xc0db62, 0x95993c, 0x439041, 0xfe5163, 0xabdebb, 0xc561b7,
  0x246e3a, 0x424dd2, 0xe00649, 0x2eea09, 0xd1921c, 0xfe1deb, 0x1cb129, 0xa73ee8, 0x8235f5, 0x2ebb44, 0x84e99c,
  0x7026b4, 0x5f7e41, 0x3991d6, 0x398353, 0x39f49c, 0x845f8b, 0xbdf928, 0x3b1ff8, 0x97ffde, 0x05980f, 0xef2f11,
  0x8b5a0a, 0x6d1f6d, 0x367ecf, 0x27cb09, 0xb74f46, 0x3f669e, 0x5fea2d, 0x7527ba, 0xc7ebe5, 0xf17b3d, 0x0739f7,
  0x8a5292, 0xea6bfb, 0x5fb11f, 0x8d5d08, 0x560330, 0x46fc7b,
]);
const SHORT_HALF_PI = head(HALF_PI);
const AFTER_SHORT = HALF_PI - SHORT_HALF_PI + HALF_PI_TAIL;

function setReduced(large: number, small: number): void {
  const high = large + small;
  reduced.high = high;
  reduced.low = large - high + small;
}

/** Sets `reduced` and gives the quarter turns modulo 4. The angle is finite and positive. */
export const reduce = unspecialized((angle: number): number => {
  const size = magnitude(angle);
  if (size > MODERATE) return reduceLarge(angle);
  const turns = assumeInt(angle * TWO_OVER_PI + 0.5, 0, 2 ** 21);
  let rest = angle - turns * FIRST_PIECE;
  let excess = turns * AFTER_FIRST;
  const mayCancel = turns >= 32 || size === magnitude(turns * HALF_PI);
  for (let round = 0; mayCancel && round < 2; round++) {
    const cancelledBits = (size >> 20) - (magnitude(rest - excess) >> 20);
    if (cancelledBits <= (round === 0 ? 16 : 49)) break;
    const piece = turns * (round === 0 ? SECOND_PIECE : THIRD_PIECE);
    const next = rest - piece;
    excess = turns * (round === 0 ? AFTER_SECOND : AFTER_THIRD) - (rest - next - piece);
    rest = next;
  }
  setReduced(rest, -excess);
  return turns & 3;
});

/** One column of the long multiplication: the digits of `scaled` against those of 2/pi from `last` backwards. */
function column(scaled: number, last: number): number {
  let sum = 0;
  for (let rest = scaled, index = last; rest !== 0 && index >= 0; index--) {
    const digit = floor(rest);
    sum += digit * vectorGet(TWO_OVER_PI_DIGITS, index);
    rest = (rest - digit) * BASE;
  }
  return sum;
}

const reduceLarge = neverInline((angle: number): number => {
  const shift = assumeInt(quotient(exponentOf(angle), DIGIT_BITS), 0, 42);
  const scaled = angle * twoTo(0 - shift * DIGIT_BITS);
  const digits = newVector<number>(PLACES + 1);
  let carry = 0;
  for (let place = PLACES; place >= 0; place--) {
    const sum = column(scaled, shift + place - 1) + carry;
    carry = floor(sum / BASE);
    vectorSet(digits, place, assumeInt(sum - carry * BASE, 0, BASE));
  }

  // Summing from the top keeps any cancellation exact.
  const roundsUp = vectorGet(digits, 1) >> (DIGIT_BITS - 1);
  let high = 0 - roundsUp;
  let low = 0;
  for (let place = 1; place <= PLACES; place++) {
    const term = vectorGet(digits, place) * twoTo(0 - place * DIGIT_BITS);
    const sum = high + term;
    low += high - sum + term;
    high = sum;
  }
  const leading = head(high);
  setReduced(leading * SHORT_HALF_PI, (high - leading + low) * HALF_PI + leading * AFTER_SHORT);
  return (vectorGet(digits, 0) + roundsUp) & 3;
});
