// Keeps `text = text.slice(n)` in a loop linear, as lexers need.
//
// Reading a suffix is slower than reading a copy, so one is made only of a string that was itself cut from the
// front of another. We recognize those by their length, which at worst makes a suffix where a copy would do.

import { newRope, stringLength, Vector, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, unspecialized } from "../../marks.ts";
import { isLowSurrogate } from "./codePoints.ts";
import { allowSuffixes, asPosition, backing, codeAt, isSuffix, section } from "./forms.ts";

const MIN_SUFFIX_LENGTH = 128;
const REMEMBERED = 32;

const recentLengths = new Vector(new Array<number>(REMEMBERED).fill(0));

const lastUnits = unspecialized(
  neverInline((text: string, count: number): string => {
    const length = stringLength(text);
    const start = asPosition(length - count);
    const isRepeated = isSuffix(text) || vectorGet(recentLengths, length & (REMEMBERED - 1)) === length;
    vectorSet(recentLengths, count & (REMEMBERED - 1), count);
    // The matcher, which reads the backing string, must not see a pair across the start.
    if (!isRepeated || start === 0 || isLowSurrogate(codeAt(text, start))) return section(text, start, length);
    allowSuffixes();
    const flat = backing(text);
    return newRope(count, flat, flat);
  }),
);

/** Like `section`, but the result may be a suffix. */
export const cut = alwaysInline((text: string, start: number, end: number): string =>
  end - start >= MIN_SUFFIX_LENGTH && end === stringLength(text)
    ? lastUnits(text, asPosition(end - start))
    : section(text, start, end),
);
