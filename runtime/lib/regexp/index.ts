// The replacement for `RegExp`.
//
// Each literal and each `new RegExp` has a class of its own, until two meet. So `$program` is usually a constant,
// and the tests of its flags here cost nothing. These methods are thin, since each class gets versions of them.

import { hasOwn, stringLength, unsupported } from "../../intrinsics/index.ts";
import { container, perCall } from "../../marks.ts";
import { toInteger, toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";
import { asPosition, flatten } from "../string/forms.ts";
import { compileOnHost, programFor } from "./compile.ts";
import { matchEnd, matchStart } from "./matcher.ts";
import { allMatches, matchArray, MatchCursor, searchFrom, split } from "./matches.ts";
import { DOT_ALL, flagsText, IGNORE_CASE, MULTILINE, type Program, UNICODE, UNICODE_SETS } from "./program.ts";
import { replaceMatches, type Replacer } from "./replacing.ts";

const LINE_ENDS = "\n\r\u2028\u2029";
const LINE_END_ESCAPES = ["n", "r", "u2028", "u2029"];

/** The pattern as it would stand in a literal. */
function escapeSource(source: string): string {
  let text = "";
  let inClass = false;
  let isEscaped = false;
  for (const character of source) {
    const lineEnd = LINE_ENDS.indexOf(character);
    if (!isEscaped && (lineEnd >= 0 || (character === "/" && !inClass))) text += "\\";
    text += lineEnd >= 0 ? LINE_END_ESCAPES[lineEnd] : character;
    if (!isEscaped && (character === "[" || character === "]")) inClass = character === "[";
    isEscaped = !isEscaped && character === "\\";
  }
  return text === "" ? "(?:)" : text;
}

const usesLastIndex = (program: Program): boolean => program.isGlobal || program.isSticky;

/** Where a search starts: one past the end for any `lastIndex` that is too large. */
function firstStart(program: Program, text: string, lastIndex: unknown): number {
  const index = toInteger(lastIndex);
  if (index <= 0 || !usesLastIndex(program)) return 0;
  return index <= stringLength(text) ? asPosition(index) : stringLength(text) + 1;
}

/** What the standard says `flags` is, whichever getters the object has. */
function spelledFlags(pattern: JsRegExp): string {
  let text = pattern.hasIndices ? "d" : "";
  if (pattern.global) text += "g";
  if (pattern.ignoreCase) text += "i";
  if (pattern.multiline) text += "m";
  if (pattern.dotAll) text += "s";
  if (pattern.unicode) text += "u";
  if (pattern.unicodeSets) text += "v";
  return pattern.sticky ? text + "y" : text;
}

export class JsRegExp {
  static $unlisted = ["lastIndex"];

  /** Null in a frozen object whose pattern we cannot compile. */
  declare readonly $compiled: Program | null;
  declare lastIndex: unknown;

  /** A literal comes here too. Strings are not passed through `toText`, whose callers share what they know. */
  constructor(pattern?: unknown, flags?: unknown) {
    this.lastIndex = 0;
    if (pattern instanceof JsRegExp && flags === undefined) {
      this.$compiled = pattern.$program;
      return;
    }
    const given = pattern instanceof JsRegExp ? pattern.$program.source : pattern === undefined ? "" : pattern;
    this.$compiled = programFor(
      typeof given === "string" ? given : toText(given),
      typeof flags === "string" ? flags : flags === undefined ? "" : toText(flags),
    );
  }

  static $call(pattern?: unknown, flags?: unknown): JsRegExp {
    const isCopy = pattern instanceof JsRegExp && flags === undefined && pattern.constructor === JsRegExp;
    return isCopy ? pattern : new JsRegExp(pattern, flags);
  }

  static $freeze(host: RegExp): Pick<JsRegExp, "$compiled"> {
    // A plain copy has the real source and flags, whatever a subclass says.
    const { source, flags } = new RegExp(host);
    const result = compileOnHost(source, flags);
    return { $compiled: typeof result === "string" ? null : result };
  }

  get $program(): Program {
    return this.$compiled ?? unsupported("a regular expression with this use of the `v` flag, or very deep nesting,");
  }

  /** For the methods that the standard defines by way of `exec`. */
  get $plainProgram(): Program {
    if (this.exec !== JsRegExp.prototype.exec) unsupported("a regular expression with an `exec` of its own");
    return this.$program;
  }

  /** False if the program may have its own `flags`, `global` and so on. It is nearly always a constant. */
  get $hasPlainFlags(): boolean {
    if (this.constructor !== JsRegExp || hasOwn(this, "flags") || hasOwn(this, "hasIndices")) return false;
    if (hasOwn(this, "global") || hasOwn(this, "ignoreCase") || hasOwn(this, "multiline")) return false;
    return !(
      hasOwn(this, "dotAll") ||
      hasOwn(this, "unicode") ||
      hasOwn(this, "unicodeSets") ||
      hasOwn(this, "sticky")
    );
  }

  /** For the methods that the standard defines by way of the properties for the flags. */
  $requireTrueFlags(): void {
    if (this.$hasPlainFlags) return;
    const actual = flagsText(this.$program.flags);
    if (this.flags !== actual || spelledFlags(this) !== actual) {
      fatal("matching with a regular expression whose properties differ from its flags is not supported yet");
    }
  }

  /** For the methods that the standard defines by way of a copy, which a subclass would make its own way. */
  get $copiedProgram(): Program {
    if (this.constructor !== JsRegExp) unsupported("`split` or `matchAll` with a subclass of RegExp");
    this.$requireTrueFlags();
    return this.$plainProgram;
  }

  /** One search that reads and moves `lastIndex`. */
  $advance(program: Program, text: string): boolean {
    const found = searchFrom(program, text, firstStart(program, text, this.lastIndex));
    if (usesLastIndex(program)) this.lastIndex = found ? matchEnd() : 0;
    return found;
  }

  exec(subject: unknown): RegExpExecArray | null {
    const text = toText(subject);
    return this.$advance(this.$program, text) ? matchArray(this.$program, text) : null;
  }

  test(subject: unknown): boolean {
    return this.$advance(this.$plainProgram, toText(subject));
  }

  [Symbol.match](subject: unknown): string[] | null {
    this.$requireTrueFlags();
    if (!this.$program.isGlobal) return this.exec(subject);
    const text = flatten(toText(subject));
    this.lastIndex = 0;
    return allMatches(this.$plainProgram, text);
  }

  [Symbol.matchAll](subject: unknown): MatchCursor {
    const text = flatten(toText(subject));
    return new MatchCursor(this.$copiedProgram, text, firstStart(this.$program, text, this.lastIndex));
  }

  [Symbol.replace](subject: unknown, given: unknown): string {
    const program = this.$plainProgram;
    const text = toText(subject);
    const replacement = typeof given === "function" ? (given as Replacer) : toText(given);
    this.$requireTrueFlags();
    if (program.isGlobal) this.lastIndex = 0;
    const found = program.isGlobal ? searchFrom(program, text, 0) : this.$advance(program, text);
    return found ? replaceMatches(program, text, replacement) : text;
  }

  [Symbol.search](subject: unknown): number {
    return searchFrom(this.$plainProgram, toText(subject), 0) ? matchStart() : -1;
  }

  [Symbol.split](subject: unknown, limit?: unknown): unknown[] {
    const text = flatten(toText(subject));
    return split(this.$copiedProgram, text, limit === undefined ? -1 : (limit as number) >>> 0);
  }

  get source(): string {
    return escapeSource(this.$program.source);
  }

  get flags(): string {
    return this.$hasPlainFlags ? flagsText(this.$program.flags) : spelledFlags(this);
  }

  get hasIndices(): boolean {
    return this.$program.hasIndices;
  }

  get global(): boolean {
    return this.$program.isGlobal;
  }

  get ignoreCase(): boolean {
    return (this.$program.flags & IGNORE_CASE) !== 0;
  }

  get multiline(): boolean {
    return (this.$program.flags & MULTILINE) !== 0;
  }

  get dotAll(): boolean {
    return (this.$program.flags & DOT_ALL) !== 0;
  }

  get unicode(): boolean {
    return (this.$program.flags & UNICODE) !== 0;
  }

  get unicodeSets(): boolean {
    return (this.$program.flags & UNICODE_SETS) !== 0;
  }

  get sticky(): boolean {
    return this.$program.isSticky;
  }

  toString(): string {
    return `/${this.source}/${this.flags}`;
  }
}

container(perCall(JsRegExp));
perCall(JsRegExp.$call);

export const replacements: [object, object][] = [[RegExp, JsRegExp]];
