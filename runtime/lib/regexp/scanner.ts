// Reads the parts of a pattern that do not nest: characters, escapes, classes, names and counts. Without the `u`
// flag it follows Annex B of the standard, where most that would be an error stands for itself.

import { isHighSurrogate, isLowSurrogate, joinPair, MAX_CODE_POINT, unitsIn } from "../string/codePoints.ts";
import { compact } from "./compact.ts";
import { withAllCases } from "./folding.ts";
import { UNBOUNDED } from "./instructions.ts";
import { flagsText, IGNORE_CASE, UNICODE, UNICODE_SETS } from "./program.ts";
import { type CharSet, complement, DIGITS, LETTERS, SPACES, span, Union, WORD } from "./sets.ts";
import type { UnicodeData } from "./unicode.ts";

const SYNTAX_CHARACTERS = "^$\\.*+?()[]{}|/";
const CONTROL_LETTERS = "tnvfr";
const BACKSPACE = 8;
const TAB = 9;
const HYPHEN = 0x2d;
const BACKSLASH = 0x5c;
const DOLLAR = 0x24;
const ZERO_WIDTH_NON_JOINER = 0x200c;
const ZERO_WIDTH_JOINER = 0x200d;

export class Scanner {
  at = 0;
  readonly isUnicode: boolean;
  readonly ignoresCase: boolean;
  /** Whether `\k` starts a reference. */
  hasNames = false;

  constructor(
    readonly source: string,
    readonly flags: number,
    readonly data: UnicodeData,
  ) {
    this.isUnicode = (flags & (UNICODE | UNICODE_SETS)) !== 0;
    this.ignoresCase = (flags & IGNORE_CASE) !== 0;
  }

  fail(reason: string): never {
    throw new SyntaxError(`Invalid regular expression: /${this.source}/${flagsText(this.flags)}: ${reason}`);
  }

  /** Empty at the end. */
  peek(): string {
    return this.source.charAt(this.at);
  }

  skip(count: number): void {
    this.at = (this.at + count) | 0;
  }

  eat(text: string): boolean {
    if (!this.source.startsWith(text, this.at)) return false;
    this.skip(text.length);
    return true;
  }

  /** Gives 0 at the end. */
  takeCharacter(joinsPairs: boolean): number {
    const character = (joinsPairs ? this.source.codePointAt(this.at)! : this.source.charCodeAt(this.at)) | 0;
    this.skip(unitsIn(character));
    return character;
  }

  /** The value of the next character as a digit, or -1. */
  peekDigit(radix: number): number {
    const unit = this.source.charCodeAt(this.at) | 0;
    const value = DIGITS.has(unit) ? unit & 15 : LETTERS.has(unit) ? (unit & 31) + 9 : radix;
    return value < radix ? value : -1;
  }

  /** Takes from `least` to `most` digits, or takes nothing and gives -1. The value stops growing at UNBOUNDED. */
  takeNumber(radix: number, least: number, most: number): number {
    const start = this.at;
    let value = 0;
    while (this.at - start < most && this.peekDigit(radix) >= 0) {
      const next = value * radix + this.peekDigit(radix);
      value = next < UNBOUNDED ? next | 0 : UNBOUNDED;
      this.skip(1);
    }
    if (this.at - start >= least) return value;
    this.at = start;
    return -1;
  }

  folded(set: CharSet): CharSet {
    return this.ignoresCase ? withAllCases(set, this.isUnicode, this.data) : set;
  }

  /** After a backslash, takes the likes of `d` and `p{L}`. */
  takeSetEscape(): CharSet | null {
    if (this.peek() === "") this.fail("\\ at end of pattern");
    if (this.eat("d")) return DIGITS;
    if (this.eat("D")) return complement(DIGITS);
    if (this.eat("s")) return SPACES;
    if (this.eat("S")) return complement(SPACES);
    if (this.eat("w")) return WORD;
    if (this.eat("W")) return complement(this.folded(WORD));
    if (!this.isUnicode) return null;
    if (this.eat("p")) return this.takeProperty();
    return this.eat("P") ? complement(this.takeProperty()) : null;
  }

  private takeProperty(): CharSet {
    const start = (this.at + 1) | 0;
    if (this.eat("{")) while (this.peekDigit(36) >= 0 || this.peek() === "_" || this.peek() === "=") this.skip(1);
    const name = this.source.slice(start, this.at);
    return (name !== "" && this.eat("}") ? this.data.property(name) : null) ?? this.fail("Invalid property name");
  }

  /** After a backslash that starts neither a set nor a reference. */
  takeCharacterEscape(inClass: boolean): number {
    const letter = this.peek();
    if (this.peekDigit(10) >= 0) return this.takeDigitEscape(inClass);
    const character = this.takeCharacter(this.isUnicode);
    const control = CONTROL_LETTERS.indexOf(letter);
    if (control >= 0) return (TAB + control) | 0;
    if (letter === "b") return BACKSPACE;
    if (letter === "c") return this.takeControl(inClass);
    const value = letter === "x" ? this.takeNumber(16, 2, 2) : letter === "u" ? this.takeUnicode(this.isUnicode) : -1;
    if (value >= 0) return value;
    const isAllowed = this.isUnicode
      ? SYNTAX_CHARACTERS.includes(letter) || (inClass && letter === "-")
      : !(letter === "k" && this.hasNames);
    return isAllowed ? character : this.fail(letter === "u" ? "Invalid Unicode escape" : "Invalid escape");
  }

  private takeDigitEscape(inClass: boolean): number {
    const first = this.peekDigit(8);
    if (!this.isUnicode) return first < 0 ? this.takeCharacter(false) : this.takeNumber(8, 1, first < 4 ? 3 : 2);
    if (this.eat("0") && this.peekDigit(10) < 0) return 0;
    return this.fail(first < 0 ? "Invalid escape" : inClass ? "Invalid class escape" : "Invalid decimal escape");
  }

  private takeControl(inClass: boolean): number {
    const allowed = inClass && !this.isUnicode ? WORD : LETTERS;
    if (allowed.has(this.source.charCodeAt(this.at) | 0)) return this.takeCharacter(false) & 31;
    if (this.isUnicode) this.fail("Invalid Unicode escape");
    this.skip(-1);
    return BACKSLASH;
  }

  /** After `\u`. Gives -1 if it is malformed. */
  private takeUnicode(allowsPoints: boolean): number {
    if (allowsPoints && this.eat("{")) {
      const point = this.takeNumber(16, 1, UNBOUNDED);
      return point <= MAX_CODE_POINT && this.eat("}") ? point : -1;
    }
    const unit = this.takeNumber(16, 4, 4);
    const end = this.at;
    const next = allowsPoints && isHighSurrogate(unit) && this.eat("\\u") ? this.takeNumber(16, 4, 4) : -1;
    if (isLowSurrogate(next)) return joinPair(unit, next);
    this.at = end;
    return unit;
  }

  /** After `[`. */
  takeClass(): CharSet {
    const isNegated = this.eat("^");
    const members = new Union();
    while (!this.eat("]")) {
      const first = this.takeClassAtom(members);
      if (this.source.startsWith("-]", this.at) || !this.eat("-")) continue;
      const last = this.takeClassAtom(members);
      const isRange = first >= 0 && last >= 0;
      if (!isRange && this.isUnicode) this.fail("Invalid character class");
      if (isRange && first > last) this.fail("Range out of order in character class");
      members.add(isRange ? span(first, last) : span(HYPHEN, HYPHEN));
    }
    const set = this.folded(members.finish());
    return isNegated ? complement(set) : set;
  }

  /** Adds it to the members. Gives the character, or -1 for a set. */
  private takeClassAtom(members: Union): number {
    if (this.peek() === "") this.fail("Unterminated character class");
    const isEscape = this.eat("\\");
    const set = isEscape ? this.takeSetEscape() : null;
    const character =
      set !== null ? -1 : isEscape ? this.takeCharacterEscape(true) : this.takeCharacter(this.isUnicode);
    members.add(set ?? span(character, character));
    return character;
  }

  /** After `<`. */
  takeName(): string {
    let name = "";
    while (name === "" || !this.eat(">")) {
      const point = this.eat("\\u") ? this.takeUnicode(true) : this.takeCharacter(true);
      if (point < 0) this.fail("Invalid Unicode escape");
      if (!this.fitsName(point, name === "")) this.fail("Invalid capture group name");
      name += String.fromCodePoint(point);
    }
    return name;
  }

  private fitsName(point: number, isFirst: boolean): boolean {
    if (point < 0x80) return point === DOLLAR || (WORD.has(point) && !(isFirst && DIGITS.has(point)));
    if (point === ZERO_WIDTH_NON_JOINER || point === ZERO_WIDTH_JOINER) return !isFirst;
    return this.data.property(isFirst ? "ID_Start" : "ID_Continue")!.has(point);
  }
}

compact(Scanner);
