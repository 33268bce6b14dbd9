// The intrinsics that map straight to a few low-level ops.

import type { MachineIntrinsic } from "../../annotator/elaborate/machine-intrinsics.ts";
import type { Typed } from "../../annotator/steps.ts";
import { constantOf } from "../../annotator/types/type.ts";
import * as heap from "../../runtime/gc/layout.ts";
import type { ImportedFunction } from "../../runtime/intrinsics/imports.ts";
import { BYTES_REGION, HEADER_REGION, ROPE_REGION } from "../layouts.ts";
import { type Immediates, resultTypeOf } from "../lowlevel/builder.ts";
import { OPS, type OpName } from "../lowlevel/ops.ts";
import { type Access, constant, type LowType, RAW_REGION, type Value } from "../lowlevel/program.ts";
import type { Representation } from "../representations/representation.ts";
import { int, loadTypeId } from "../representations/type-tests.ts";
import type { Lowering, ProgramContext } from "./context.ts";
import { asBoolean, fromBits, type Rule } from "./numbers.ts";

const REPRESENTATION: Record<LowType, Representation> = {
  i32: "int32",
  wide: "wide",
  f64: "float",
  ref: "ref",
  box: "box",
};
const RAW_BASE = constant("ref", 0);

type Operand = Typed | Value;

/** One op. `arrange` may reorder the arguments and add constants; each is converted to what the op takes. */
function direct(
  op: OpName,
  arrange: (args: readonly Typed[]) => readonly Operand[] = (args) => args,
  immediates: (args: readonly Typed[]) => Immediates = () => ({}),
): Rule {
  const types = OPS[op].args as readonly LowType[];
  return (cx, given, result) => {
    const args = arrange(given).map((arg, index) => ("kind" in arg ? arg : cx.as(arg, REPRESENTATION[types[index]])));
    const type = resultTypeOf({ op, args });
    if (!type) return void cx.b.emitVoid(op, args, immediates(given));
    const value = cx.b.emit(op, args, immediates(given));
    return type === "i32" ? fromBits(cx, value, result) : { value, as: REPRESENTATION[type] };
  };
}

const RAW: Immediates = { access: { offset: 0, scale: 1, region: RAW_REGION } };
const raw = (op: OpName): Rule =>
  direct(
    op,
    (args) => [RAW_BASE, ...args],
    () => RAW,
  );
const at = (op: OpName, access: Access): Rule =>
  direct(
    op,
    ([object]) => [object, int(0)],
    () => ({ access }),
  );
const global = (op: OpName, name: Immediates["global"]): Rule => direct(op, undefined, () => ({ global: name }));

function indexed(op: OpName, scale: Access["scale"]): Rule {
  const access = ([, offset]: readonly Typed[]): Immediates => {
    const known = constantOf(offset.type)?.value;
    if (typeof known !== "number") throw new Error(`the offset of a ${op} in the runtime is not a constant`);
    return { access: { offset: known, scale, region: BYTES_REGION } };
  };
  return direct(op, ([object, , ...rest]) => [object, ...rest], access);
}

/** Any other NaN could be mistaken for a boxed pointer. */
const canonical =
  (rule: Rule): Rule =>
  (cx, args, result) => {
    const value = rule(cx, args, result)?.value ?? constant("f64", NaN);
    return {
      value: cx.b.emit("select", [cx.b.emit("f64.eq", [value, value]), value, constant("f64", NaN)]),
      as: "float",
    };
  };

const callAnyImport: Rule = (cx, [description, ...operands]) => {
  const imported = constantOf(description.type)?.value as ImportedFunction;
  const args = imported.params.map((type, index) => cx.as(operands[index], REPRESENTATION[type]));
  if (!imported.result) return void cx.b.emitVoid("call.import", args, { imported });
  return { value: cx.b.emit("call.import", args, { imported }), as: REPRESENTATION[imported.result] };
};

export const callImport: Rule = (cx, args, result) =>
  (result.number?.kind === "float" ? canonical(callAnyImport) : callAnyImport)(cx, args, result);

const address =
  (name: keyof ProgramContext["addresses"]): Rule =>
  (cx) => ({ value: cx.program.addresses[name], as: "int32" });

const withItems =
  (typeId: number): Rule =>
  (cx, [length]) =>
    cx.allocate("gc.newItems", [cx.as(length, "int32")], cx.program.layouts.all[typeId]);

const LENGTH: Access = {
  offset: heap.LENGTH_OFFSET,
  scale: 1,
  region: HEADER_REGION,
  immutable: true,
  range: { low: 0, high: 2 ** 31 - 1 },
};
const ROPE_PARTS = [heap.ROPE_LEFT_OFFSET, heap.ROPE_RIGHT_OFFSET].map((offset): Access => ({
  offset,
  scale: 1,
  region: ROPE_REGION,
}));

function setRopeParts(cx: Lowering, rope: Value, parts: readonly Typed[]): undefined {
  const values = parts.map((part) => cx.as(part, "ref"));
  cx.b.emitVoid("gc.barrier", [rope]);
  values.forEach((part, index) => cx.b.emitVoid("store.ref", [rope, int(0), part], { access: ROPE_PARTS[index] }));
}

export const MACHINE_RULES: Record<MachineIntrinsic, Rule> = {
  unlikely: (cx) => void (cx.b.current.cold = true),

  floor: direct("f64.floor"),
  ceil: direct("f64.ceil"),
  trunc: direct("f64.trunc"),
  sqrt: direct("f64.sqrt"),
  fround: direct("f64.fround"),
  highWord: direct("f64.highWord"),
  lowWord: direct("f64.lowWord"),
  fromWords: direct("f64.fromWords"),
  imul: direct("i32.mul"),
  clz32: direct("i32.clz"),

  load8: raw("load.u8"),
  load16: raw("load.u16"),
  load32: raw("load.i32"),
  store8: raw("store.i8"),
  store16: raw("store.i16"),
  store32: raw("store.i32"),
  copyWord(cx, [target, source]) {
    // Only a box keeps every bit on all backends. The collector never sees this one: nothing here may collect.
    const word = cx.b.emit("load.box", [RAW_BASE, cx.as(source, "int32")], RAW);
    return void cx.b.emitVoid("store.box", [RAW_BASE, cx.as(target, "int32"), word], RAW);
  },
  copyMemory: direct("memory.copy", ([target, source, count]) => [RAW_BASE, target, RAW_BASE, source, count]),
  fillMemory: direct("memory.fill", (args) => [RAW_BASE, ...args]),
  growMemory: direct("memory.grow"),
  discardMemory: direct("memory.discard"),
  nurseryFree: global("global.get", "nurseryFree"),
  nurseryTop: global("global.get", "nurseryTop"),
  setNurseryFree: global("global.set", "nurseryFree"),
  setNurseryTop: global("global.set", "nurseryTop"),
  typeTable: address("typeTable"),
  shadowStackBase: address("shadowStackBase"),
  heapStart: address("heapStart"),
  runCollector(cx) {
    cx.b.emitVoid("gc.run", []);
    return void cx.guard();
  },
  programCatches: (cx) => asBoolean(int(Number(cx.program.catches))),

  vectorLength: at("load.i32", LENGTH),
  newBytes: withItems(heap.TYPE_BYTES),
  bytesLength: at("load.i32", LENGTH),
  peekU8: indexed("load.u8", 1),
  peekI8: indexed("load.i8", 1),
  peekU16: indexed("load.u16", 2),
  peekI16: indexed("load.i16", 2),
  peekU32: indexed("load.i32", 4),
  peekI32: indexed("load.i32", 4),
  peekF32: canonical(indexed("load.f32", 4)),
  peekF64: canonical(indexed("load.f64", 8)),
  poke8: indexed("store.i8", 1),
  poke16: indexed("store.i16", 2),
  poke32: indexed("store.i32", 4),
  pokeF32: indexed("store.f32", 4),
  pokeF64: indexed("store.f64", 8),
  copyBytes: direct("memory.copy"),
  fillBytes: direct("memory.fill"),
  addressOf: direct("ref.toI32"),

  stringForm: (cx, [text]) => ({ value: loadTypeId(cx.b, cx.as(text, "ref")), as: "int32" }),
  stringLength: at("load.i32", LENGTH),
  sameString: (cx, args) =>
    asBoolean(
      cx.b.emit(
        "ref.eq",
        args.map((arg) => cx.as(arg, "ref")),
      ),
    ),
  newLatin1: withItems(heap.TYPE_LATIN1),
  newUtf16: withItems(heap.TYPE_UTF16),
  charString(cx, [code]) {
    const offset = cx.b.emit("i32.mul", [cx.as(code, "int32"), int(heap.CHAR_STRING_SIZE)]);
    return { value: cx.b.emit("i32.toRef", [cx.b.emit("i32.add", [offset, int(heap.CHAR_STRINGS)])]), as: "ref" };
  },
  newRope(cx, [length, ...parts]) {
    const rope = cx.allocate("gc.new", [], cx.program.layouts.all[heap.TYPE_ROPE]);
    const access = { ...LENGTH, immutable: undefined };
    cx.b.emitVoid("store.i32", [rope.value, int(0), cx.as(length, "int32")], { access });
    setRopeParts(cx, rope.value, parts);
    return rope;
  },
  ropeLeft: at("load.ref", ROPE_PARTS[0]),
  ropeRight: at("load.ref", ROPE_PARTS[1]),
  setRopeParts: (cx, [rope, ...parts]) => setRopeParts(cx, cx.as(rope, "ref"), parts),

  args_sizes_get: direct("wasi.args_sizes_get"),
  args_get: direct("wasi.args_get"),
  environ_sizes_get: direct("wasi.environ_sizes_get"),
  environ_get: direct("wasi.environ_get"),
  poll_oneoff: direct("wasi.poll_oneoff"),
  clock_time_get: direct("wasi.clock_time_get"),
  random_get: direct("wasi.random_get"),
  fd_read: direct("wasi.fd_read"),
  fd_write: direct("wasi.fd_write"),
  fd_close: direct("wasi.fd_close"),
  fd_prestat_get: direct("wasi.fd_prestat_get"),
  fd_prestat_dir_name: direct("wasi.fd_prestat_dir_name"),
  path_open: direct("wasi.path_open"),
  proc_exit: direct("wasi.proc_exit"),
};
