// Turns a generated tree into a program, and learns from Node what it prints.
//
// A rehearsal comes first. It discards a program that runs long, builds huge values or may break the assumption
// about 2^62. It also records the extremes of each probed variable, with which the final text then compares it:
// if inference gives the variable too narrow an interval, one of these comparisons folds to the wrong answer.

import { createRequire } from "node:module";
import type TypeScript from "typescript";
import { type Phrase, print, SUFFIX } from "./phrase.ts";

const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;

export interface Program {
  readonly name: string;
  readonly tree: Phrase;
  readonly source: string;
  /** The line that it prints. */
  readonly expected: string;
}

const MAX_BLOCKS_RUN = 600;
const MAX_LENGTH = 200;
const WATCHED = new Set(["int", "natural", "positive", "num", "str", "any", "ints", "anys"]);

/** Printing numbers would take the interpreter longer than all the rest, so what a program sees goes into a checksum. */
const PRELUDE = `type Primitive = number | string | boolean | null | undefined;
type Rec = { x: number; y?: number };
type List = { value: number; next: List | null };
type Shape = { size: number } & ({ kind: "dot" } | { kind: "box"; depth: number } | { kind: "group"; inner: Shape });
type Obj = { x: number; both: number; tag: Primitive; other?: Obj; method(n: number): number };
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);
let checksum = 0;
let litter: unknown = 0;
function mix(word: number): void {
  checksum = Math.imul(checksum ^ word, 0x2c1b3c6d) + 1 | 0;
  checksum ^= checksum >>> 15;
}
function see(value: unknown): void {
  // This garbage brings on collections while the caller's values are live.
  litter = { value, a: checksum / 2, b: checksum / 3, c: checksum / 4, d: checksum / 5 };
  if (typeof value === "number") {
    float[0] = value === value ? value : 0.123;
    mix(words[0]);
    mix(words[1]);
  } else if (typeof value === "string") {
    for (let index = 0; index <= value.length; index++) mix(value.charCodeAt(index) | 0);
  } else mix(value === null ? 1 : value === undefined ? 2 : value === true ? 3 : value === false ? 4 : 5);
}
function seeNumber(value: unknown, isLowest: boolean, isHighest: boolean): void {
  see(value);
  mix(+isLowest + 2 * +isHighest);
}
function isNumber<T>(value: T): value is T & number {
  return typeof value === "number";
}
/** The wording of the engine's errors is a stated difference. */
function reason(error: unknown): unknown {
  return error instanceof Error ? error.name : error;
}
function report(): void {
  // Reading the litter keeps it from being optimized away.
  console.log(litter === null ? "" : \`\${checksum}\`);
}
`;

const callOf = (suffix: string): string => `checksum = 0;\nstart${suffix}();\nreport();\n`;

function stripTypes(source: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, alwaysStrict: true };
  const { outputText, diagnostics } = ts.transpileModule(source, { compilerOptions, reportDiagnostics: true });
  if (diagnostics?.length) throw new SyntaxError("TypeScript cannot parse the program");
  return outputText;
}

let plainPrelude: string | undefined;

/**
 * Undefined if the top level throws or the text does not parse: the shrinker may move a `break` out of its loop,
 * and TypeScript takes `a < (b > (c))` for type arguments.
 */
function runOnNode(source: string, globals: Record<string, unknown> = {}): string | undefined {
  plainPrelude ??= stripTypes(PRELUDE);
  let printed: string | undefined;
  const scope = { console: { log: (line: string) => (printed = line) }, ...globals };
  try {
    const body = `${plainPrelude}${stripTypes(source)}${callOf(SUFFIX)}`;
    new Function(...Object.keys(scope), body)(...Object.values(scope));
    return printed;
  } catch {
    return undefined;
  }
}

/** Gives the extremes of each probe, or undefined for a program that is of no use. */
function rehearse(tree: Phrase): Map<Phrase, [number, number]> | undefined {
  const probes: Phrase[] = [];
  const extremes = new Map<Phrase, [number, number]>();
  let fuel = MAX_BLOCKS_RUN;
  const source = print(tree, (phrase, text) => {
    if (phrase.sort === "probe") return `probe(${probes.push(phrase) - 1}, ${text})`;
    if (phrase.sort === "block" || phrase.sort === "body") return `tick();${text}`;
    return WATCHED.has(phrase.sort) && phrase.parts.length > 1 ? `watch(${text})` : text;
  });
  const tick = (): void => {
    if (--fuel < 0) throw new Error("out of fuel");
  };
  const watch = (value: unknown): unknown => {
    const isLong = (typeof value === "string" || Array.isArray(value)) && value.length > MAX_LENGTH;
    // The first sum of two machine words to break the assumption falls in this range.
    const isPastWords = typeof value === "number" && Math.abs(value) > 2 ** 62 - 1024 && Math.abs(value) < 2 ** 63;
    if (isLong || isPastWords) fuel = -1;
    return value;
  };
  const probe = (index: number, value: unknown): unknown => {
    const [low, high] = extremes.get(probes[index]) ?? [Infinity, -Infinity];
    if (typeof value === "number" && value === value) {
      extremes.set(probes[index], [Math.min(low, value), Math.max(high, value)]);
    }
    return value;
  };
  return runOnNode(source, { tick, watch, probe }) !== undefined && fuel >= 0 ? extremes : undefined;
}

export function realize(name: string, tree: Phrase): Program | undefined {
  const extremes = rehearse(tree);
  if (!extremes) return undefined;
  const source = print(tree, (phrase, text) => {
    const [low, high] = extremes.get(phrase) ?? [0, 0];
    return phrase.sort === "probe" ? `${text}, ${text} <= ${low}, ${text} >= ${high}` : text;
  });
  const expected = runOnNode(source);
  return expected === undefined ? undefined : { name, tree, source, expected };
}

/** One file that prints a line for each program. With `hasMain`, their top-level values are made at build time. */
export function batchSource(programs: readonly Program[], hasMain: boolean): string {
  const sources = programs.map(({ name, source }, index) => `\n// ${name}\n${source.replaceAll(SUFFIX, `_${index}`)}`);
  const calls = programs.map((_, index) => callOf(`_${index}`)).join("");
  return `${PRELUDE}${sources.join("")}\n${hasMain ? `export function main(): void {\n${calls}}\n` : calls}`;
}
