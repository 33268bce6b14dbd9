import { describe, expect, it } from "vitest";
import { removeBarriers } from "../../optimizer/barrier-removal.ts";
import { forwardLoads } from "../../optimizer/load-forwarding.ts";
import { replaceScalars } from "../../optimizer/scalar-replacement.ts";
import { callingF, count, FROZEN, optimized } from "./support/machine.ts";

const HELPERS = `
  function setSame(o: ref):
    store.i32 o, 0, 5 {4 1}
    return
  function setOther(o: ref):
    store.i32 o, 0, 5 {12 2}
    return
  function setThenThrow(o: ref, fail: i32):
    branch fail, yes, no
  yes:
    store.i32 o, 0, 5 {4 1}
    raise
  no:
    return
  function allocate(): ref
    o = gc.new Node
    return o
`;

describe("load forwarding", () => {
  const loadsLeft = (body, expected) => {
    const source = `${HELPERS} function f(o: ref, p: ref): i32\n${body}\nr = load.i32 o, 0 {4 1}\nreturn r`;
    return count(optimized(source + callingF(`@${FROZEN}, @${FROZEN}`), [expected], forwardLoads), "load.i32");
  };

  it.each([
    ["a store to another region", "store.i32 p, 0, 5 {12 2}", 7, 0],
    ["a call that writes another region", "call setOther p", 7, 0],
    ["a call that writes the region only before throwing", "call setThenThrow p, 0", 7, 0],
    ["a store through another pointer", "store.i32 p, 0, 5 {4 1}", 5, 1],
    ["a raw store", "store.i32 p, 0, 5 {4 0}", 5, 1],
    ["a fill", "memory.fill p, 4, 5, 1", 5, 1],
    ["a call that writes the region", "call setSame p", 5, 1],
    ["a caught call", "call setThenThrow p, 1\ncatch next, next\nnext:", 5, 1],
  ])("across %s", (_, between, expected, loads) => {
    expect(loadsLeft(`store.i32 o, 0, 7 {4 1}\n${between}`, expected)).toBe(loads);
  });

  it("carries a field around a loop", () => {
    const body = `store.i32 o, 0, 0 {4 1}
        jump loop
      loop:
        n = load.i32 o, 0 {4 1}
        next = i32.add n, 2
        store.i32 o, 0, next {4 1}
        more = i32.lt next, 9
        branch more, loop, done
      done:`;
    expect(loadsLeft(body, 10)).toBe(0);
  });

  it("cuts a value down as the store did", () => {
    const source = "function f(o: ref): i32\nstore.i8 o, 0, 511 {12 2}\nr = load.i8 o, 0 {12 2}\nreturn r";
    expect(optimized(source + callingF(`@${FROZEN}`), [-1], forwardLoads)).not.toContain("load.i8");
  });
});

describe("scalar replacement", () => {
  const counter = (use) =>
    `${HELPERS} function f(a: i32): i32
      cell = gc.new Node
      jump loop(a)
    loop(n: i32):
      old = load.i32 cell, 0 {4 1}
      sum = i32.add old, n
      store.i32 cell, 0, sum {4 1}
      less = i32.sub n, 1
      branch less, loop(less), done
    done:
      ${use}
      r = load.i32 cell, 0 {4 1}
      return r` + callingF(4);

  it("turns the fields of a local object into variables that start at zero", () => {
    const shape = optimized(counter("gc.barrier cell"), [10], replaceScalars);
    expect(shape).toEqual(["jump", "i32.add", "i32.sub", "branch", "return"]);
  });

  it.each([
    ["is passed to a call", "call setOther cell", 10],
    ["is stored", `store.ref @${FROZEN}, 0, cell {8 3}`, 10],
    ["has overlapping fields", "store.i8 cell, 0, 1 {5 1}", 266],
  ])("keeps an object that %s", (_, use, expected) => {
    expect(optimized(counter(use), [expected], replaceScalars)).toContain("gc.new");
  });
});

describe("barrier removal", () => {
  it.each([
    ["a new object", "o = gc.new Node\ncall setOther o\ngc.barrier o", 0],
    ["a small new vector", "o = gc.newItems Refs, 3\ngc.itemBarrier o, 0", 0],
    ["a vector that may be large", "o = gc.newItems Refs, a\ngc.itemBarrier o, 0", 1],
    ["an object older than an allocation", "o = gc.new Node\nq = call allocate\ngc.barrier o", 1],
    ["a repeated barrier", "gc.barrier p\ngc.barrier p", 1],
    ["a barrier on only one path", "branch a, yes, no\nyes:\ngc.barrier p\njump no\nno:\ngc.barrier p", 2],
    ["two items", "gc.itemBarrier p, 0\ngc.itemBarrier p, 1", 2],
  ])("on %s", (_, body, barriers) => {
    const source = `${HELPERS} function f(a: i32, p: ref): i32\n${body}\nreturn a` + callingF(`3, @${FROZEN}`);
    expect(optimized(source, [3], removeBarriers).filter((op) => /barrier/i.test(op))).toHaveLength(barriers);
  });
});
