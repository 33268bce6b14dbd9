// Syntax errors in JSON text, in Node's words.

import { neverInline, unspecialized } from "../../marks.ts";
import { NINE, MINUS, ZERO } from "../number/scratch.ts";
import { asPosition, characterAt, section, unitAt } from "../string/forms.ts";
import { QUOTE } from "./units.ts";

/** How much of a long text is shown on each side of the fault. */
const CONTEXT = 10;

export const failAt = unspecialized((problem: string, position: number): never => {
  throw new SyntaxError(`${problem} JSON at position ${position}`);
});

function excerpt(flat: string, position: number): string {
  const { length } = flat;
  if (length <= 2 * CONTEXT) return `"${flat}"`;
  if (position < CONTEXT) return `"${section(flat, 0, asPosition(position + CONTEXT))}"...`;
  const start = asPosition(position - CONTEXT);
  if (position >= length - CONTEXT) return `..."${section(flat, start, length)}"`;
  return `..."${section(flat, start, asPosition(position + CONTEXT))}"...`;
}

export const failOnToken = unspecialized((flat: string, position: number): never => {
  if (position >= flat.length) throw new SyntaxError("Unexpected end of JSON input");
  const unit = unitAt(flat, position);
  if (unit === QUOTE) failAt("Unexpected string in", position);
  if (unit === MINUS || (unit >= ZERO && unit <= NINE)) failAt("Unexpected number in", position);
  const isMisuse = flat === "undefined" || flat === "NaN" || flat === "Infinity" || flat === "[object Object]";
  const token = isMisuse ? "" : `Unexpected token '${characterAt(flat, position)}', `;
  throw new SyntaxError(`${token}${excerpt(flat, position)} is not valid JSON`);
});

neverInline(failAt);
neverInline(failOnToken);
