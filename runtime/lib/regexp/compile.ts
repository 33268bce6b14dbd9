// Compiling a pattern. The same code runs on Node for the patterns that are known at build time, and is translated
// only for a program that has others.

import { isListed, unsupported, Vector, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { neverInline, perCall, unspecialized } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { fatal } from "../io/fatal.ts";
import { stringHash } from "../string/core.ts";
import { generate } from "./generator.ts";
import { Parser } from "./parser.ts";
import { FLAG_LETTERS, Program, UNICODE, UNICODE_SETS } from "./program.ts";
import { hasKnownSets, SetParser } from "./set-parser.ts";
import { HOST_DATA, TabulatedData, type UnicodeData } from "./unicode.ts";

function parseFlags(text: string): number {
  let flags = 0;
  let isValid = true;
  for (const letter of text) {
    const bit = FLAG_LETTERS.indexOf(letter);
    if (bit < 0 || (flags >> bit) & 1) isValid = false;
    flags = (flags | (1 << bit)) & 0xff;
  }
  if (isValid && !(flags & UNICODE && flags & UNICODE_SETS)) return flags;
  throw new SyntaxError(`Invalid flags supplied to RegExp constructor '${text}'`);
}

function compile(parser: Parser): Program {
  const root = parser.parse();
  const code = generate(root, parser.groupCount, parser.isUnicode, parser.references.length > 0);
  return new Program(parser.source, parser.flags, parser, code);
}

const CACHE_SIZE = 256;
/** Programs often make the same pattern again and again. */
const recent = new Vector(new Array<Program | null>(CACHE_SIZE).fill(null));

const compileNow = unspecialized(
  neverInline((source: string, flagsText: string, data: UnicodeData): Program => {
    const flags = parseFlags(flagsText);
    const slot = (stringHash(source) ^ flags) & (CACHE_SIZE - 1);
    const known = vectorGet(recent, slot);
    if (known !== null && known.flags === flags && known.source === source) return known;
    if (flags & UNICODE_SETS) fatal("the `v` flag is not supported yet in a pattern that is made at run time");
    const program = compile(new Parser(source, flags, data));
    vectorSet(recent, slot, program);
    return program;
  }),
);

/** For build time. A string is the message of a SyntaxError, and null stands for what we cannot compile. */
export function compileOnHost(source: string, flags: string): Program | string | null {
  try {
    const bits = parseFlags(flags);
    if (!(bits & UNICODE_SETS)) return compile(new Parser(source, bits, HOST_DATA));
    // This throws the syntax errors.
    new RegExp(source, flags);
    return hasKnownSets(source, flags) ? compile(new SetParser(source, bits, HOST_DATA)) : null;
  } catch (error) {
    if (error instanceof SyntaxError) return error.message;
    throw error;
  }
}

const compileAhead = specialize.memo()((source: string, flags: string) => compileOnHost(source, flags));
const dataFor = specialize.memo()((flags: string) => new TabulatedData(flags.includes("i"), flags.includes("u")));

export const programFor = perCall((source: string, flags: string): Program => {
  if (!isListed(flags)) return compileNow(source, flags, dataFor("iu"));
  if (!isListed(source)) return compileNow(source, flags, dataFor(flags));
  const result = compileAhead(source, flags);
  if (typeof result === "string") throw new SyntaxError(result);
  return result ?? unsupported("the `v` flag with `i`, `[^]` or a property of strings");
});
