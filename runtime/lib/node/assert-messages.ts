// The messages of failed comparisons, as Node 20 writes them when standard error is not a terminal.

import { unspecialized } from "../../marks.ts";
import { inspectInFull } from "../inspect/index.ts";
import { isObject } from "../io/format.ts";

/** Two primitives of at most this length in all are shown on one line. */
const MAX_SHORT_LENGTH = 12;
const MAX_POINTED_LENGTH = 80;
const MAX_LINES = 50;
const MAX_LINES_WHEN_CUT = 46;
/** A longer run of equal lines loses its middle. */
const MAX_EQUAL_LINES = 5;
const MAX_VALUE_LENGTH = 512;

const cut = (text: string, most: number): string => (text.length > most ? text.slice(0, most - 3) + "..." : text);

const cutLines = (lines: string[]): string =>
  (lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES_WHEN_CUT), "..."] : lines).join("\n") + "\n";

/** Lines are compared by position, so there is no search for a common subsequence. */
class Difference {
  text = "";
  /** The expected lines of the current run of differences, which follow all of its actual lines. */
  pending = "";
  lineCount = 0;
  equalRun = 0;
  hasGap = false;

  add(mark: string, line: string): void {
    if (mark === "-") this.pending += `\n- ${line}`;
    else this.text += `\n${mark} ${line}`;
    this.lineCount++;
  }

  addEqual(line: string): void {
    this.text += this.pending;
    this.pending = "";
    if (++this.equalRun <= 2) this.add(" ", line);
  }

  /** Shows the rest of the equal lines that come before `end`. */
  endEqualRun(lines: string[], end: number): void {
    const isLong = this.equalRun > MAX_EQUAL_LINES;
    if (isLong) this.text += "\n...";
    this.hasGap ||= isLong;
    for (const line of lines.slice(end - (isLong ? 2 : this.equalRun - 2), end)) this.add(" ", line);
    this.equalRun = 0;
  }

  compare(actual: string[], expected: string[], index: number): void {
    const [ours, theirs] = [actual.at(index), expected.at(index)];
    if (ours !== undefined && theirs !== undefined) {
      if (ours === theirs || ours === theirs + ",") return this.addEqual(ours);
      if (ours + "," === theirs) return this.addEqual(theirs);
    }
    this.endEqualRun(ours === undefined ? expected : actual, index);
    if (ours !== undefined) this.add("+", ours);
    if (theirs !== undefined) this.add("-", theirs);
  }
}

const lineByLine = unspecialized((heading: string, actualText: string, expectedText: string): string => {
  const [actual, expected] = [actualText.split("\n"), expectedText.split("\n")];
  if (actualText === expectedText) {
    return `Values have same structure but are not reference-equal:\n\n${cutLines(actual)}`;
  }
  const tail: string[] = [];
  while (actual.length > 0 && actual.at(-1) === expected.at(-1)) {
    tail.unshift(`\n  ${actual.pop()}`);
    expected.pop();
  }
  const difference = new Difference();
  difference.hasGap = tail.length >= MAX_EQUAL_LINES;
  let ending = difference.hasGap ? `${tail[0]}\n...${tail.slice(-3).join("")}` : tail.join("");
  const count = Math.max(actual.length, expected.length);
  for (let index = 0; index < count; index++) {
    difference.compare(actual, expected, index);
    if (difference.lineCount <= MAX_LINES || index >= count - 2) continue;
    difference.hasGap = true;
    difference.text += "\n...";
    ending = "\n...";
    break;
  }
  const { hasGap, text, pending } = difference;
  return `${heading}\n+ actual - expected${hasGap ? " ... Lines skipped" : ""}\n${text}${pending}${ending}`;
});

/** A caret under the first character that differs, unless that is among the first three. */
const pointer = unspecialized((actual: string, expected: string): string => {
  let index = 0;
  while (actual[index] === expected[index]) index++;
  return index > 2 ? `\n  ${" ".repeat(index)}^` : "";
});

/** For `strictEqual` and `deepStrictEqual`. Even a message that the program gives is only the heading. */
export function describeDifference(actual: unknown, expected: unknown, isDeep: boolean, given: string): string {
  const byReference = !isDeep && isObject(actual) && isObject(expected) && typeof actual === typeof expected;
  const usual = `Expected values to be strictly ${isDeep ? "deep-" : ""}equal:`;
  const heading = given || (byReference ? 'Expected "actual" to be reference-equal to "expected":' : usual);
  const [ours, theirs] = [inspectInFull(actual), inspectInFull(expected)];
  const both = ours + theirs;
  if (ours === theirs || both.includes("\n")) return lineByLine(heading, ours, theirs);
  const isShort = both.length <= MAX_SHORT_LENGTH;
  if (isShort && !isObject(actual) && !isObject(expected) && (actual !== 0 || expected !== 0)) {
    return `${heading}\n\n${ours} !== ${theirs}\n`;
  }
  const isPointed = !isShort && !byReference && both.length < MAX_POINTED_LENGTH;
  return lineByLine(heading, ours, theirs) + (isPointed ? pointer(ours, theirs) : "");
}

/** For `notStrictEqual` and `notDeepStrictEqual`. */
export function describeSameness(actual: unknown, isDeep: boolean): string {
  const wanted = isDeep
    ? "not to be strictly deep-equal to"
    : isObject(actual)
      ? 'not to be reference-equal to "expected"'
      : "to be strictly unequal to";
  const text = inspectInFull(actual);
  const shown = text.includes("\n") ? "\n\n" + cutLines(text.split("\n")) : (text.length > 5 ? "\n\n" : " ") + text;
  return `Expected "actual" ${wanted}:${shown}`;
}

/** For every other operator. */
export function describeBoth(actual: unknown, expected: unknown, operator: string | undefined): string {
  const [ours, theirs] = [inspectInFull(actual), inspectInFull(expected)];
  if (operator === "notDeepEqual" && ours === theirs) {
    return cut(`Expected "actual" not to be loosely deep-equal to:\n\n${ours}`, 2 * MAX_VALUE_LENGTH);
  }
  const [left, right] = [cut(ours, MAX_VALUE_LENGTH), cut(theirs, MAX_VALUE_LENGTH)];
  if (operator !== "deepEqual" && operator !== "notDeepEqual") return `${left} ${operator} ${right}`;
  const not = operator === "deepEqual" ? "" : "not ";
  return `Expected values ${not}to be loosely deep-equal:\n\n${left}\n\nshould ${not}loosely deep-equal\n\n${right}`;
}
