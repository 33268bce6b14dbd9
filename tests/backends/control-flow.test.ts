import fc from "fast-check";
import { expect, test } from "vitest";
import { structure } from "../../backends/structure.ts";
import { emitWasm } from "../../backends/wasm/index.ts";
import { assignLocals } from "../../backends/locals.ts";
import { FunctionBuilder } from "../../rtyper/lowlevel/builder.ts";
import { Dominators } from "../../rtyper/lowlevel/dominators.ts";
import type { LowFunction, Value } from "../../rtyper/lowlevel/program.ts";
import { at, i32, link, NULL, repeat } from "../rtyper/lowlevel/programs.ts";
import { interpret, onJs, onOurHost, Reporter, runEverywhere, wordsOf } from "./engines.ts";

const shapes = fc.array(
  fc.record({
    forward: fc.array(fc.nat(5), { minLength: 1, maxLength: 4 }),
    back: fc.array(fc.nat(), { maxLength: 2 }),
    order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    cold: fc.boolean(),
  }),
  { minLength: 1, maxLength: 24, size: "max" },
);
type Shape = typeof shapes extends fc.Arbitrary<infer T> ? T : never;

/**
 * An acyclic graph, plus links back to dominators, which keep it reducible. Each block mixes its number into a
 * hash that picks its way on, and permutes its other parameters. Links go back only while there is fuel.
 */
function randomFunction(name: string, shape: Shape): LowFunction {
  const builder = new FunctionBuilder(name, ["i32"], "i32");
  const blocks = [...shape, undefined].map(() => builder.newBlock(["i32", "i32", "i32", "i32", "i32"]));
  builder.jump(blocks[0], [builder.params[0], i32(40), i32(1), i32(2), i32(3)]);
  const mix = (hash: Value, value: Value) =>
    builder.emit("i32.add", [builder.emit("i32.mul", [hash, i32(0x01000193)]), value]);

  const backLinks = shape.map(({ forward, order, cold }, index) => {
    const block = (builder.current = blocks[index]);
    block.cold = cold;
    const [before, fuel, ...rest] = block.params;
    const hash = mix(mix(before, i32(index)), rest[0]);
    const args = [hash, builder.emit("i32.sub", [fuel, i32(1)]), ...order.map((position) => rest[position])];
    const links = forward.map((step) => link(blocks[Math.min(index + 1 + step, shape.length)], ...args));
    const choice = builder.emit("i32.shrUnsigned", [hash, i32(29)]);
    const cases = links.slice(1).map((target, value) => ({ value, link: target }));
    const condition = builder.emit("i32.and", [choice, i32(1)]);
    if (links.length === 1) builder.exit({ kind: "jump", link: links[0] });
    else if (links.length === 2) builder.exit({ kind: "branch", condition, then: links[0], otherwise: links[1] });
    else builder.exit({ kind: "switch", value: choice, cases, otherwise: links[0] });
    return { args, choice };
  });
  builder.current = blocks[shape.length];
  builder.exit({ kind: "return", value: builder.current.params.reduce(mix) });

  const dominators = new Dominators(builder.fn);
  shape.forEach(({ back }, index) => {
    const block = (builder.current = blocks[index]);
    if (!dominators.blocks.includes(block)) return;
    const headers = dominators.blocks.slice(1).filter((header) => dominators.dominates(header, block));
    const { args, choice } = backLinks[index];
    back.forEach((pick, turn) => {
      const onward = { ...builder.newBlock(), exit: builder.current.exit };
      const hasFuel = builder.emit("i32.lt", [i32(0), args[1]]);
      const condition = builder.emit("i32.and", [hasFuel, builder.emit("i32.eq", [choice, i32(7 - turn)])]);
      const then = link(headers[pick % headers.length], ...args);
      builder.exit({ kind: "branch", condition, then, otherwise: link(onward) });
      builder.current = onward;
    });
  });
  return builder.fn;
}

test("random reducible graphs take the same paths", async () => {
  const main = new Reporter();
  const SEEDS = 30;
  fc.sample(shapes, { seed: 1, numRuns: 60 }).forEach((shape, index) => {
    const fn = randomFunction(`graph${index}`, shape);
    fn.inline = "never";
    repeat(main, SEEDS, (seed) => main.report(main.call(fn, [main.emit("i32.mul", [seed, i32(0x9e3779b9)])])!));
  });
  const words = await runEverywhere(main.finish(), (index) => `graph ${Math.floor(index / SEEDS)}`);
  expect(new Set(words).size).toBeGreaterThan(words.length / 2);
});

test("random graphs are the same when their variables share locals", async () => {
  const main = new Reporter();
  fc.sample(shapes, { seed: 2, numRuns: 40 }).forEach((shape, index) => {
    const fn = randomFunction(`graph${index}`, shape);
    // Locals of another type fill the quota, so the graph's own variables are packed tightly.
    const filler = new FunctionBuilder("filler", []);
    for (let count = 0; count < 1000; count++) filler.emit("i32.toF64", [i32(0)]);
    fn.entry.instructions.push(...filler.current.instructions);
    const { indexes, types } = assignLocals(fn.entry.params, structure(fn), 1000);
    expect(types.length).toBeLessThan(indexes.size);
    repeat(main, 30, (seed) => main.report(main.call(fn, [main.emit("i32.mul", [seed, i32(0x9e3779b9)])])!));
  });
  const program = main.finish();
  expect(wordsOf(onOurHost(await emitWasm(program, { level: 0 })))).toEqual(wordsOf(interpret(program)));
});

/** Each case adds its position. Every third one returns, and the others run on into the next. */
function switchFunction(name: string, values: number[]): LowFunction {
  const builder = new FunctionBuilder(name, ["i32"], "i32");
  const blocks = [...values, undefined].map(() => builder.newBlock(["i32"]));
  const cases = values.map((value, index) => ({ value, link: link(blocks[index], i32(0)) }));
  builder.exit({ kind: "switch", value: builder.params[0], cases, otherwise: link(blocks[values.length], i32(-9999)) });
  blocks.forEach((block, index) => {
    builder.current = block;
    const sum = builder.emit("i32.add", [block.params[0], i32(index)]);
    if (index % 3 === 0 || index === values.length) builder.exit({ kind: "return", value: sum });
    else builder.jump(blocks[index + 1], [sum]);
  });
  return builder.fn;
}

test("dense, sparse and huge switches find their case", async () => {
  const range = (count: number, map: (index: number) => number) => Array.from({ length: count }, (_, n) => map(n));
  const tables = [
    [],
    [5],
    range(600, (n) => n - 300),
    range(200, (n) => Math.imul(n, 0x9e3779b9)),
    [...range(9, (n) => -(2 ** 31) + n), ...range(9, (n) => 2 * n), ...range(9, (n) => 2 ** 31 - 1 - n)],
  ];
  const probes = tables.map((values) => [0, ...values.flatMap((value) => [value - 1, value, value + 1])]);
  const main = new Reporter();
  let start = 0;
  tables.forEach((values, table) => {
    const fn = switchFunction(`switch${table}`, values);
    repeat(main, probes[table].length, (index) => {
      main.report(main.call(fn, [main.emit("load.i32", [NULL, index], at(start, 4))])!);
    });
    start += 4 * probes[table].length;
  });
  const words = await runEverywhere(main.finish(new Uint8Array(Int32Array.from(probes.flat()).buffer)));
  expect(words).toHaveLength(probes.flat().length);
});

test("cases that share a block share its code", async () => {
  const builder = new FunctionBuilder("shared", ["i32"], "i32");
  const [odd, other] = [1, 0].map((value) => ({
    ...builder.newBlock(),
    exit: { kind: "return", value: i32(value) } as const,
  }));
  const cases = [1, 2, 3, 4, 5].map((value) => ({ value, link: link(value % 2 ? odd : other) }));
  builder.exit({ kind: "switch", value: builder.params[0], cases, otherwise: link(other) });
  expect(structure(builder.fn).filter(({ kind }) => kind === "case")).toEqual([{ kind: "case", values: [1, 3, 5] }]);
  const main = new Reporter();
  repeat(main, 7, (index) => main.report(main.call(builder.fn, [index])!));
  expect(await runEverywhere(main.finish())).toEqual([0n, 1n, 0n, 1n, 0n, 1n, 0n]);
});

/** Early returns, diamonds and loops, one after another. */
function chain(length: number) {
  const main = new Reporter();
  const load = () => main.emit("load.i32", [NULL, i32(0)], at(0));
  const count = () => main.emitVoid("store.i32", [NULL, i32(0), main.emit("i32.add", [load(), i32(1)])], at(0));
  for (let index = 0; index < length; index++) {
    const [early, side, join, next] = [0, 1, 2, 3].map(() => main.newBlock());
    early.exit = { kind: "return" };
    main.branch(main.emit("i32.lt", [load(), i32(0)]), early, next);
    main.current = next;
    main.branch(main.emit("i32.and", [load(), i32(1)]), side, join);
    main.current = side;
    count();
    main.jump(join);
    main.current = join;
    repeat(main, 3, count);
  }
  main.report(load());
  return main.finish();
}

test("a chain of 30,000 blocks does not nest", () => {
  let depth = 0;
  let deepest = 0;
  for (const { kind } of structure(chain(5000).entry)) {
    if (kind === "end") depth--;
    else if (["block", "loop", "if", "switch"].includes(kind)) deepest = Math.max(deepest, ++depth);
  }
  expect(depth).toBe(0);
  expect(deepest).toBeLessThan(5);
});

test.each([0, 1] as const)("a long chain compiles at level %i", async (level) => {
  const program = chain(300);
  expect(wordsOf(onOurHost(await emitWasm(program, { level })))).toEqual(wordsOf(interpret(program)));
});

test("a block of 20,000 dependent instructions compiles", async () => {
  const main = new Reporter();
  const factor = main.emit("load.i32", [NULL, i32(0)], at(0));
  let hash = factor;
  for (let step = 0; step < 20_000; step++) hash = main.emit(step % 2 ? "i32.mul" : "i32.add", [hash, factor]);
  main.report(hash);
  const program = main.finish(Uint8Array.of(7));
  expect(wordsOf(onOurHost(await emitWasm(program, { level: 2 })))).toEqual(wordsOf(interpret(program)));
  expect(wordsOf(onJs(program))).toEqual(wordsOf(interpret(program)));
});
