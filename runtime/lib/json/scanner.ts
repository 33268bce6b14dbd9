// The tokens of JSON text. No code of the program runs during a parse, so one position serves all of them.

import { assumeInt, imul, newVector, stringLength, type Vector, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline } from "../../marks.ts";
import { decimalValue, digitIn, exponentValue } from "../number/parse.ts";
import { DOT, LOWER_E, MINUS, NINE, PLUS, ZERO } from "../number/scratch.ts";
import { tenTo } from "../number/tens.ts";
import { TextBuilder } from "../string/builder.ts";
import { asPosition, section, unitAt } from "../string/forms.ts";
import { failAt, failOnToken } from "./errors.ts";
import { BACKSLASH, END, ESCAPE_LETTERS, ESCAPED, NEW_LINE, QUOTE, SPACE } from "./units.ts";

/** This many digits are always exact as a double. */
const EXACT_DIGITS = 15;
const KEY_SLOTS = 512;
const MAX_REMEMBERED_KEY = 64;

let position = 0;

export const currentPosition = (): number => position;
export const moveTo = alwaysInline((next: number): void => void (position = asPosition(next)));
export const skipUnit = alwaysInline((): void => moveTo(position + 1));

const peek = alwaysInline((flat: string, at: number): number => (at < stringLength(flat) ? unitAt(flat, at) : END));
const isDigit = alwaysInline((unit: number): boolean => unit >= ZERO && unit <= NINE);

/** Moves to the next token and gives its first unit. */
export const nextToken = alwaysInline((flat: string): number => {
  const unit = peek(flat, position);
  return unit > SPACE ? unit : skipSpaces(flat);
});

const skipSpaces = neverInline((flat: string): number => {
  let at = position;
  let unit = peek(flat, at);
  while (unit === SPACE || unit === NEW_LINE || unit === 0x0d || unit === 0x09)
    unit = peek(flat, (at = asPosition(at + 1)));
  moveTo(at);
  return unit;
});

export function readWord(flat: string, word: string): void {
  const start = position;
  for (let index = 0; index < stringLength(word); index++) {
    if (peek(flat, start + index) !== unitAt(word, index)) failOnToken(flat, asPosition(start + index));
  }
  moveTo(start + stringLength(word));
}

export function readNumber(flat: string): number {
  const isNegative = peek(flat, position) === MINUS;
  const start = isNegative ? asPosition(position + 1) : position;
  let at = start;
  let digits = 0;
  let unit = peek(flat, at);
  if (!isDigit(unit)) return isNegative ? failAt("No number after minus sign in", at) : failOnToken(flat, at);
  if (unit === ZERO && isDigit(peek(flat, at + 1))) failOnToken(flat, asPosition(at + 1));
  for (; isDigit(unit); unit = peek(flat, (at = asPosition(at + 1)))) digits = digits * 10 + (unit - ZERO);

  let decimals = 0;
  if (unit === DOT) {
    const first = (at = asPosition(at + 1));
    for (; isDigit((unit = peek(flat, at))); at = asPosition(at + 1)) digits = digits * 10 + (unit - ZERO);
    if (at === first) failAt("Unterminated fractional number in", at);
    decimals = asPosition(at - first);
  }
  moveTo(at);
  const hasExponent = (unit | 0x20) === LOWER_E;
  if (hasExponent || at - start > EXACT_DIGITS) {
    digits = decimalValue(flat, start, at, (hasExponent ? readExponent(flat) : 0) - decimals);
  } else if (decimals > 0) {
    digits /= tenTo(decimals);
  }
  return isNegative ? -digits : digits;
}

const readExponent = neverInline((flat: string): number => {
  const start = position;
  const sign = peek(flat, start + 1);
  moveTo(sign === PLUS || sign === MINUS ? start + 2 : start + 1);
  if (!isDigit(peek(flat, position))) failAt("Exponent part is missing a number in", position);
  while (isDigit(peek(flat, position))) skipUnit();
  return exponentValue(flat, start, position);
});

/** Where the characters that stand for themselves end. */
const plainEnd = alwaysInline((flat: string, start: number): number => {
  let at = start;
  for (; at < stringLength(flat); at++) {
    const unit = unitAt(flat, at);
    if (unit === QUOTE || unit === BACKSLASH || unit < SPACE) break;
  }
  return asPosition(at);
});

/** The position is at its opening quote. */
export function readString(flat: string): string {
  const start = asPosition(position + 1);
  const end = plainEnd(flat, start);
  if (peek(flat, end) !== QUOTE) return readEscapedString(flat, start, end);
  moveTo(end + 1);
  return section(flat, start, end);
}

const readEscapedString = neverInline((flat: string, first: number, firstEnd: number): string => {
  const builder = new TextBuilder();
  for (let start = first, end = firstEnd; ; start = position, end = plainEnd(flat, start)) {
    builder.addSection(flat, start, end);
    const unit = peek(flat, end);
    moveTo(end + 1);
    if (unit === QUOTE) return builder.finish();
    if (unit === END) failAt("Unterminated string in", end);
    if (unit !== BACKSLASH) failAt("Bad control character in string literal in", end);
    builder.addPoint(readEscape(flat));
  }
});

/** The position is after the backslash. */
function readEscape(flat: string): number {
  const letter = peek(flat, position);
  if (letter === END || letter > 0xff) failOnToken(flat, position);
  skipUnit();
  for (let index = 0; index < ESCAPE_LETTERS.length; index++) {
    if (unitAt(ESCAPE_LETTERS, index) === letter) return unitAt(ESCAPED, index);
  }
  if (letter !== 0x75) failAt("Bad escaped character in", asPosition(position - 1));
  let unit = 0;
  for (let count = 0; count < 4; count++, skipUnit()) {
    const digit = digitIn(flat, position);
    if (digit >= 16) failAt("Bad Unicode escape in", position);
    unit = assumeInt((unit << 4) | digit, 0, 0xffff);
  }
  return unit;
}

/** Keys that were read lately, by a hash. Reading one again gives the same string, and allocates nothing. */
let recentKeys: Vector<string> | null = null;

const forgetKeys = neverInline((): Vector<string> => {
  const keys = newVector<string>(KEY_SLOTS);
  for (let slot = 0; slot < KEY_SLOTS; slot++) vectorSet(keys, slot, "");
  return (recentKeys = keys);
});

export function readKey(flat: string): string {
  const start = asPosition(position + 1);
  let end = start;
  let hash = 0;
  for (let unit = peek(flat, end); unit !== QUOTE; unit = peek(flat, (end = asPosition(end + 1)))) {
    if (unit === BACKSLASH || unit < SPACE) return readString(flat);
    hash = (imul(hash, 31) + unit) | 0;
  }
  moveTo(end + 1);
  const keys = recentKeys ?? forgetKeys();
  const slot = hash & (KEY_SLOTS - 1);
  const known = vectorGet(keys, slot);
  if (stringLength(known) === end - start) {
    let at = start;
    while (at < end && unitAt(flat, at) === unitAt(known, at - start)) at++;
    if (at === end) return known;
  }
  const key = section(flat, start, end);
  if (end - start <= MAX_REMEMBERED_KEY) vectorSet(keys, slot, key);
  return key;
}
