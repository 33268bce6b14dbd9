// The C for each low-level op. Operands are names or literals, so they need no parentheses and may be
// repeated. All integers are held unsigned, where C defines wrapping, and are cast where the sign matters.

import { BOX_TAG } from "../../runtime/gc/layout.ts";
import { valueOfConst } from "../../rtyper/lowlevel/evaluate.ts";
import { OPS, type ConcreteOpName } from "../../rtyper/lowlevel/ops.ts";
import type { Const, Instruction, LowFunction, LowType } from "../../rtyper/lowlevel/program.ts";
import { wasiCallOf, type WasiOpName } from "../../rtyper/lowlevel/wasi.ts";
import { importName } from "../imports.ts";

export const C_TYPES: Record<LowType, string> = { i32: "u32", ref: "u32", wide: "u64", box: "u64", f64: "double" };

export type FunctionNames = ReadonlyMap<LowFunction, string>;
type Printer = (operands: string[], instruction: Instruction, names: FunctionNames) => string;

export function printOp(instruction: Instruction, operands: string[], names: FunctionNames): string {
  if (OPS[instruction.op].abstract) throw new Error(`${instruction.op} remains after lowering`);
  return PRINTERS[instruction.op as ConcreteOpName](operands, instruction, names);
}

export function printConst(constant: Const): string {
  const value = valueOfConst(constant);
  if (constant.type === "f64") return printDouble(constant.value);
  if (constant.type === "box") return `0x${value.toString(16)}ull`;
  const suffix = constant.type === "wide" ? "ull" : "u";
  return value < 0 ? `(${value}${suffix})` : `${value}${suffix}`;
}

function printDouble(value: number): string {
  if (Number.isNaN(value)) return '__builtin_nan("")';
  if (value < 0 || Object.is(value, -0)) return `(-${printDouble(-value)})`;
  if (value === Infinity) return "__builtin_inf()";
  return Number.isSafeInteger(value) ? `${value}.0` : value.toExponential();
}

const TAG_BITS = `0x${BOX_TAG.toString(16)}00000000ull`;
const MAX_SAFE = `${Number.MAX_SAFE_INTEGER}ull`;

function infix(operator: string, cast = ""): Printer {
  return ([a, b]) => `${cast}${a} ${operator} ${cast}${b}`;
}

function apply(name: string): Printer {
  return (operands) => `${name}(${operands.join(", ")})`;
}

/** C leaves the remainder of the lowest integer by -1 undefined. */
function remainder(cast: string): Printer {
  return ([a, b]) => `${cast}${b} == -1 ? 0 : ${cast}${a} % ${cast}${b}`;
}

function load(type: string): Printer {
  return ([base, index], { access }) => {
    const { offset, scale } = access!;
    const terms = ["m", base];
    if (index !== "0u") terms.push(scale === 1 ? index : `(u64)${index} * ${scale}`);
    if (offset !== 0) terms.push(String(offset));
    return `*(any_${type} *)(${terms.join(" + ")})`;
  };
}

function store(type: string): Printer {
  return (operands, ...rest) => `${load(type)(operands, ...rest)} = ${operands[2]}`;
}

const hostCall: Printer = (operands, { op }) => `wasi_${wasiCallOf(op as WasiOpName)}(${operands.join(", ")})`;

const PRINTERS: Record<ConcreteOpName, Printer> = {
  "i32.add": infix("+"),
  "i32.sub": infix("-"),
  "i32.mul": infix("*"),
  "i32.div": infix("/", "(i32)"),
  "i32.rem": remainder("(i32)"),
  "i32.and": infix("&"),
  "i32.or": infix("|"),
  "i32.xor": infix("^"),
  "i32.shl": ([a, b]) => `${a} << (${b} & 31)`,
  "i32.shr": ([a, b]) => `(i32)${a} >> (${b} & 31)`,
  "i32.shrUnsigned": ([a, b]) => `${a} >> (${b} & 31)`,
  "i32.clz": ([a]) => `${a} ? __builtin_clz(${a}) : 32`,
  "i32.eq": infix("=="),
  "i32.ne": infix("!="),
  "i32.lt": infix("<", "(i32)"),
  "i32.le": infix("<=", "(i32)"),
  "i32.ltUnsigned": infix("<"),
  "i32.leUnsigned": infix("<="),
  "i32.toWide": ([a]) => `(i64)(i32)${a}`,
  "i32.toWideUnsigned": ([a]) => a,
  "i32.toF64": ([a]) => `(double)(i32)${a}`,
  "i32.toRef": ([a]) => a,

  "wide.add": infix("+"),
  "wide.sub": infix("-"),
  "wide.mul": infix("*"),
  "wide.div": infix("/", "(i64)"),
  "wide.rem": remainder("(i64)"),
  "wide.eq": infix("=="),
  "wide.ne": infix("!="),
  "wide.lt": infix("<", "(i64)"),
  "wide.le": infix("<=", "(i64)"),
  "wide.ltUnsigned": infix("<"),
  "wide.isSafe": ([a]) => `${a} + ${MAX_SAFE} <= 2 * ${MAX_SAFE}`,
  "wide.toI32": ([a]) => `(u32)${a}`,
  "wide.toF64": ([a]) => `(double)(i64)${a}`,

  "f64.add": infix("+"),
  "f64.sub": infix("-"),
  "f64.mul": infix("*"),
  "f64.div": infix("/"),
  "f64.neg": ([a]) => `-${a}`,
  "f64.abs": apply("__builtin_fabs"),
  "f64.sqrt": apply("__builtin_sqrt"),
  "f64.floor": apply("__builtin_floor"),
  "f64.ceil": apply("__builtin_ceil"),
  "f64.trunc": apply("__builtin_trunc"),
  "f64.fround": ([a]) => `(float)${a}`,
  "f64.eq": infix("=="),
  "f64.ne": infix("!="),
  "f64.lt": infix("<"),
  "f64.le": infix("<="),
  "f64.toI32": apply("truncate_to_i32"),
  "f64.toWide": apply("truncate_to_i64"),
  "f64.highWord": ([a]) => `(u32)(bits_of(${a}) >> 32)`,
  "f64.lowWord": ([a]) => `(u32)bits_of(${a})`,
  "f64.fromWords": ([high, low]) => `double_of((u64)${high} << 32 | ${low})`,
  "f64.toBox": apply("bits_of"),

  "ref.eq": infix("=="),
  "ref.below": infix("<"),
  "ref.toI32": ([a]) => a,
  "ref.toBox": ([a]) => `${TAG_BITS} | ${a}`,

  "box.isNumber": ([a]) => `${a} < ${TAG_BITS}`,
  "box.eq": infix("=="),
  "box.toF64": apply("double_of"),
  "box.toRef": ([a]) => `(u32)${a}`,

  select: ([condition, a, b]) => `${condition} ? ${a} : ${b}`,

  "load.u8": load("u8"),
  "load.i8": load("i8"),
  "load.u16": load("u16"),
  "load.i16": load("i16"),
  "load.i32": load("u32"),
  "load.wide": load("u64"),
  "load.f32": load("f32"),
  "load.f64": load("f64"),
  "load.ref": load("u32"),
  "load.box": load("u64"),
  "store.i8": store("u8"),
  "store.i16": store("u16"),
  "store.i32": store("u32"),
  "store.wide": store("u64"),
  "store.f32": store("f32"),
  "store.f64": store("f64"),
  "store.ref": store("u32"),
  "store.box": store("u64"),
  "memory.copy": ([target, targetOffset, source, sourceOffset, count]) =>
    `memmove(m + ${target} + ${targetOffset}, m + ${source} + ${sourceOffset}, ${count})`,
  "memory.fill": ([target, offset, byte, count]) => `memset(m + ${target} + ${offset}, (u8)${byte}, ${count})`,
  "memory.grow": apply("grow_memory"),
  "memory.discard": apply("discard_memory"),

  "global.get": (_, { global }) => global!,
  "global.set": ([value], { global }) => `${global} = ${value}`,

  call: (operands, { callee }, names) => `${names.get(callee!)}(${operands.join(", ")})`,
  "call.import": (operands, { imported }) => `${importName(imported!)}(${["m", ...operands].join(", ")})`,
  "wasi.args_sizes_get": hostCall,
  "wasi.args_get": hostCall,
  "wasi.environ_sizes_get": hostCall,
  "wasi.environ_get": hostCall,
  "wasi.poll_oneoff": hostCall,
  "wasi.clock_time_get": hostCall,
  "wasi.random_get": hostCall,
  "wasi.fd_read": hostCall,
  "wasi.fd_write": hostCall,
  "wasi.fd_close": hostCall,
  "wasi.fd_prestat_get": hostCall,
  "wasi.fd_prestat_dir_name": hostCall,
  "wasi.path_open": hostCall,
  "wasi.proc_exit": hostCall,
};
