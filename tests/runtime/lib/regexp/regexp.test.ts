// The compiler and the matcher, untranslated, against Node's. RTS_TEST_REGEXP_RUNS makes the search longer.

import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { compileOnHost } from "../../../../runtime/lib/regexp/compile.ts";
import { withAllCases } from "../../../../runtime/lib/regexp/folding.ts";
import { JsRegExp } from "../../../../runtime/lib/regexp/index.ts";
import { span, SPACES } from "../../../../runtime/lib/regexp/sets.ts";
import { HOST_DATA, TabulatedData } from "../../../../runtime/lib/regexp/unicode.ts";
import { HeapString, textOf } from "../string/simulated.ts";

vi.mock("../../../../runtime/intrinsics/index.ts", async (original) => ({
  ...(await original()),
  ...(await import("../string/simulated.ts")).intrinsics,
  newMatchArray(_length, index, input, groups) {
    const match = Object.assign([], { index, input, groups });
    return Object.defineProperty(match, "$put", { value: (at, item) => (match[at] = item) });
  },
}));
vi.mock("../../../../runtime/lib/number/index.ts", () => ({ numberToText: String, textToNumber: Number }));
vi.mock("../../../../runtime/lib/io/fatal.ts", () => ({
  fatal(message) {
    throw new Error(`fatal: ${message}`);
  },
}));

const longRuns = Number(process.env.RTS_TEST_REGEXP_RUNS);
const settings = longRuns ? { numRuns: longRuns } : { numRuns: 400, seed: 1 };
const check = (...parts) => fc.assert(fc.property(...parts), settings);

const words = (text) => fc.constantFrom(...text.trim().split(/\s+/));
const joined = (part, maxLength) => fc.array(part, { maxLength, size: "max" }).map((parts) => parts.join(""));
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 3 }, rare);

const atom = mostly(
  words(String.raw`a a a b b c . [ab] [^a] \w \1`),
  words(String.raw`A k ſ ß é Ω 😀 \ud83d \ude00 \n \d \s \S \W [^] [] [a-é] [^\W] [😀b] \p{Lu} \P{Ll} \2 \k<n>`),
);
const quantifier = fc.tuple(words("* * + + ? ? {2} {0} {1} {0,2} {2,3} {2,}"), fc.constantFrom("", "", "?"));
const quantified = (part) =>
  fc.tuple(part, fc.oneof(fc.constant([]), quantifier)).map(([body, suffix]) => body + suffix.join(""));

function patternOf(depth) {
  const leaf = mostly(quantified(atom), mostly(atom, words(String.raw`^ $ \b \B`)));
  const inner = depth > 0 && patternOf(depth - 1);
  const enclosed = (openings) => fc.tuple(words(openings), inner).map(([opening, body]) => `${opening}${body})`);
  const group = inner && mostly(quantified(enclosed("( ( ( (?: (?: (?<n>")), enclosed("(?= (?! (?<= (?<!"));
  const sequence = joined(inner ? fc.oneof(leaf, group) : leaf, 3);
  const options = (maxLength) => fc.array(sequence, { minLength: 1, maxLength }).map((parts) => parts.join("|"));
  return inner ? options(2) : mostly(options(2), options(7));
}

const flagSet = fc.subarray([..."dgimsuy"]).map((letters) => letters.join(""));
const subject = mostly(
  joined(fc.constantFrom(..."aaabbc"), 7),
  joined(fc.constantFrom(..."aabA \n1KKſsßẞéÉωΩ😀", "\ud83d", "\ude00"), 6),
);

function plain(value) {
  if (value instanceof HeapString) return textOf(value);
  if (typeof value !== "object" || value === null) return value;
  return Object.entries(value).map(([key, item]) => [key, plain(item)]);
}

function attempt(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof SyntaxError) return error;
    throw error;
  }
}

/** V8's shortcuts for `replace` have faults, such as "" for a group that took no part. An own `exec` avoids them. */
function withoutShortcuts(regexp) {
  if (regexp instanceof RegExp) regexp.exec = (text) => RegExp.prototype.exec.call(regexp, text);
  return regexp;
}

const USES = {
  exec: (regexp, text) => regexp.exec(text),
  match: (regexp, text) => regexp[Symbol.match](text),
  matchAll: (regexp, text) => [...regexp[Symbol.matchAll](text)],
  search: (regexp, text) => regexp[Symbol.search](text),
  split: (regexp, text) => regexp[Symbol.split](text),
  splitTwo: (regexp, text) => regexp[Symbol.split](text, 2),
  template: (regexp, text) => withoutShortcuts(regexp)[Symbol.replace](text, "[$&$1$02$10$00$0$<n>$<x>$$$`$'$<$"),
  // With `gu`, V8's fault is one that we stop at.
  replacer: (regexp, text) =>
    (regexp.global && regexp.unicode) ||
    withoutShortcuts(regexp)[Symbol.replace](text, (...args) => JSON.stringify(plain(args))),
};

function compare(source, flags, texts, lastIndex = 0, uses = USES) {
  const [ours, theirs] = [JsRegExp, RegExp].map((Class) => attempt(() => new Class(source, flags)));
  expect(ours instanceof Error).toBe(theirs instanceof Error);
  if (theirs instanceof Error) return;
  // V8's shortcuts for `replace` have faults, such as "" for a group that took no part. This turns them off.
  theirs.exec = (text) => RegExp.prototype.exec.call(theirs, text);
  const observe = (regexp) => [
    regexp.toString(),
    ...texts.flatMap((text) =>
      Object.entries(uses).map(([name, use]) => {
        delete regexp.exec;
        regexp.lastIndex = lastIndex;
        return JSON.stringify([name, text, plain(use(regexp, text)), regexp.lastIndex]);
      }),
    ),
  ];
  expect(observe(ours)).toEqual(observe(theirs));
}

test("generated patterns match as on Node", () => {
  const texts = fc.array(subject, { minLength: 3, maxLength: 3 });
  check(fc.oneof(patternOf(0), patternOf(1), patternOf(2)), flagSet, texts, fc.constantFrom(0, 0, 1, 2, 9), compare);
});

test("a search that skips ahead finds what Node finds", () => {
  const part = words("a a b b c ā š [ab] (a) (?:ab|ba) (?:c|ab) a{2} b+ c? \\b (?=a) . \\1");
  const source = fc.array(part, { minLength: 4, maxLength: 7 }).map((parts) => parts.join(""));
  const text = joined(mostly(words("a b ab ba c A"), fc.constantFrom("ā", "š", " ", "-".repeat(70))), 60);
  check(source, words("g gi gy"), text, (...args) => compare(args[0], args[1], [args[2]], 0, { match: USES.match }));
});

test("the classes of the `v` flag", () => {
  const leaf = words(String.raw`a b 😀 \- \n \d \W \p{Ll} [a-c] [^b] \q{ab|c|} \q{abc|ab|😀a}`);
  const classOf = (operand) =>
    fc
      .tuple(
        fc.constantFrom("", "", "^"),
        fc.array(operand, { minLength: 1, maxLength: 3 }),
        fc.constantFrom("", "", "&&", "--"),
      )
      .map(([sign, operands, operator]) => `[${sign}${operands.join(operator)}]`);
  const source = joined(quantified(classOf(mostly(leaf, classOf(leaf)))), 2);
  check(source, words("v gv"), (text, flags) => {
    const [program, theirs] = [compileOnHost(text, flags), attempt(() => new RegExp(text, flags))];
    if (theirs instanceof Error) return void expect(program).toBe(theirs.message);
    const ours = Object.assign(new JsRegExp(), { $compiled: program });
    for (const subject of ["abcab-1", "😀a\n😀Ac"]) {
      for (const use of [USES.match, USES.split])
        expect(plain(use(ours, subject))).toEqual(plain(use(theirs, subject)));
    }
  });
});

test("any text is a pattern exactly if it is one on Node, and means the same", () => {
  const token = words(String.raw`
    \ \ \ ( ) ) [ ] ] { } {1} {2,1} {1, , ? * + | ^ $ - / . (?: (?= (?<! (?< (?<a> (?<é> (?<\u0061> < > <a>
    a b c d k p u w x B 0 1 2 4 7 8 00 41 d83d \ude00 {61} {110000} {L} {sc=Greek} 😀 _`);
  const source = joined(fc.oneof({ arbitrary: token, weight: 30 }, fc.constant("\n")), 7);
  const texts = ["ab\\c-k<a>A8{1,}/\n\0\x01\x02\x08\x1f]uxp{L}_😀", "aa0127"];
  check(source, fc.constantFrom("", "g", "gu", "gi"), (text, flags) =>
    compare(text, flags, texts, 0, { match: USES.match }),
  );
});

test.each(["gg", "x", "uv", "G"])("the flags %s are an error", (flags) => compare("a", flags, []));

test.each(["i", "iu"])("with the flags %s, every character has the host's other cases", (flags) => {
  const all = Array.from({ length: flags === "i" ? 0x10000 : 0x1f000 }, (_, point) => String.fromCodePoint(point));
  const cased = all.filter((character) => /[\p{Cased}\p{Changes_When_Casefolded}]/u.test(character));
  const text = cased.join("");
  const differing = cased.filter((character) => {
    const point = character.codePointAt(0);
    const set = withAllCases(span(point, point), flags === "iu", HOST_DATA);
    const expected = text.match(new RegExp(character, `g${flags}`)).map((found) => found.codePointAt(0));
    const size = set.bounds.reduce((sum, bound, index) => sum + (index % 2 ? bound : -bound), 0);
    return size !== expected.length || !expected.every((other) => set.has(other));
  });
  expect(differing).toEqual([]);
});

test.each([
  ...["Cn", "Co", "Cs", "Mn", "sc=Han", "Noncharacter_Code_Point", "Default_Ignorable_Code_Point"].map((name) => [
    `\\p{${name}}`,
    HOST_DATA.property(name),
  ]),
  ["\\s", SPACES],
])("%s has the host's members", (source, set) => {
  const member = new RegExp(source, "u");
  const differing = [];
  for (let point = 0; point <= 0x10ffff; point++) {
    if (set.has(point) !== member.test(String.fromCodePoint(point))) differing.push(point);
  }
  expect(differing).toEqual([]);
});

test("the table for run time knows common properties by each name, and stops at others", () => {
  const table = new TabulatedData(false, true);
  expect(table.property("General_Category=Uppercase_Letter").bounds).toEqual(HOST_DATA.property("Lu").bounds);
  expect(() => table.property("Script=Runic")).toThrow("fatal:");
});

test("backtracking outgrows its first stack, and deep nesting is an error", () => {
  compare("^(?:(a)|ab|b)*$", "", ["ab".repeat(2000)], 0, { exec: USES.exec });
  expect(() => new JsRegExp("(?:".repeat(50_000) + ")".repeat(50_000))).toThrow(SyntaxError);
});
