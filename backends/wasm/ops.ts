// The WebAssembly for each low-level op.

import binaryen from "binaryen";
import { BOX_TAG } from "../../runtime/gc/layout.ts";
import { resultTypeOf } from "../../rtyper/lowlevel/builder.ts";
import { valueOfConst } from "../../rtyper/lowlevel/evaluate.ts";
import { OPS, type ConcreteOpName } from "../../rtyper/lowlevel/ops.ts";
import type { Const, Instruction, LowFunction, LowType, Value } from "../../rtyper/lowlevel/program.ts";
import type { SourceMap } from "../source-map.ts";
import { importName } from "../imports.ts";

export type Expression = binaryen.ExpressionRef;

export interface Context {
  readonly sourceMap?: SourceMap;
  readonly module: binaryen.Module;
  readonly names: ReadonlyMap<LowFunction, string>;
}

type Emitter = (module: binaryen.Module, operands: Expression[], site: Site) => Expression;

interface Site {
  readonly instruction: Instruction;
  readonly names: Context["names"];
}

export function wasmType(type: LowType | undefined): binaryen.Type {
  if (!type) return binaryen.none;
  return { i32: binaryen.i32, ref: binaryen.i32, wide: binaryen.i64, box: binaryen.i64, f64: binaryen.f64 }[type];
}

export function emitConst(module: binaryen.Module, constant: Const): Expression {
  const value = valueOfConst(constant);
  if (typeof value === "bigint") return i64(module, value);
  if (constant.type !== "f64") return module.i32.const(value | 0);
  // Which NaN JavaScript holds depends on how it was computed, and the output must not.
  return module.f64.const(Number.isNaN(value) ? NaN : value);
}

export function emitOp(
  { module, names }: Context,
  instruction: Instruction,
  read: (value: Value) => Expression,
): Expression {
  if (OPS[instruction.op].abstract) throw new Error(`${instruction.op} remains after lowering`);
  return EMITTERS[instruction.op as ConcreteOpName](module, instruction.args.map(read), { instruction, names });
}

const TAG_BITS = BigInt(BOX_TAG) << 32n;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Binaryen's way to say that an access is aligned to its size. */
const NATURAL = 0;

const i64 = (m: binaryen.Module, value: bigint): Expression => m.i64.const(BigInt.asIntN(64, value));

/** The three leading operands of a load or store. As much of the address as possible goes in the fixed offset. */
function address(m: binaryen.Module, [base, index]: Expression[], { instruction }: Site): [number, number, Expression] {
  const { offset, scale } = instruction.access!;
  const [baseValue, indexValue] = instruction.args;
  const terms: Expression[] = [];
  let fixed = offset;
  if (baseValue.kind === "const") fixed += baseValue.value;
  else terms.push(base);
  if (indexValue.kind === "const") fixed += (indexValue.value >>> 0) * scale;
  else terms.push(scale === 1 ? index : m.i32.shl(index, m.i32.const(Math.log2(scale))));
  if (terms.length === 0 || fixed !== fixed >>> 0) {
    terms.push(m.i32.const(fixed | 0));
    fixed = 0;
  }
  return [fixed, NATURAL, terms.reduce((sum, term) => m.i32.add(sum, term))];
}

/** Binaryen has this accessor, but does not declare it. */
const { Load } = binaryen as unknown as { Load: { setSigned(load: Expression, signed: boolean): void } };

const loadWord: Emitter = (m, operands, site) => {
  const load = m.i32.load(...address(m, operands, site));
  // Its JavaScript API marks this load as signed. Its optimizer would then turn a zero extension into a sign extension.
  Load.setSigned(load, false);
  return load;
};
const loadLong: Emitter = (m, operands, site) => m.i64.load(...address(m, operands, site));
const storeWord: Emitter = (m, operands, site) => m.i32.store(...address(m, operands, site), operands[2]);
const storeLong: Emitter = (m, operands, site) => m.i64.store(...address(m, operands, site), operands[2]);
/** An import has the name of its op. */
const call: Emitter = (m, operands, { instruction, names }) => {
  const { callee, imported, op } = instruction;
  const name = callee ? names.get(callee)! : imported ? importName(imported) : op;
  return m.call(name, operands, wasmType(resultTypeOf(instruction)));
};

const EMITTERS: Record<ConcreteOpName, Emitter> = {
  "i32.add": (m, [a, b]) => m.i32.add(a, b),
  "i32.sub": (m, [a, b]) => m.i32.sub(a, b),
  "i32.mul": (m, [a, b]) => m.i32.mul(a, b),
  "i32.div": (m, [a, b]) => m.i32.div_s(a, b),
  "i32.rem": (m, [a, b]) => m.i32.rem_s(a, b),
  "i32.and": (m, [a, b]) => m.i32.and(a, b),
  "i32.or": (m, [a, b]) => m.i32.or(a, b),
  "i32.xor": (m, [a, b]) => m.i32.xor(a, b),
  "i32.shl": (m, [a, b]) => m.i32.shl(a, b),
  "i32.shr": (m, [a, b]) => m.i32.shr_s(a, b),
  "i32.shrUnsigned": (m, [a, b]) => m.i32.shr_u(a, b),
  "i32.eq": (m, [a, b]) => m.i32.eq(a, b),
  "i32.ne": (m, [a, b]) => m.i32.ne(a, b),
  "i32.lt": (m, [a, b]) => m.i32.lt_s(a, b),
  "i32.le": (m, [a, b]) => m.i32.le_s(a, b),
  "i32.ltUnsigned": (m, [a, b]) => m.i32.lt_u(a, b),
  "i32.leUnsigned": (m, [a, b]) => m.i32.le_u(a, b),
  "i32.clz": (m, [a]) => m.i32.clz(a),
  "i32.toWide": (m, [a]) => m.i64.extend_s(a),
  "i32.toWideUnsigned": (m, [a]) => m.i64.extend_u(a),
  "i32.toF64": (m, [a]) => m.f64.convert_s.i32(a),
  "i32.toRef": (_, [a]) => a,

  "wide.add": (m, [a, b]) => m.i64.add(a, b),
  "wide.sub": (m, [a, b]) => m.i64.sub(a, b),
  "wide.mul": (m, [a, b]) => m.i64.mul(a, b),
  "wide.div": (m, [a, b]) => m.i64.div_s(a, b),
  "wide.rem": (m, [a, b]) => m.i64.rem_s(a, b),
  "wide.eq": (m, [a, b]) => m.i64.eq(a, b),
  "wide.ne": (m, [a, b]) => m.i64.ne(a, b),
  "wide.lt": (m, [a, b]) => m.i64.lt_s(a, b),
  "wide.le": (m, [a, b]) => m.i64.le_s(a, b),
  "wide.ltUnsigned": (m, [a, b]) => m.i64.lt_u(a, b),
  "wide.isSafe": (m, [a]) => m.i64.le_u(m.i64.add(a, i64(m, MAX_SAFE)), i64(m, 2n * MAX_SAFE)),
  "wide.toI32": (m, [a]) => m.i32.wrap(a),
  "wide.toF64": (m, [a]) => m.f64.convert_s.i64(a),

  "f64.add": (m, [a, b]) => m.f64.add(a, b),
  "f64.sub": (m, [a, b]) => m.f64.sub(a, b),
  "f64.mul": (m, [a, b]) => m.f64.mul(a, b),
  "f64.div": (m, [a, b]) => m.f64.div(a, b),
  "f64.eq": (m, [a, b]) => m.f64.eq(a, b),
  "f64.ne": (m, [a, b]) => m.f64.ne(a, b),
  "f64.lt": (m, [a, b]) => m.f64.lt(a, b),
  "f64.le": (m, [a, b]) => m.f64.le(a, b),
  "f64.neg": (m, [a]) => m.f64.neg(a),
  "f64.abs": (m, [a]) => m.f64.abs(a),
  "f64.sqrt": (m, [a]) => m.f64.sqrt(a),
  "f64.floor": (m, [a]) => m.f64.floor(a),
  "f64.ceil": (m, [a]) => m.f64.ceil(a),
  "f64.trunc": (m, [a]) => m.f64.trunc(a),
  "f64.fround": (m, [a]) => m.f64.promote(m.f32.demote(a)),
  "f64.toI32": (m, [a]) => m.i32.trunc_s_sat.f64(a),
  "f64.toWide": (m, [a]) => m.i64.trunc_s_sat.f64(a),
  "f64.highWord": (m, [a]) => m.i32.wrap(m.i64.shr_u(m.i64.reinterpret(a), i64(m, 32n))),
  "f64.lowWord": (m, [a]) => m.i32.wrap(m.i64.reinterpret(a)),
  "f64.fromWords": (m, [high, low]) =>
    m.f64.reinterpret(m.i64.or(m.i64.shl(m.i64.extend_u(high), i64(m, 32n)), m.i64.extend_u(low))),
  "f64.toBox": (m, [a]) => m.i64.reinterpret(a),

  "ref.eq": (m, [a, b]) => m.i32.eq(a, b),
  "ref.below": (m, [a, b]) => m.i32.lt_u(a, b),
  "ref.toI32": (_, [a]) => a,
  "ref.toBox": (m, [a]) => m.i64.or(m.i64.extend_u(a), i64(m, TAG_BITS)),

  "box.isNumber": (m, [a]) => m.i64.lt_u(a, i64(m, TAG_BITS)),
  "box.eq": (m, [a, b]) => m.i64.eq(a, b),
  "box.toF64": (m, [a]) => m.f64.reinterpret(a),
  "box.toRef": (m, [a]) => m.i32.wrap(a),

  select: (m, [condition, a, b]) => m.select(condition, a, b),

  "load.u8": (m, operands, site) => m.i32.load8_u(...address(m, operands, site)),
  "load.i8": (m, operands, site) => m.i32.load8_s(...address(m, operands, site)),
  "load.u16": (m, operands, site) => m.i32.load16_u(...address(m, operands, site)),
  "load.i16": (m, operands, site) => m.i32.load16_s(...address(m, operands, site)),
  "load.i32": loadWord,
  "load.wide": loadLong,
  "load.f32": (m, operands, site) => m.f64.promote(m.f32.load(...address(m, operands, site))),
  "load.f64": (m, operands, site) => m.f64.load(...address(m, operands, site)),
  "load.ref": loadWord,
  "load.box": loadLong,
  "store.i8": (m, operands, site) => m.i32.store8(...address(m, operands, site), operands[2]),
  "store.i16": (m, operands, site) => m.i32.store16(...address(m, operands, site), operands[2]),
  "store.i32": storeWord,
  "store.wide": storeLong,
  "store.f32": (m, operands, site) => m.f32.store(...address(m, operands, site), m.f32.demote(operands[2])),
  "store.f64": (m, operands, site) => m.f64.store(...address(m, operands, site), operands[2]),
  "store.ref": storeWord,
  "store.box": storeLong,
  "memory.copy": (m, [target, targetOffset, source, sourceOffset, count]) =>
    m.memory.copy(m.i32.add(target, targetOffset), m.i32.add(source, sourceOffset), count),
  "memory.fill": (m, [target, offset, byte, count]) => m.memory.fill(m.i32.add(target, offset), byte, count),
  "memory.grow": (m, [pageCount]) => m.memory.grow(pageCount),
  // WebAssembly has no way to give pages back.
  "memory.discard": (m) => m.nop(),

  "global.get": (m, _, { instruction }) => m.global.get(instruction.global!, binaryen.i32),
  "global.set": (m, [value], { instruction }) => m.global.set(instruction.global!, value),

  call,
  "call.import": call,
  "wasi.args_sizes_get": call,
  "wasi.args_get": call,
  "wasi.environ_sizes_get": call,
  "wasi.environ_get": call,
  "wasi.poll_oneoff": call,
  "wasi.clock_time_get": call,
  "wasi.random_get": call,
  "wasi.fd_read": call,
  "wasi.fd_write": call,
  "wasi.fd_close": call,
  "wasi.fd_prestat_get": call,
  "wasi.fd_prestat_dir_name": call,
  "wasi.path_open": call,
  "wasi.proc_exit": call,
};
