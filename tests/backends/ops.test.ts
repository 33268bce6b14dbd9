import { expect, test } from "vitest";
import { printC } from "../../backends/c/index.ts";
import { segmentsOf } from "../../backends/segments.ts";
import { emitWasm } from "../../backends/wasm/index.ts";
import { FunctionBuilder } from "../../rtyper/lowlevel/builder.ts";
import { constOfValue, evaluate, valueOfConst, type RuntimeValue } from "../../rtyper/lowlevel/evaluate.ts";
import { isPure, OPS, type OpName } from "../../rtyper/lowlevel/ops.ts";
import { boxedRef, constant, variable, type LowType, type Value } from "../../rtyper/lowlevel/program.ts";
import { at, i32, MEMORY_SIZE, NULL, repeat } from "../rtyper/lowlevel/programs.ts";
import { Reporter, runEverywhere } from "./engines.ts";

const signed = (values: number[]) => values.flatMap((value) => [value, -value]);
const FLOATS = [
  NaN,
  ...signed([0, 0.1, 0.5, 1, 2.5, 5e-324, 2 ** 24 + 1, 2 ** 31 - 0.5, 2 ** 31, 2 ** 53, 2 ** 63 - 1024, 1e21]),
  ...signed([3.5e38, Number.MAX_VALUE, Infinity]),
];
const REFS = [0, 8, 2 ** 31 - 8, 2 ** 31, 2 ** 32 - 8];
const WIDES = [
  1n,
  7n,
  2n ** 31n,
  2n ** 32n + 5n,
  2n ** 53n - 1n,
  2n ** 53n,
  2n ** 53n + 1n,
  2n ** 53n + 3n,
  2n ** 63n - 1n,
];
const BOUNDARIES: Record<LowType, RuntimeValue[]> = {
  i32: [0, -(2 ** 31), ...signed([1, 7, 31, 32, 33, 0x10001, 2 ** 31 - 1])],
  wide: [0n, -(2n ** 63n), ...WIDES.flatMap((value) => [value, -value])],
  f64: FLOATS,
  ref: REFS,
  box: [...FLOATS.map((value) => constant("box", value)), ...REFS.map(boxedRef)].map(valueOfConst),
};

const PURE_OPS = (Object.keys(OPS) as OpName[]).filter((op) => isPure(OPS[op]) && !OPS[op].abstract);

/** Leaves out the operands for which the result is not fixed. */
function isSpecified(op: OpName, operands: RuntimeValue[]) {
  const first = Number(operands[0]);
  if (op === "f64.toI32") return first > -(2 ** 31) - 1 && first < 2 ** 31;
  if (op === "f64.toWide") return Math.abs(first) < 2 ** 63;
  return evaluate(op, operands) !== undefined;
}

/** The rtyper keeps every wide a double, but for a sum that it goes on to test or round. */
function staysInDoubles(op: OpName, types: LowType[], operands: RuntimeValue[]) {
  const isDouble = (value: RuntimeValue) => BigInt(Number(value)) === value;
  if (op === "wide.isSafe" || op === "wide.toF64") return true;
  if (!operands.every((value, column) => types[column] !== "wide" || isDouble(value))) return false;
  if (OPS[op].result !== "wide" || !op.startsWith("wide.")) return true;
  const [a, b] = operands as bigint[];
  // A result that wraps around may be a double by chance.
  const exact = { "wide.add": a + b, "wide.sub": a - b, "wide.mul": a * b }[op as string];
  if (exact !== undefined) return exact === evaluate(op, operands) && isDouble(exact);
  return op === "wide.rem" || Number.isSafeInteger(Number(a));
}

function* operandTables() {
  for (const op of PURE_OPS) {
    const generics = op === "select" ? (Object.keys(BOUNDARIES) as LowType[]) : [undefined];
    for (const generic of generics) {
      const types = (OPS[op].args as (LowType | "T")[]).map((type) => (type === "T" ? generic! : type));
      const choices = types.map((type) => BOUNDARIES[type].slice(0, generic ? 3 : undefined));
      const rows = choices.reduce<RuntimeValue[][]>(
        (partial, values) => partial.flatMap((row) => values.map((value) => [...row, value])),
        [[]],
      );
      yield { op, types, rows: rows.filter((row) => isSpecified(op, row)) };
    }
  }
}

test("each pure op agrees on boundary values, loaded and constant", async () => {
  const main = new Reporter();
  const image = new DataView(new ArrayBuffer(MEMORY_SIZE / 4));
  const cases: string[] = [];
  const beyondDoubles = new Set<number>();
  let end = 0;
  for (const { op, types, rows } of operandTables()) {
    const addCase = (row: RuntimeValue[], kind: string) => {
      if (!staysInDoubles(op, types, row)) beyondDoubles.add(cases.length);
      cases.push(`${op} of the ${kind} ${row.join(", ")}`);
    };
    const columns = types.map((type, column) => {
      const start = end;
      for (const { [column]: value } of rows) {
        if (typeof value === "bigint") image.setBigInt64(end, value, true);
        else if (type === "f64") image.setFloat64(end, value, true);
        else image.setInt32(end, value, true);
        end += 8;
      }
      return start;
    });
    repeat(main, rows.length, (index) => {
      const operands = types.map((type, column) => main.emit(`load.${type}`, [NULL, index], at(columns[column], 8)));
      main.report(main.emit(op, operands));
    });
    for (const row of rows) addCase(row, "loaded values");
    for (const row of rows.filter((_, index) => index % Math.ceil(rows.length / 11) === 0)) {
      const operands = row.map((value, column) => constOfValue(types[column], value));
      if (!operands.every((operand) => operand !== undefined)) continue;
      main.report(main.emit(op, operands));
      addCase(row, "constants");
    }
  }
  const words = await runEverywhere(main.finish(new Uint8Array(image.buffer)), (index) => cases[index], beyondDoubles);
  expect(words).toHaveLength(cases.length);
});

test("constants keep their bits, and conversions out of range do not trap", async () => {
  const main = new Reporter();
  for (const [type, values] of Object.entries(BOUNDARIES) as [LowType, RuntimeValue[]][]) {
    for (const value of values) main.report(constOfValue(type, value) ?? i32(0));
  }
  repeat(main, 3, (index) => {
    const float = main.emit("load.f64", [NULL, index], at(0, 8));
    main.emitVoid("store.i32", [NULL, index, main.emit("f64.toI32", [float])], at(64, 4));
    main.emitVoid("store.wide", [NULL, index, main.emit("f64.toWide", [float])], at(128, 8));
  });
  const words = await runEverywhere(main.finish(new Uint8Array(Float64Array.of(NaN, Infinity, -1e300).buffer)));
  expect(words.slice(0, BOUNDARIES.i32.length)).toEqual(BOUNDARIES.i32.map(BigInt));
});

test("memory ops agree, also above 2 GiB", async () => {
  const main = new Reporter();
  const image = Uint8Array.from({ length: 256 }, (_, index) => 255 - index);
  const loads = Object.keys(OPS).filter((op) => op.startsWith("load.")) as OpName[];
  const stores = Object.keys(OPS).filter((op) => op.startsWith("store.")) as OpName[];
  const HIGH = 0x8001_0000;
  main.report(main.emit("memory.grow", [i32(0x8002 - MEMORY_SIZE / 0x10000)]));
  main.report(main.emit("memory.grow", [i32(0x8000)]));
  main.report(main.emit("memory.grow", [i32(-1)]));
  main.report(main.emit("memory.grow", [i32(0)]));
  for (const address of [1024, HIGH]) {
    main.emitVoid("global.set", [i32(address)], { global: "nurseryFree" });
    const raw = main.emit("global.get", [], { global: "nurseryFree" });
    const base = main.emit("i32.toRef", [raw]);
    main.emitVoid("memory.copy", [base, i32(0), NULL, i32(0), i32(256)]);
    main.emitVoid("memory.copy", [base, i32(3), base, i32(0), i32(40)]);
    main.emitVoid("memory.copy", [NULL, raw, base, i32(5), i32(20)]);
    main.emitVoid("memory.fill", [base, i32(50), i32(0x1a5), i32(9)]);
    for (const op of loads) {
      // JavaScript holds a wide as a double.
      const report = (value: Value) => main.report(op === "load.wide" ? main.emit("wide.toF64", [value]) : value);
      repeat(main, 8, (index) => report(main.emit(op, [base, index], at(8, 8))));
      report(main.emit(op, [NULL, raw], at(16)));
      report(main.emit(op, [constant("ref", address), i32(3)], at(0, 8)));
      report(main.emit(op, [base, i32(0)], at(-8)));
    }
    stores.forEach((op, index) => {
      const type = OPS[op].args[2] as LowType;
      main.emitVoid(op, [base, i32(index), constant(type, type === "f64" ? 0.1 : 0x7654_3210)], at(128, 8));
      main.report(main.emit("load.box", [base, i32(index)], at(128, 8)));
    });
  }
  // Only whole pages inside the range may go.
  main.emitVoid("memory.discard", [i32(HIGH + 8), i32(0x8000)]);
  main.report(main.emit("load.box", [NULL, i32(HIGH)], at(0)));
  const words = await runEverywhere(main.finish(image));
  expect(words.slice(0, 4)).toEqual([BigInt(MEMORY_SIZE / 0x10000), -1n, -1n, 0x8002n]);
});

test("names and image bytes are only ever text", async () => {
  const names = [
    "",
    "main",
    "memory",
    "int",
    "_start",
    "a*/b",
    "a/*b",
    'q"\\',
    "x\ny",
    "??/",
    "\0",
    "é😀",
    "wasi.fd_write ",
    "</script>",
    "\u2028\ud800",
    "function",
    "1st",
  ];
  const main = new Reporter();
  for (const [index, name] of names.entries()) {
    const callee = new FunctionBuilder(name === "main" ? "main " : name, ["i32"], "i32");
    callee.params[0] = variable("i32", name);
    callee.exit({ kind: "return", value: callee.emit("load.u8", [NULL, callee.params[0]], at(0)) });
    main.report(main.call(callee.fn, [i32(index)])!);
  }
  const image = Buffer.from('??/"\\\n\x017\0\x7f*/%</s>', "latin1");
  expect(await runEverywhere(main.finish(image))).toEqual([...image].map(BigInt));
});

test("output is deterministic and holds only what is used", async () => {
  const image = new Uint8Array(1 << 20);
  image[8] = image[image.length - 1] = 1;
  const build = () => new Reporter().finish(image);
  const wasm = await emitWasm(build(), { level: 2 });
  expect(wasm.length).toBeLessThan(300);
  expect(await emitWasm(build(), { level: 2 })).toEqual(wasm);
  expect(WebAssembly.Module.imports(new WebAssembly.Module(wasm)).map(({ name }) => name)).toEqual(["fd_write"]);
  expect(printC(build())).toBe(printC(build()));
  expect(printC(build())).not.toContain("wasi_path_open");
});

test("a scattered image is cut into few enough segments, which rebuild it", () => {
  const image = Uint8Array.from({ length: 600_000 }, (_, index) => (index % 24 === 5 && index % 9600 > 999 ? 7 : 0));
  const segments = segmentsOf(image);
  const rebuilt = new Uint8Array(image.length);
  for (const { address, bytes } of segments) rebuilt.set(bytes, address);
  expect(Buffer.compare(rebuilt, image)).toBe(0);
  expect(segments).toHaveLength(Math.ceil(image.length / 9600));
});
