// The JavaScript for each low-level op.
//
// - `i32` and `ref` are signed 32-bit numbers.
// - `wide` is a double, and never -0. That is exact because the rtyper only keeps wides that a double can hold,
//   and rounds a sum past 2^53 as a double does anyway.
// - `box` is two signed words, since an engine may change the payload of a NaN.

import { BOX_TAG } from "../../runtime/gc/layout.ts";
import { valueOfConst } from "../../rtyper/lowlevel/evaluate.ts";
import { OPS, type ConcreteOpName } from "../../rtyper/lowlevel/ops.ts";
import type { Const, Instruction, LowFunction } from "../../rtyper/lowlevel/program.ts";
import { wasiCallOf, type WasiOpName } from "../../rtyper/lowlevel/wasi.ts";
import { importName } from "../imports.ts";
import { register } from "./prelude.ts";

/** A value, as expressions that can be operands without further parentheses. */
export interface Code {
  /** For a box, its low word. */
  readonly text: string;
  /** For a box. */
  readonly high?: string;
  /** For a box: a quicker way to its number than by its words. */
  readonly float?: string;
  /** For a box: `float` is all there is to it. */
  readonly isNumber?: true;
  /** For an `i32` that is 0 or 1: the same as a boolean. */
  readonly test?: string;
}

export type FunctionNames = ReadonlyMap<LowFunction, string>;

interface Site {
  readonly instruction: Instruction;
  readonly names: FunctionNames;
}

interface Printer {
  (operands: readonly Code[], site: Site): Code;
  /** This many leading operands are printed more than once, so they should be variables or constants. */
  readonly repeats?: number;
}

function printerOf({ op }: Instruction): Printer {
  if (OPS[op].abstract) throw new Error(`${op} remains after lowering`);
  return PRINTERS[op as ConcreteOpName];
}

export function printOp(instruction: Instruction, operands: readonly Code[], names: FunctionNames): Code {
  return printerOf(instruction)(operands, { instruction, names });
}

export function repeatedOperands(instruction: Instruction): number {
  const choosesBox = instruction.op === "select" && instruction.args[1].type === "box";
  return choosesBox ? 1 : (printerOf(instruction).repeats ?? 0);
}

export function printConst(constant: Const): Code {
  const { type, value } = constant;
  if (type !== "box") return { text: literal(type === "f64" ? value : type === "wide" ? value + 0 : value | 0) };
  const bits = valueOfConst(constant) as bigint;
  const [text, high] = [bits, bits >> 32n].map((word) => literal(Number(BigInt.asIntN(32, word))));
  return { text, high, float: literal(constant.holdsRef ? NaN : value) };
}

function literal(value: number): string {
  return value < 0 || Object.is(value, -0) ? `(-${Math.abs(value)})` : String(value);
}

export const asTest = ({ test, text }: Code): string => test ?? text;

const TAG = literal(BOX_TAG | 0);
const WORD = 2 ** 32;

type Template = (...operands: string[]) => string;

const texts = (operands: readonly Code[]): string[] => operands.map(({ text }) => text);
const boolean = (test: string): Code => ({ text: `(${test} ? 1 : 0)`, test: `(${test})` });
const repeating = (repeats: number, printer: Printer): Printer =>
  Object.assign((operands: readonly Code[], site: Site) => printer(operands, site), { repeats });

const value =
  (template: Template): Printer =>
  (operands) => ({ text: `(${template(...texts(operands))})` });
const test =
  (template: Template): Printer =>
  (operands) =>
    boolean(template(...texts(operands)));
const calling =
  (name: string): Printer =>
  (operands) => ({ text: `${name}(${texts(operands).join(", ")})` });
const infix = (operator: string): Printer => value((a, b) => `${a} ${operator} ${b}`);
const wrapping = (operator: string): Printer => value((a, b) => `${a} ${operator} ${b} | 0`);
const comparing = (operator: string): Printer => test((a, b) => `${a} ${operator} ${b}`);
const unsigned = (operator: string): Printer => test((a, b) => `${a} >>> 0 ${operator} ${b} >>> 0`);
/** Two tests are joined without making numbers of them. Operands have no effects, so the second may be skipped. */
const logical =
  (operator: "&" | "|"): Printer =>
  ([a, b], site) =>
    a.test && b.test ? boolean(`${a.test} ${operator.repeat(2)} ${b.test}`) : infix(operator)([a, b], site);
const same: Printer = ([{ text }]) => ({ text });

const VIEW_SHIFTS = { U8: 0, I8: 0, U16: 1, I16: 1, I32: 2, F32: 2, F64: 3 };
type View = keyof typeof VIEW_SHIFTS;

/** The item of a typed array that a load or store means, or the one `further` bytes on. */
function item(view: View, [base, index]: readonly Code[], { instruction }: Site, further = 0): string {
  const { offset, scale } = instruction.access!;
  const [baseValue, indexValue] = instruction.args;
  const terms: string[] = [];
  let fixed = offset + further;
  if (baseValue.kind === "const") fixed += baseValue.value;
  else terms.push(base.text);
  if (indexValue.kind === "const") fixed += indexValue.value * scale;
  else terms.push(scale === 1 ? index.text : `(${index.text} << ${Math.log2(scale)})`);
  if (terms.length === 0) return `${view}[${fixed >>> VIEW_SHIFTS[view]}]`;
  if ((fixed | 0) !== 0) terms.push(literal(fixed | 0));
  return `${view}[${terms.join(" + ")} >>> ${VIEW_SHIFTS[view]}]`;
}

const words = (operands: readonly Code[], site: Site): string[] =>
  [0, 4].map((further) => item("I32", operands, site, further));
const load =
  (view: View): Printer =>
  (operands, site) => ({ text: item(view, operands, site) });
const store =
  (view: View): Printer =>
  (operands, site) => ({ text: `${item(view, operands, site)} = ${operands[2].text}` });
const wasi: Printer = (operands, site) =>
  calling(`wasi.${wasiCallOf(site.instruction.op as WasiOpName)}`)(operands, site);

const PRINTERS: Record<ConcreteOpName, Printer> = {
  "i32.add": wrapping("+"),
  "i32.sub": wrapping("-"),
  "i32.mul": calling("imul"),
  "i32.div": wrapping("/"),
  "i32.rem": wrapping("%"),
  "i32.and": logical("&"),
  "i32.or": logical("|"),
  "i32.xor": infix("^"),
  "i32.shl": infix("<<"),
  "i32.shr": infix(">>"),
  "i32.shrUnsigned": wrapping(">>>"),
  "i32.clz": calling("clz32"),
  "i32.eq": ([a, b]) => boolean(a.test && b.text === "0" ? `!${a.test}` : `${a.text} === ${b.text}`),
  "i32.ne": comparing("!=="),
  "i32.lt": comparing("<"),
  "i32.le": comparing("<="),
  "i32.ltUnsigned": unsigned("<"),
  "i32.leUnsigned": unsigned("<="),
  "i32.toWide": same,
  "i32.toWideUnsigned": value((a) => `${a} >>> 0`),
  "i32.toF64": same,
  "i32.toRef": same,

  "wide.add": infix("+"),
  "wide.sub": infix("-"),
  // Adding 0 turns -0 into 0.
  "wide.mul": value((a, b) => `${a} * ${b} + 0`),
  "wide.div": value((a, b) => `trunc(${a} / ${b}) + 0`),
  "wide.rem": value((a, b) => `${a} % ${b} + 0`),
  "wide.eq": comparing("==="),
  "wide.ne": comparing("!=="),
  "wide.lt": comparing("<"),
  "wide.le": comparing("<="),
  "wide.ltUnsigned": repeating(
    2,
    test((a, b) => `(${a} < ${b} ? ${a} >= 0 || ${b} < 0 : ${a} >= 0 && ${b} < 0)`),
  ),
  "wide.isSafe": test((a) => `abs(${a}) < ${2 ** 53}`),
  "wide.toI32": value((a) => `${a} | 0`),
  "wide.toF64": same,

  "f64.add": infix("+"),
  "f64.sub": infix("-"),
  "f64.mul": infix("*"),
  "f64.div": infix("/"),
  "f64.neg": value((a) => `-${a}`),
  "f64.abs": calling("abs"),
  "f64.sqrt": calling("sqrt"),
  "f64.floor": calling("floor"),
  "f64.ceil": calling("ceil"),
  "f64.trunc": calling("trunc"),
  "f64.fround": calling("fround"),
  "f64.eq": comparing("==="),
  "f64.ne": comparing("!=="),
  "f64.lt": comparing("<"),
  "f64.le": comparing("<="),
  "f64.toI32": value((a) => `${a} | 0`),
  "f64.toWide": value((a) => `trunc(${a}) + 0`),
  "f64.highWord": value((a) => `FLOAT[0] = ${a}, WORDS[1]`),
  "f64.lowWord": value((a) => `FLOAT[0] = ${a}, WORDS[0]`),
  "f64.fromWords": calling("fromWords"),
  "f64.toBox": repeating(1, ([{ text }]) => ({
    text: `(FLOAT[0] = ${text}, WORDS[0])`,
    high: `(FLOAT[0] = ${text}, WORDS[1])`,
    float: text,
    isNumber: true,
  })),

  "ref.eq": comparing("==="),
  "ref.below": unsigned("<"),
  "ref.toI32": same,
  "ref.toBox": ([{ text }]) => ({ text, high: TAG, float: "NaN" }),

  "box.isNumber": ([a]) => boolean(`${a.high} >>> 0 < ${BOX_TAG}`),
  "box.eq": ([a, b]) => boolean(`${a.high} === ${b.high} && ${a.text} === ${b.text}`),
  "box.toF64": ([a]) => ({ text: a.float ?? `fromWords(${a.high}, ${a.text})` }),
  "box.toRef": same,

  select: ([condition, a, b]) => ({
    text: `(${asTest(condition)} ? ${a.text} : ${b.text})`,
    high: a.high && `(${asTest(condition)} ? ${a.high} : ${b.high})`,
  }),

  "load.u8": load("U8"),
  "load.i8": load("I8"),
  "load.u16": load("U16"),
  "load.i16": load("I16"),
  "load.i32": load("I32"),
  // The first arms of a wide's load and store let the engine keep it in an integer register while it is small.
  "load.wide": repeating(2, (operands, site) => {
    const [low, high] = words(operands, site);
    return { text: `((high = ${high}) === (low = ${low}) >> 31 ? low : high * ${WORD} + (low >>> 0))` };
  }),
  "load.f32": load("F32"),
  "load.f64": load("F64"),
  "load.ref": load("I32"),
  "load.box": repeating(2, (operands, site) => {
    const [text, high] = words(operands, site);
    return { text, high, float: item("F64", operands, site) };
  }),
  "store.i8": store("U8"),
  "store.i16": store("U16"),
  "store.i32": store("I32"),
  "store.wide": repeating(3, (operands, site) => {
    const [low, high] = words(operands, site);
    const [, , stored] = site.instruction.args;
    const { text } = operands[2];
    if (stored.kind === "const") return { text: `${low} = ${text}, ${high} = ${Math.floor(stored.value / WORD)}` };
    return {
      text: `${low} = ${text} | 0, ${high} = (${text} | 0) === ${text} ? ${text} >> 31 : floor(${text} / ${WORD})`,
    };
  }),
  "store.f32": store("F32"),
  "store.f64": store("F64"),
  "store.ref": store("I32"),
  "store.box": repeating(2, (operands, site) => {
    const [low, high] = words(operands, site);
    const box = operands[2];
    if (box.isNumber) return { text: `${item("F64", operands, site)} = ${box.float}` };
    return { text: `${low} = ${box.text}, ${high} = ${box.high}` };
  }),
  "memory.copy": value(
    (target, targetOffset, source, sourceOffset, count) =>
      `copyMemory(${target} + ${targetOffset} | 0, ${source} + ${sourceOffset} | 0, ${count})`,
  ),
  "memory.fill": value((target, offset, byte, count) => `fillMemory(${target} + ${offset} | 0, ${byte}, ${count})`),
  "memory.grow": calling("growMemory"),
  // JavaScript has no way to give pages back.
  "memory.discard": () => ({ text: "" }),

  "global.get": (_, { instruction }) => ({ text: register(instruction.global!) }),
  "global.set": ([{ text }], { instruction }) => ({ text: `${register(instruction.global!)} = ${text}` }),

  call(operands, { instruction: { callee }, names }) {
    const args = operands.flatMap(({ text, high }) => (high ? [text, high] : text));
    const text = `${names.get(callee!)}(${args.join(", ")})`;
    return callee!.result === "box" ? { text, high: register("returnedHigh") } : { text };
  },
  "call.import": (operands, site) => calling(importName(site.instruction.imported!))(operands, site),
  "wasi.args_sizes_get": wasi,
  "wasi.args_get": wasi,
  "wasi.environ_sizes_get": wasi,
  "wasi.environ_get": wasi,
  "wasi.poll_oneoff": wasi,
  "wasi.clock_time_get": wasi,
  "wasi.random_get": wasi,
  "wasi.fd_read": wasi,
  "wasi.fd_write": wasi,
  "wasi.fd_close": wasi,
  "wasi.fd_prestat_get": wasi,
  "wasi.fd_prestat_dir_name": wasi,
  "wasi.path_open": wasi,
  "wasi.proc_exit": wasi,
};
