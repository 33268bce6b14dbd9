// What each pure op means. The interpreter and the constant folder share this table.

import { BOX_TAG, WIDE_LIMIT } from "../../runtime/gc/layout.ts";
import type { OpName } from "./ops.ts";
import { boxedRef, constant, type Const, type LowType } from "./program.ts";

/** `i32`: a signed number. `ref`: an unsigned one. `wide`: a signed bigint. `box`: its bits, as an unsigned bigint. */
export type RuntimeValue = number | bigint;

export type ImpureOpName = Extract<
  OpName,
  `${"load" | "store" | "memory" | "global" | "wasi" | "gc"}.${string}` | "call" | "call.import" | "ref.toI32"
>;
export type PureOpName = Exclude<OpName, ImpureOpName>;

/** Gives undefined where a partial op is not defined. */
export type Evaluator = (...operands: RuntimeValue[]) => RuntimeValue | undefined;

const TAG_BITS = BigInt(BOX_TAG) << 32n;
const CANONICAL_NAN = 0x7ff8n << 48n;
const MIN_I32 = -(2 ** 31);
const MIN_WIDE = -(2n ** 63n);

const scratch = new DataView(new ArrayBuffer(8));

/** All NaNs give the same bits, since JavaScript does not promise to keep them apart. */
function bitsOf(float: number): bigint {
  if (Number.isNaN(float)) return CANONICAL_NAN;
  scratch.setFloat64(0, float);
  return scratch.getBigUint64(0);
}

function floatOf(bits: bigint): number {
  scratch.setBigUint64(0, bits);
  return scratch.getFloat64(0);
}

const wrap = (value: bigint): bigint => BigInt.asIntN(64, value);
const lowWord = (bits: bigint): number => Number(BigInt.asIntN(32, bits));
const boxRef = (address: number): bigint => TAG_BITS | BigInt(address);
const unboxRef = (bits: bigint): number | undefined =>
  bits >> 32n === TAG_BITS >> 32n ? lowWord(bits) >>> 0 : undefined;

function saturateToWide(float: number): bigint {
  if (Number.isNaN(float)) return 0n;
  if (Math.abs(float) < 2 ** 63) return BigInt(Math.trunc(float));
  return float < 0 ? MIN_WIDE : ~MIN_WIDE;
}

const MEANINGS: Record<PureOpName, (...operands: never[]) => RuntimeValue | undefined> = {
  "i32.add": (a: number, b: number) => (a + b) | 0,
  "i32.sub": (a: number, b: number) => (a - b) | 0,
  "i32.mul": Math.imul,
  "i32.div": (a: number, b: number) => (b === 0 || (a === MIN_I32 && b === -1) ? undefined : (a / b) | 0),
  "i32.rem": (a: number, b: number) => (b === 0 ? undefined : (a % b) | 0),
  "i32.and": (a: number, b: number) => a & b,
  "i32.or": (a: number, b: number) => a | b,
  "i32.xor": (a: number, b: number) => a ^ b,
  "i32.shl": (a: number, b: number) => a << b,
  "i32.shr": (a: number, b: number) => a >> b,
  "i32.shrUnsigned": (a: number, b: number) => (a >>> b) | 0,
  "i32.clz": Math.clz32,
  "i32.eq": (a: number, b: number) => Number(a === b),
  "i32.ne": (a: number, b: number) => Number(a !== b),
  "i32.lt": (a: number, b: number) => Number(a < b),
  "i32.le": (a: number, b: number) => Number(a <= b),
  "i32.ltUnsigned": (a: number, b: number) => Number(a >>> 0 < b >>> 0),
  "i32.leUnsigned": (a: number, b: number) => Number(a >>> 0 <= b >>> 0),
  "i32.toWide": (a: number) => BigInt(a),
  "i32.toWideUnsigned": (a: number) => BigInt(a >>> 0),
  "i32.toF64": (a: number) => a,
  "i32.toRef": (a: number) => a >>> 0,

  "wide.add": (a: bigint, b: bigint) => wrap(a + b),
  "wide.sub": (a: bigint, b: bigint) => wrap(a - b),
  "wide.mul": (a: bigint, b: bigint) => wrap(a * b),
  "wide.div": (a: bigint, b: bigint) => (b === 0n || (a === MIN_WIDE && b === -1n) ? undefined : a / b),
  "wide.rem": (a: bigint, b: bigint) => (b === 0n ? undefined : a % b),
  "wide.eq": (a: bigint, b: bigint) => Number(a === b),
  "wide.ne": (a: bigint, b: bigint) => Number(a !== b),
  "wide.lt": (a: bigint, b: bigint) => Number(a < b),
  "wide.le": (a: bigint, b: bigint) => Number(a <= b),
  "wide.ltUnsigned": (a: bigint, b: bigint) => Number(BigInt.asUintN(64, a) < BigInt.asUintN(64, b)),
  "wide.isSafe": (a: bigint) => Number(Number.isSafeInteger(Number(a))),
  "wide.toI32": lowWord,
  "wide.round": (a: bigint) => (Math.abs(Number(a)) < WIDE_LIMIT ? BigInt(Number(a)) : undefined),
  "wide.toF64": (a: bigint) => Number(a),

  "f64.add": (a: number, b: number) => a + b,
  "f64.sub": (a: number, b: number) => a - b,
  "f64.mul": (a: number, b: number) => a * b,
  "f64.div": (a: number, b: number) => a / b,
  "f64.neg": (a: number) => -a,
  "f64.abs": Math.abs,
  "f64.sqrt": Math.sqrt,
  "f64.floor": Math.floor,
  "f64.ceil": Math.ceil,
  "f64.trunc": Math.trunc,
  "f64.fround": Math.fround,
  "f64.eq": (a: number, b: number) => Number(a === b),
  "f64.ne": (a: number, b: number) => Number(a !== b),
  "f64.lt": (a: number, b: number) => Number(a < b),
  "f64.le": (a: number, b: number) => Number(a <= b),
  // Out of range these saturate, as in WebAssembly.
  "f64.toI32": (a: number) => Math.min(Math.max(a, MIN_I32), ~MIN_I32) | 0,
  "f64.toWide": saturateToWide,
  "f64.highWord": (a: number) => lowWord(bitsOf(a) >> 32n),
  "f64.lowWord": (a: number) => lowWord(bitsOf(a)),
  "f64.fromWords": (high: number, low: number) => floatOf((BigInt(high >>> 0) << 32n) | BigInt(low >>> 0)),
  "f64.toBox": bitsOf,

  "ref.eq": (a: number, b: number) => Number(a === b),
  "ref.below": (a: number, b: number) => Number(a < b),
  "ref.toBox": boxRef,

  "box.isNumber": (a: bigint) => Number(a < TAG_BITS),
  "box.eq": (a: bigint, b: bigint) => Number(a === b),
  "box.toF64": floatOf,
  "box.toRef": unboxRef,

  select: (condition: number, a: RuntimeValue, b: RuntimeValue) => (condition !== 0 ? a : b),
};

/** Has exactly the pure ops. The checker vouches for the types of the operands. */
export const EVALUATORS = MEANINGS as Readonly<Partial<Record<OpName, Evaluator>>>;

/** Undefined if the op is not pure, or is partial and not defined for these operands. */
export function evaluate(op: OpName, operands: readonly RuntimeValue[]): RuntimeValue | undefined {
  return EVALUATORS[op]?.(...operands);
}

export function valueOfConst({ type, value, holdsRef }: Const): RuntimeValue {
  if (type === "wide") return BigInt(value);
  if (type === "box") return holdsRef ? boxRef(value) : bitsOf(value);
  return type === "i32" ? value | 0 : value;
}

/** Undefined if no constant stands for exactly that value. */
export function constOfValue(type: LowType, value: RuntimeValue): Const | undefined {
  if (typeof value === "number") return constant(type, value);
  const address = type === "box" ? unboxRef(value) : undefined;
  if (address !== undefined) return boxedRef(address);
  const nearest = constant(type, type === "box" ? floatOf(value) : Number(value));
  return valueOfConst(nearest) === value ? nearest : undefined;
}
