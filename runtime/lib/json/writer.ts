// The text that JSON.stringify makes: punctuation, indentation and quoting. It has one version for all values.

import { stringLength } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { throwTypeError } from "../errors.ts";
import { unicodeEscape } from "../number/hex.ts";
import { TextBuilder } from "../string/builder.ts";
import { isSurrogate, pointAt } from "../string/codePoints.ts";
import { asPosition, flatten, isLatin1, setUnit, unitAt } from "../string/forms.ts";
import { BACKSLASH, COLON, COMMA, ESCAPE_LETTERS, ESCAPED, NEW_LINE, QUOTE, SPACE } from "./units.ts";

function escapeOf(unit: number): string {
  for (let index = 0; index < ESCAPED.length; index++) {
    if (unitAt(ESCAPED, index) === unit) return "\\" + ESCAPE_LETTERS.charAt(index);
  }
  return unicodeEscape(unit);
}

export class Writer {
  readonly text = new TextBuilder();
  /** The arrays and objects that are open, outermost first. */
  readonly ancestors: object[] = [];
  /** Whether the innermost has no member yet. */
  isEmpty = true;

  constructor(readonly gap: string) {}

  open(container: object, bracket: number): void {
    for (const ancestor of this.ancestors) {
      if (ancestor === container) throwTypeError("Converting circular structure to JSON");
    }
    this.ancestors.push(container);
    this.text.addAscii(bracket);
    this.isEmpty = true;
  }

  close(bracket: number): void {
    this.ancestors.pop();
    if (!this.isEmpty && this.gap !== "") this.startLine();
    this.text.addAscii(bracket);
    this.isEmpty = false;
  }

  startLine(): void {
    this.text.addAscii(NEW_LINE);
    for (let depth = this.ancestors.length; depth > 0; depth--) this.text.add(this.gap);
  }

  startItem(): void {
    if (!this.isEmpty) this.text.addAscii(COMMA);
    this.isEmpty = false;
    if (this.gap !== "") this.startLine();
  }

  startProperty(key: string): void {
    this.startItem();
    this.addQuoted(key);
    this.text.addAscii(COLON);
    if (this.gap !== "") this.text.addAscii(SPACE);
  }

  addQuoted(value: string): void {
    const { text } = this;
    const flat = flatten(value);
    const length = stringLength(flat);
    text.reserve(length + 2, false);
    const { units } = text;
    const first = text.length + 1;
    const limit = isLatin1(units) ? 0x100 : 0xd800;
    setUnit(units, first - 1, QUOTE);
    let index = 0;
    for (; index < length; index++) {
      const unit = unitAt(flat, index);
      if (unit === QUOTE || unit === BACKSLASH || unit < SPACE || unit >= limit) break;
      setUnit(units, first + index, unit);
    }
    text.length = asPosition(first + index);
    if (index < length) this.addEscaped(flat, asPosition(index));
    text.addAscii(QUOTE);
  }

  /** The rest of a string, from its first character that needs care. */
  addEscaped(flat: string, from: number): void {
    let start = from;
    for (let index = from; index < stringLength(flat); index++) {
      const unit = unitAt(flat, index);
      if (unit !== QUOTE && unit !== BACKSLASH && unit >= SPACE && !isSurrogate(unit)) continue;
      if (pointAt(flat, index) > 0xffff) {
        index++;
        continue;
      }
      this.text.addSection(flat, start, index);
      this.text.add(escapeOf(unit));
      start = asPosition(index + 1);
    }
    this.text.addSection(flat, start, stringLength(flat));
  }
}

const { open, close, startLine, startProperty, addQuoted, addEscaped } = Writer.prototype;
for (const method of [open, close, startLine, startProperty, addQuoted, addEscaped]) unspecialized(neverInline(method));
