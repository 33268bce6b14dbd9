import { describe, expect, it } from "vitest";
import { runPasses } from "../../driver/passes.ts";
import { inlineCalls } from "../../optimizer/inline.ts";
import { mergeFunctions } from "../../optimizer/merge-functions.ts";
import { trimSignatures } from "../../optimizer/signatures.ts";
import { removeUnreachableFunctions } from "../../optimizer/unreachable-functions.ts";
import { callingF, count, FROZEN, functionOf, programOf, run, shapeOf, transformed } from "./support/machine.ts";

describe("inlining", () => {
  const inlined = (source, expected, eager = true) =>
    shapeOf(
      transformed(source, expected, (program) => inlineCalls(program, { eager, simplify: () => {} })),
      "f",
    );
  /** Adds `size` to its argument, one step at a time. */
  const callee = (size, mark = "") =>
    `function g(x0: i32): i32 ${mark}
      ${Array.from({ length: size }, (_, index) => `x${index + 1} = i32.add x${index}, 1`).join("\n")}
      return x${size}\n`;
  const twice = (mark = "") =>
    `function f(a: i32): i32\njump body\nbody: ${mark}\nb = call g a\nc = call g b\nreturn c` + callingF(0);

  it.each([
    ["a tiny function", 8, "", "", 0],
    ["no function marked never", 1, "never", "", 2],
    ["no large function", 100, "", "", 2],
    ["a large function marked always", 100, "always", "", 0],
    ["into a cold block only what is smaller than the call", 8, "", "cold", 2],
    ["into a cold block what is smaller than the call", 2, "", "cold", 0],
  ])("takes %s", (_, size, mark, blockMark, calls) => {
    expect(count(inlined(callee(size, mark) + twice(blockMark), [2 * size]), "call g")).toBe(calls);
  });

  it("lets a large program grow only in its loops", () => {
    const source = `${callee(24)} function f(a: i32): i32
        b = call g a
        jump loop(b)
      loop(n: i32):
        next = call g n
        more = i32.lt next, 50
        branch more, loop(next), done
      done:
        return next`;
    const callsLeft = (isLarge) => {
      const inline = (program) => inlineCalls(program, { eager: true, isLarge, simplify: () => {} });
      return count(shapeOf(transformed(source + callingF(0), [72], inline), "f"), "call g");
    };
    expect([callsLeft(false), callsLeft(true)]).toEqual([0, 1]);
  });

  it("takes more inside a loop, if it may grow the program", () => {
    const source = `${callee(60)} function f(a: i32): i32
        b = call g a
        jump loop(b)
      loop(n: i32):
        next = call g n
        more = i32.lt next, 150
        branch more, loop(next), done
      done:
        return next ${callingF(0)}`;
    expect(count(inlined(source, [180]), "call g")).toBe(1);
    expect(count(inlined(source, [180], false), "call g")).toBe(2);
  });

  it("takes a large function that is called once", () => {
    const source = `${callee(200)} function f(a: i32): i32\nr = call g a\nreturn r ${callingF(1)}`;
    expect(inlined(source, [201], false)).not.toContain("call g");
  });

  it("sends the callee's own exceptions and those of its calls to the handler", () => {
    const source = `function failIf(a: i32): never
        branch a, yes, no
      yes:
        raise
      no:
        return
      function g(a: i32, b: i32): i32
        call failIf a
        branch b, yes, no
      yes:
        raise
      no:
        return 5
      function f(a: i32, b: i32): i32
        r = call g a, b
        catch done(r), done(-1)
      done(result: i32):
        return result`;
    const shape = inlined(source + callingF("0, 0", "1, 0", "0, 1"), [5, -1, -1]);
    expect(shape).not.toContain("call g");
    expect(shape).not.toContain("raise");
  });
});

it("drops unused and constant parameters and unused results, through recursion", () => {
  const source = `function g(n: i32, unused: i32, step: i32): i32
      call print n
      branch n, again, done
    again:
      less = i32.sub n, step
      more = i32.add unused, 1
      r = call g less, more, step
      return r
    done:
      return unused
    function main():
      r = call g 4, 0, 2
      return`;
  const g = functionOf(transformed(source, [4, 2, 0], trimSignatures), "g");
  expect(g.entry.params.map((param) => param.name)).toEqual(["n"]);
  expect(g.result).toBeUndefined();
});

it("merges identical functions and then their callers, but not those that differ in a region", () => {
  const version = (suffix, region) => `
    function get${suffix}(o: ref): i32
      r = load.i32 o, 0 {4 ${region}}
      return r
    function show${suffix}():
      r = call get${suffix} @${FROZEN}
      call print r
      return`;
  const main = "\nfunction main():\ncall showA\ncall showB\ncall showC\nreturn";
  const program = transformed(version("A", 1) + version("B", 1) + version("C", 2) + main, [42, 42, 42], mergeFunctions);
  expect(shapeOf(program, "main")).toEqual(["call showA", "call showA", "call showC", "return"]);
  expect(functionOf(program, "getB")).toBeUndefined();
});

it("removes unreachable functions, and hooks only at the very end", () => {
  const source = "function orphan():\ncall orphan\nreturn\nfunction main():\ncall print 1\nreturn";
  const program = transformed(source, [1], removeUnreachableFunctions);
  expect(functionOf(program, "orphan")).toBeUndefined();
  expect(functionOf(program, "allocateSlow")).toBeDefined();
  expect(runPasses(program, { level: 0 }).functions.map((fn) => fn.name)).toEqual(["print", "main"]);
});

describe("the pass table", () => {
  it("reduces a checked array read to one test and one load", () => {
    const source = `function get(vector: ref, index: i32): ref
        length = load.i32 vector, 0 {4 1 immutable}
        inside = i32.ltUnsigned index, length
        branch inside, read, done(@16)
      read:
        item = load.ref vector, index {8 2 4}
        jump done(item)
      done(result: ref):
        return result
      function f(vector: ref, index: i32): i32 never
        first = call get vector, index
        missing = ref.eq first, @16
        branch missing, fail, again
      again:
        second = call get vector, index
        same = ref.eq first, second
        return same
      fail:
        return -1
      function main():
        vector = gc.newItems Refs, 2
        a = call f vector, 1
        call print a
        b = call f vector, 2
        call print b
        return`;
    const program = transformed(source, [1, -1], (input) => runPasses(input, { level: 2, check: true }));
    const shape = shapeOf(program, "f");
    expect(["i32.ltUnsigned", "load.ref", "branch"].map((op) => count(shape, op))).toEqual([1, 1, 2]);
  });

  it("reports each pass, and leaves out those that are turned off", () => {
    const names = [];
    const onPass = (name) => names.push(name);
    runPasses(programOf("function main():\nreturn"), { level: 1, disable: ["inline"], onPass });
    expect(names).toContain("simplify");
    expect(names).not.toContain("inline");
  });

  it.each(["roots", "inlne"])("refuses to turn off %s", (name) => {
    const program = programOf("function main():\nreturn");
    expect(() => runPasses(program, { level: 2, disable: [name] })).toThrow(`cannot turn off the pass "${name}"`);
  });

  it("handles graphs and call chains deeper than the host's stack", () => {
    const depth = 12_000;
    const range = Array.from({ length: depth }, (_, index) => index);
    const calls = range.map((n) => `function g${n}(a: i32): never\ncall g${n + 1} a\nreturn`);
    const tests = range.map((n) => `t${n} = i32.eq a, ${n}\nbranch t${n}, done(${-n}), next${n}\nnext${n}:`);
    const source = `${calls.join("\n")}
      function g${depth}(a: i32): never
        ${tests.join("\n")}
        return
      done(r: i32):
        call print r
        return
      function main():
        call g0 7
        call g0 11000
        return`;
    const program = runPasses(programOf(source), { level: 1 });
    expect(run(program, { stackBudget: 2 ** 21 }).output).toEqual([-7, -11000]);
  });
});
