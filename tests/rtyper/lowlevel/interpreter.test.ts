import { expect, test } from "vitest";
import { FunctionBuilder } from "../../../rtyper/lowlevel/builder.ts";
import { constOfValue, evaluate, EVALUATORS, valueOfConst } from "../../../rtyper/lowlevel/evaluate.ts";
import { Interpreter, UncaughtException } from "../../../rtyper/lowlevel/interpreter.ts";
import { isPure, OPS, type OpName } from "../../../rtyper/lowlevel/ops.ts";
import { boxedRef, constant, type LowFunction } from "../../../rtyper/lowlevel/program.ts";
import { at, i32, link, MEMORY_SIZE, NULL, programOf, recursiveFunction } from "./programs.ts";

test("exactly the pure ops have evaluators", () => {
  const pure = (Object.keys(OPS) as OpName[]).filter((op) => isPure(OPS[op]));
  expect(Object.keys(EVALUATORS).sort()).toEqual(pure.sort());
  expect(evaluate("i32.div", [-(2 ** 31), -1])).toBeUndefined();
});

test("a value becomes a constant only if that is exact", () => {
  for (const value of [
    constant("box", -0),
    constant("box", NaN),
    boxedRef(2 ** 32 - 8),
    constant("wide", -(2 ** 63)),
  ]) {
    expect(constOfValue(value.type, valueOfConst(value))).toEqual(value);
  }
  expect(constOfValue("wide", 2n ** 53n + 1n)).toBeUndefined();
  expect(constOfValue("wide", 2n ** 63n - 1n)).toBeUndefined();
  expect(constOfValue("box", 0x7ff8_0000_0000_0001n)).toBeUndefined();
});

/** Gives 1 if `callee` throws, else 0. */
function guard(callee: LowFunction, ...args: number[]) {
  const builder = new FunctionBuilder("guard", [], "i32");
  const done = builder.newBlock(["i32"]);
  builder.call(callee, args.map(i32));
  builder.exit({ kind: "catch", normal: link(done, i32(0)), handler: link(done, i32(1)) });
  done.exit = { kind: "return", value: done.params[0] };
  return builder.fn;
}

const call = (fn: LowFunction) => new Interpreter(programOf(fn)).call(fn, []);

test("catch guards only the last instruction of its block", () => {
  const thrower = new FunctionBuilder("thrower", []);
  thrower.exit({ kind: "raise" });
  expect(call(guard(thrower.fn))).toBe(1);
  const unguarded = guard(recursiveFunction(), 3);
  expect(call(unguarded)).toBe(0);
  unguarded.entry.instructions.unshift({ op: "call", args: [], callee: thrower.fn });
  expect(() => call(unguarded)).toThrow(UncaughtException);
  expect(call(guard(unguarded))).toBe(1);
});

test("recursion is deep, and runaway recursion throws", () => {
  expect(call(guard(recursiveFunction(), 50_000))).toBe(0);
  expect(call(guard(recursiveFunction(), -1))).toBe(1);
});

test("new objects have a header and a length, and leave memory.grow alone", () => {
  const builder = new FunctionBuilder("allocate", [], "ref");
  const layout = { typeId: 300, name: "vector", size: 8, itemSize: 2 };
  builder.emitVoid("gc.barrier", [builder.emit("gc.newItems", [i32(1)], { layout })]);
  builder.exit({ kind: "return", value: builder.emit("gc.newItems", [i32(3)], { layout }) });
  const interpreter = new Interpreter(programOf(builder.fn));
  const address = interpreter.call(builder.fn, []) as number;
  expect(interpreter.memory.grow(1)).toBe(MEMORY_SIZE / 0x10000);
  interpreter.memory.bytes(MEMORY_SIZE, 0x10000).fill(255);
  expect(address % 8).toBe(0);
  expect([...interpreter.memory.bytes(address, 14)]).toEqual([44, 1, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
});

test.each<[RegExp, (builder: FunctionBuilder) => unknown]>([
  [/misaligned.*\n {2}in main, at b0 `v0: i32 = load.i32/, (b) => b.emit("load.i32", [NULL, i32(2)], at(0))],
  [/out of range/, (b) => b.emit("load.i32", [NULL, i32(MEMORY_SIZE)], at(0))],
  [/out of range/, (b) => b.emit("load.i32", [NULL, i32(0)], at(-4))],
  [/out of range/, (b) => b.emitVoid("memory.fill", [NULL, i32(8), i32(0), i32(MEMORY_SIZE)])],
  [/i32.rem is undefined/, (b) => b.emit("i32.rem", [i32(1), i32(0)])],
  [/box.toRef is undefined/, (b) => b.emit("box.toRef", [constant("box", 1)])],
  [/no WASI host/, (b) => b.emit("wasi.fd_close", [i32(5)])],
  [/unreachable/, () => {}],
])("faults with %s", (message, body) => {
  const builder = new FunctionBuilder("main", []);
  body(builder);
  expect(() => call(builder.fn)).toThrow(message);
});

test("run gives the exit status", () => {
  const builder = new FunctionBuilder("main", []);
  builder.emitVoid("wasi.proc_exit", [i32(3)]);
  expect(new Interpreter(programOf(builder.fn)).run()).toBe(3);
});
