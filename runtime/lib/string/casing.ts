// `toUpperCase` and `toLowerCase`.

import { charString, stringLength, unsupported, type Vector, vectorGet, vectorLength } from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";
import { CASE_IGNORABLE, CASED, type CaseMapping, type Runs, TO_LOWER, TO_UPPER } from "./caseTables.ts";
import { pointAt, pointBefore, setPoint, unitsIn } from "./codePoints.ts";
import { checkedLength } from "./core.ts";
import { asPosition, canonical, copyUnits, flatten, newFlat, setUnit, unitAt } from "./forms.ts";

const CAPITAL_A = 0x41;
const SMALL_A = 0x61;
const ASCII_CASE_BIT = 0x20;
const CAPITAL_SIGMA = 0x3a3;
const FINAL_SIGMA = 0x3c2;

function isAscii(flat: string): boolean {
  for (let index = 0; index < stringLength(flat); index++) if (unitAt(flat, index) >= 0x80) return false;
  return true;
}

/** Flips the case of the 26 letters from `firstLetter` on. */
function convertAscii(flat: string, firstLetter: number): string {
  const length = stringLength(flat);
  if (length === 0) return "";
  if (length === 1) return charString(convertAsciiUnit(unitAt(flat, 0), firstLetter));
  const result = newFlat(length, true);
  for (let index = 0; index < length; index++)
    setUnit(result, index, convertAsciiUnit(unitAt(flat, index), firstLetter));
  return result;
}

function convertAsciiUnit(unit: number, firstLetter: number): number {
  return (unit >= firstLetter && unit < firstLetter + 26 ? unit ^ ASCII_CASE_BIT : unit) & 0x7f;
}

/** The index of the last item that is at most `point`, or -1. */
function lastAtMost(sorted: Vector<number>, point: number): number {
  let low = 0;
  let high = vectorLength(sorted);
  while (low < high) {
    const middle = (low + high) >> 1;
    if (vectorGet(sorted, middle) <= point) low = (middle + 1) | 0;
    else high = middle;
  }
  return (low - 1) | 0;
}

/** The index of the run that spans `point`, or -1. */
function findRun(runs: Runs, point: number): number {
  const run = lastAtMost(runs.firsts, point);
  return run >= 0 && point <= vectorGet(runs.lasts, run) ? run : -1;
}

/** Takes as many units as `point` does. */
export function mapPoint(mapping: CaseMapping, point: number): number {
  const run = findRun(mapping, point);
  if (run < 0 || ((point - vectorGet(mapping.firsts, run)) & (vectorGet(mapping.strides, run) - 1)) !== 0) return point;
  return (point + vectorGet(mapping.shifts, run)) | 0;
}

/** Empty unless `point` becomes several code points. */
function expansionOf(mapping: CaseMapping, point: number): string {
  const index = lastAtMost(mapping.expanding, point);
  return index >= 0 && vectorGet(mapping.expanding, index) === point ? vectorGet(mapping.expansions, index) : "";
}

const convertUnicode = neverInline((flat: string, mapping: CaseMapping): string => {
  let length = 0;
  for (let index = 0; index < stringLength(flat);) {
    const point = pointAt(flat, index);
    const expansion = expansionOf(mapping, point);
    length = checkedLength(length + (expansion === "" ? unitsIn(point) : stringLength(expansion)));
    index += unitsIn(point);
  }
  const result = newFlat(length, false);
  for (let index = 0, at = 0; index < stringLength(flat);) {
    const point = pointAt(flat, index);
    const expansion = expansionOf(mapping, point);
    if (expansion === "") {
      at = setPoint(result, at, mapPoint(mapping, point));
    } else {
      copyUnits(result, at, expansion, 0, stringLength(expansion));
      at = asPosition(at + stringLength(expansion));
    }
    index += unitsIn(point);
  }
  return canonical(result);
});

function casedBefore(flat: string, position: number): boolean {
  for (let end = position; end > 0;) {
    const point = pointBefore(flat, end);
    if (findRun(CASE_IGNORABLE, point) < 0) return findRun(CASED, point) >= 0;
    end -= unitsIn(point);
  }
  return false;
}

function casedFrom(flat: string, position: number): boolean {
  for (let index = position; index < stringLength(flat);) {
    const point = pointAt(flat, index);
    if (findRun(CASE_IGNORABLE, point) < 0) return findRun(CASED, point) >= 0;
    index += unitsIn(point);
  }
  return false;
}

/** The one rule that depends on context: a sigma that ends a word has a small letter of its own. */
const withFinalSigmas = neverInline((flat: string): string => {
  const length = stringLength(flat);
  const copy = newFlat(length, false);
  for (let index = 0; index < length; index++) {
    const unit = unitAt(flat, index);
    const isFinal = unit === CAPITAL_SIGMA && casedBefore(flat, index) && !casedFrom(flat, index + 1);
    setUnit(copy, index, isFinal ? FINAL_SIGMA : unit);
  }
  return copy;
});

function requireEnglish(locale: unknown): void {
  if (locale === undefined || locale === "en" || locale === "en-US" || locale === "en-GB") return;
  unsupported("changing case by a locale other than English");
}

export const casing = {
  toUpperCase(this: string): string {
    const flat = flatten(this);
    return isAscii(flat) ? convertAscii(flat, SMALL_A) : convertUnicode(flat, TO_UPPER);
  },

  toLowerCase(this: string): string {
    const flat = flatten(this);
    return isAscii(flat) ? convertAscii(flat, CAPITAL_A) : convertUnicode(withFinalSigmas(flat), TO_LOWER);
  },

  toLocaleUpperCase(this: string, locale?: unknown): string {
    requireEnglish(locale);
    return this.toUpperCase();
  },

  toLocaleLowerCase(this: string, locale?: unknown): string {
    requireEnglish(locale);
    return this.toLowerCase();
  },
};
