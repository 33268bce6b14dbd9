import fc from "fast-check";
import { expect, test } from "vitest";
import { FunctionBuilder } from "../../../rtyper/lowlevel/builder.ts";
import { checkProgram } from "../../../rtyper/lowlevel/check.ts";
import { Dominators } from "../../../rtyper/lowlevel/dominators.ts";
import { printFunction } from "../../../rtyper/lowlevel/print.ts";
import { constant, linksOf, variable, type Block } from "../../../rtyper/lowlevel/program.ts";
import { at, i32, link, NULL, programOf, recursiveFunction } from "./programs.ts";

type Build = (builder: FunctionBuilder, left: Block, right: Block) => unknown;

function build(body: Build) {
  const builder = new FunctionBuilder("main", []);
  body(builder, builder.newBlock(), builder.newBlock());
  return programOf(builder.fn);
}

function catching(builder: FunctionBuilder, normal: Block, handler: Block) {
  const result = builder.call(recursiveFunction(), [i32(1)])!;
  builder.exit({ kind: "catch", normal: link(normal), handler: link(handler) });
  return result;
}

test.each<[string, Build]>([
  ["main, at b0 `v0: i32 = i32.add 1, @0`: @0 is ref, expected i32", (b) => b.emit("i32.add", [i32(1), NULL])],
  ["got 1 values, expected 2", (b) => b.emit("i32.add", [i32(1)])],
  ["is ref, expected i32", (b) => b.emit("select", [i32(1), i32(1), NULL])],
  ["needs its access", (b) => b.emit("load.i32", [NULL, i32(0)])],
  ["takes no access", (b) => b.emit("i32.clz", [i32(0)], at(0))],
  ["not a valid i32 constant", (b) => b.emit("i32.clz", [constant("i32", 2 ** 31)])],
  ["is not defined", (b) => b.emit("i32.clz", [variable("i32")])],
  ["got 0 values, expected 1", (b) => b.call(recursiveFunction(), [])],
  ["got 1 values, expected 0", (b, left) => b.jump(left, [i32(1)])],
  ["`return 1`: got 1 values", (b) => b.exit({ kind: "return", value: i32(1) })],
  ["leads to the entry", (b) => b.jump(b.fn.entry)],
  ["the result is f64", (b) => b.current.instructions.push({ op: "i32.clz", args: [i32(0)], result: variable("f64") })],
  ["defined twice", (b) => (b.emit("i32.clz", [i32(0)]), b.current.instructions.push(b.current.instructions[0]))],
  ["does not follow", (b, left, right) => b.exit({ kind: "catch", normal: link(left), handler: link(right) })],
  [
    "cases are not distinct",
    (b, left) => {
      const cases = [1, 1].map((value) => ({ value, link: link(left) }));
      b.exit({ kind: "switch", value: i32(0), cases, otherwise: link(left) });
    },
  ],
  [
    "does not dominate",
    (b, left, right) => {
      b.branch(i32(1), left, right);
      b.current = left;
      const value = b.emit("i32.clz", [i32(0)]);
      b.current = right;
      b.emit("i32.clz", [value]);
    },
  ],
  [
    "irreducible",
    (b, left, right) => {
      b.branch(i32(1), left, right);
      left.exit = { kind: "jump", link: link(right) };
      right.exit = { kind: "jump", link: link(left) };
    },
  ],
  [
    "only on the normal link",
    (b, normal, handler) => {
      const result = catching(b, normal, handler);
      handler.exit = { kind: "jump", link: link(normal) };
      b.current = normal;
      b.emit("i32.clz", [result]);
    },
  ],
])("rejects: %s", (message, body) => {
  expect(() => checkProgram(build(body))).toThrow(message);
});

test.each<[string, Build]>([
  ["an abstract op remains", (b) => b.emitVoid("gc.barrier", [NULL])],
  ["raise remains", (b) => b.exit({ kind: "raise" })],
  [
    "catch remains",
    (b, normal, handler) => normal.instructions.push({ op: "i32.clz", args: [catching(b, normal, handler)] }),
  ],
])("rejects only once lowered: %s", (message, body) => {
  checkProgram(build(body));
  expect(() => checkProgram(build(body), { lowered: true })).toThrow(message);
});

test("rejects a callee that is not listed", () => {
  const program = build((b) => b.call(recursiveFunction(), [i32(1)]));
  program.functions.pop();
  expect(() => checkProgram(program)).toThrow("not listed");
});

test("prints a function", () => {
  expect(printFunction(recursiveFunction())).toBe(`function depth(v0: i32): i32
  b0:
    branch v0 ? b1 : b2
  b1:
    v1: i32 = i32.sub v0, 1
    v2: i32 = call depth(v1)
    store.i32 [@0] r0, v2
    v3: i32 = i32.xor v2, v0
    return v3
  b2:
    return 0
`);
});

test("a block dominates those that cannot be reached without it", () => {
  const graphs = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 12 });
  const property = fc.property(graphs, (edges) => {
    const builder = new FunctionBuilder("graph", []);
    const blocks = edges.map(() => builder.newBlock());
    builder.jump(blocks[0]);
    edges.forEach(([then, otherwise], index) => {
      builder.current = blocks[index];
      builder.branch(i32(0), blocks[then % blocks.length], blocks[otherwise % blocks.length]);
    });
    const dominators = new Dominators(builder.fn);
    for (const removed of dominators.blocks.slice(1)) {
      const reached = new Set([builder.fn.entry]);
      for (const { exit } of reached)
        for (const { target } of linksOf(exit)) if (target !== removed) reached.add(target);
      for (const block of dominators.blocks) expect(dominators.dominates(removed, block)).toBe(!reached.has(block));
      expect(dominators.children(dominators.idom(removed)!)).toContain(removed);
    }
  });
  fc.assert(property, { seed: 1 });
});
