// Reading the code and the subject, for the matcher. `isWide` is the subject's form, and a constant in each version.

import { ITEMS_OFFSET, STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import { assumeInt, type Bytes, peekI32, peekU16, peekU8, poke32, stringLength } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, perCall, unspecialized } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { isHighSurrogate, isLowSurrogate } from "../string/codePoints.ts";
import { unitAt } from "../string/forms.ts";
import { BITMAP_WORDS, END, UNBOUNDED, WIDE } from "./instructions.ts";

export const perForm = <Fn extends object>(fn: Fn): Fn => specialize.arg(0)(alwaysInline(fn));

/** Tells the annotator that this is a position, an address or a count, so that a sum of two has 32 bits. */
export const small = alwaysInline((value: number): number => assumeInt(value, -UNBOUNDED, UNBOUNDED));

export const load = alwaysInline((words: Bytes, index: number): number => small(peekI32(words, ITEMS_OFFSET, index)));
export const store = alwaysInline((words: Bytes, index: number, value: number): void =>
  poke32(words, ITEMS_OFFSET, index, value),
);

export const unitOf = perForm((isWide: boolean, text: string, at: number): number =>
  isWide ? peekU16(text, STRING_CHARS_OFFSET, at) : peekU8(text, STRING_CHARS_OFFSET, at),
);

export const symbolOf = perCall(alwaysInline((unit: number): number => (unit < WIDE ? unit : WIDE)));

export const symbolAt = perForm((isWide: boolean, text: string, at: number, length: number): number =>
  at < length ? symbolOf(unitOf(isWide, text, at)) : END,
);

export const hasSymbol = alwaysInline(
  (code: Bytes, set: number, symbol: number): boolean =>
    ((peekI32(code, ITEMS_OFFSET, set + (symbol >> 5)) >> symbol) & 1) !== 0,
);

const hasWide = unspecialized(
  neverInline((code: Bytes, set: number, point: number): boolean => {
    const first = small(set + BITMAP_WORDS + 1);
    let low = first;
    let high = small(first + load(code, first - 1));
    while (low < high) {
      const middle = (low + high) >> 1;
      if (load(code, middle) <= point) low = small(middle + 1);
      else high = middle;
    }
    return ((low - first) & 1) === 1;
  }),
);

export const has = perForm((isWide: boolean, code: Bytes, set: number, point: number): boolean =>
  isWide && point >= WIDE ? hasWide(code, set, point) : hasSymbol(code, set, point),
);

/** Whether the position is between the halves of a surrogate pair. */
export function splitsPair(text: string, at: number): boolean {
  return at > 0 && at < stringLength(text) && isLowSurrogate(unitAt(text, at)) && isHighSurrogate(unitAt(text, at - 1));
}
