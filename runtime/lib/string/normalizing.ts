// `normalize`, and the methods for lone surrogates. The tables are read from the host, and only for a program
// that reaches them.

import { quotient, stringLength } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { TextBuilder } from "./builder.ts";
import { isSurrogate, pointAt, REPLACEMENT_CHARACTER, unitsIn } from "./codePoints.ts";
import { asPosition, flatten, unitAt } from "./forms.ts";

/** No code point outside these is changed by any form. The tests check that against the host. */
const FIRST_CHANGING = 0xa0;
const LAST_CHANGING = 0x2fa1f;
/** The mark that sorts after all others. */
const IOTA_SUBSCRIPT = "\u0345";

// Hangul syllables are numbered by their leading consonant, vowel and trailing consonant, of which 0 is none.
const FIRST_SYLLABLE = 0xac00;
const FIRST_LEADING = 0x1100;
const FIRST_VOWEL = 0x1161;
const FIRST_TRAILING = 0x11a7;
const LEADINGS = 19;
const VOWELS = 21;
const TRAILINGS = 28;
const SYLLABLES = LEADINGS * VOWELS * TRAILINGS;

const isAmong = (point: number, first: number, count: number): boolean => point >= first && point < first + count;
const pairKey = (first: number, second: number): number => first * 2 ** 21 + second;

/** For build time. */
function charactersWhere(test: (character: string) => boolean): string[] {
  const found: string[] = [];
  for (let point = FIRST_CHANGING; point <= LAST_CHANGING; point++) {
    const character = String.fromCodePoint(point);
    if (!isAmong(point, FIRST_SYLLABLE, SYLLABLES) && test(character)) found.push(character);
  }
  return found;
}

const decompositions = specialize.memo()((isCompatible: boolean): Map<number, string> => {
  const form = isCompatible ? "NFKD" : "NFD";
  const changing = charactersWhere((character) => character.normalize(form) !== character);
  return new Map(changing.map((character) => [character.codePointAt(0)!, character.normalize(form)]));
});

/** Numbers in the order of the canonical combining classes, which the host shows only by how it sorts marks. */
const markRanks = specialize.memo()((): Map<number, number> => {
  const swaps = (a: string, b: string): boolean => a !== b && (a + b).normalize("NFD") === b + a;
  const marks = [
    IOTA_SUBSCRIPT,
    ...charactersWhere((character) => /\p{M}/u.test(character) && swaps(IOTA_SUBSCRIPT, character)),
  ];
  marks.sort((a, b) => +swaps(a, b) - +swaps(b, a));
  let rank = 1;
  return new Map(
    marks.map((mark, index) => [mark.codePointAt(0)!, index > 0 && swaps(mark, marks[index - 1]) ? ++rank : rank]),
  );
});

const compositions = specialize.memo()((): Map<number, number> => {
  const composites = charactersWhere((character) => character.normalize("NFD") !== character.normalize("NFC"));
  return new Map(
    composites.flatMap((composite): [number, number][] => {
      if (composite.normalize("NFC") !== composite) return [];
      const parts = [...composite.normalize("NFD")];
      const last = parts.pop()!.codePointAt(0)!;
      return [[pairKey(parts.join("").normalize("NFC").codePointAt(0)!, last), composite.codePointAt(0)!]];
    }),
  );
});

/** 0 for a character that is not sorted. */
const rankOf = (point: number): number => markRanks().get(point) ?? 0;

function addSorted(points: number[], point: number): void {
  const rank = rankOf(point);
  let at = points.length;
  for (; rank > 0 && at > 0 && rankOf(points[at - 1]) > rank; at--) points[at] = points[at - 1];
  points[at] = point;
}

function decompose(text: string, table: Map<number, string>): number[] {
  const points: number[] = [];
  for (const character of text) {
    const point = character.codePointAt(0)! | 0;
    if (!isAmong(point, FIRST_SYLLABLE, SYLLABLES)) {
      for (const part of table.get(point) ?? character) addSorted(points, part.codePointAt(0)! | 0);
      continue;
    }
    const index = asPosition(point - FIRST_SYLLABLE);
    points.push(
      FIRST_LEADING + quotient(index, VOWELS * TRAILINGS),
      FIRST_VOWEL + (quotient(index, TRAILINGS) % VOWELS),
    );
    if (index % TRAILINGS > 0) points.push(FIRST_TRAILING + (index % TRAILINGS));
  }
  return points;
}

/** -1 if there is none. */
function compositeOf(first: number, second: number): number {
  if (isAmong(first, FIRST_LEADING, LEADINGS) && isAmong(second, FIRST_VOWEL, VOWELS)) {
    return (FIRST_SYLLABLE + ((first - FIRST_LEADING) * VOWELS + second - FIRST_VOWEL) * TRAILINGS) | 0;
  }
  const isOpen = isAmong(first, FIRST_SYLLABLE, SYLLABLES) && (first - FIRST_SYLLABLE) % TRAILINGS === 0;
  if (isOpen && isAmong(second, FIRST_TRAILING + 1, TRAILINGS - 1)) return (first + second - FIRST_TRAILING) | 0;
  return compositions().get(pairKey(first, second)) ?? -1;
}

/** In place. */
function compose(points: number[]): void {
  let length = 0;
  let starter = -1;
  for (const point of points) {
    const rank = rankOf(point);
    const isInReach = starter >= 0 && (starter === length - 1 || rankOf(points[length - 1]) < rank);
    const composite = isInReach ? compositeOf(points[starter] | 0, point) : -1;
    if (composite >= 0) {
      points[starter] = composite;
      continue;
    }
    if (rank === 0) starter = length;
    points[length++] = point;
  }
  points.length = length;
}

function canChange(flat: string): boolean {
  for (let index = 0; index < stringLength(flat); index++) if (unitAt(flat, index) >= FIRST_CHANGING) return true;
  return false;
}

/** The length, if there is none from this position on. */
function nextLoneSurrogate(flat: string, from: number): number {
  let at = from;
  while (at < stringLength(flat) && !isSurrogate(pointAt(flat, at))) at = asPosition(at + unitsIn(pointAt(flat, at)));
  return at;
}

export const normalizing = {
  normalize(this: string, given?: unknown): string {
    const form = given === undefined ? "NFC" : typeof given === "string" ? given : toText(given);
    const isCompatible = form === "NFKC" || form === "NFKD";
    if (!isCompatible && form !== "NFC" && form !== "NFD") {
      throwRangeError("The normalization form should be one of NFC, NFD, NFKC, NFKD.");
    }
    if (!canChange(flatten(this))) return this;
    const points = decompose(this, decompositions(isCompatible));
    if (form === "NFC" || form === "NFKC") compose(points);
    const output = new TextBuilder();
    for (const point of points) output.addPoint(point | 0);
    return output.finish();
  },

  isWellFormed(this: string): boolean {
    return nextLoneSurrogate(flatten(this), 0) === stringLength(this);
  },

  toWellFormed(this: string): string {
    const flat = flatten(this);
    const output = new TextBuilder();
    for (let done = 0; ;) {
      const end = nextLoneSurrogate(flat, done);
      output.addSection(flat, done, end);
      if (end === stringLength(flat)) return output.finish();
      output.addPoint(REPLACEMENT_CHARACTER);
      done = asPosition(end + 1);
    }
  },
};
