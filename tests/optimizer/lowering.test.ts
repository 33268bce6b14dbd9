import { describe, expect, it } from "vitest";
import { runPasses } from "../../driver/passes.ts";
import { UNCHECKED_CALL_DEPTH } from "../../optimizer/analysis/call-graph.ts";
import { callingF, count, FROZEN, functionOf, programOf, run, shapeOf, transformed } from "./support/machine.ts";

const lower = (program) => runPasses(program, { level: 0, check: true });
const lowered = (source, expected) => transformed(source, expected, lower);
const hotShape = (program) => shapeOf(program, "f", { hotOnly: true });
const paramNames = (program, name) => functionOf(program, name).entry.params.map((param) => param.name);

describe("allocation", () => {
  it("zeroes only what the stores that follow leave out", () => {
    const source = `function f(a: i32): i32
      o = gc.new Node
      store.i32 o, 0, a {4 1}
      store.box o, 0, 1.5 {16 3}
      store.ref o, 0, @8 {8 2}
      r = load.i32 o, 0 {12 4}
      return r`;
    const stores = hotShape(lowered(source + callingF(1), [0])).filter((op) => op.startsWith("store."));
    expect(stores).toEqual(["store.i32", "store.i32", "store.i32", "store.box", "store.ref"]);
  });

  it("zeroes a field that is read before it is stored", () => {
    const source =
      "function f(a: i32): i32\no = gc.new Node\nr = load.i32 o, 0 {4 1}\nstore.i32 o, 0, a {4 1}\nreturn r";
    expect(run(lower(programOf(source + callingF(9)))).output).toEqual([0]);
  });

  it("allocates vectors on both sides of the inline limit, and keeps a large one's barrier", () => {
    const source = `function f(length: i32): i32
      vector = gc.newItems Refs, length
      last = i32.sub length, 1
      item = gc.new Node
      store.i32 item, 0, length {4 1}
      gc.itemBarrier vector, last
      store.ref vector, last, item {8 2 4}
      other = gc.new Node
      first = load.ref vector, 0 {8 2 4}
      isNull = ref.eq first, @0
      call print isNull
      found = load.ref vector, last {8 2 4}
      r = load.i32 found, 0 {4 1}
      return r`;
    const program = lower(programOf(source + callingF(3, 510, 511)));
    expect(run(program, { nurserySize: 8 }).output).toEqual([1, 3, 1, 510, 1, 511]);
  });

  it("names the way to an allocation inside a hook", () => {
    const program = programOf("function helper():\no = gc.new Node\nreturn\nfunction main():\nreturn");
    program.hooks.rememberObject.entry.instructions.push({
      op: "call",
      args: [],
      callee: functionOf(program, "helper"),
    });
    expect(() => lower(program)).toThrow("a runtime hook allocates: rememberObject calls helper");
  });

  it("reaches the handler if the collector throws", () => {
    const source = "function f(a: i32): i32\no = gc.new Node\ncatch done(1), done(2)\ndone(r: i32):\nreturn r";
    const program = programOf(source + callingF(0));
    program.hooks.allocateSlow.entry.exit = { kind: "raise" };
    expect(run(lower(program)).output).toEqual([2]);
  });
});

it("calls the barrier's hook only from a cold block", () => {
  const source = `function f(a: i32): i32
    young = gc.new Node
    store.i32 young, 0, a {4 1}
    gc.barrier @${FROZEN}
    store.ref @${FROZEN}, 0, young {8 2}
    other = gc.new Big
    moved = load.ref @${FROZEN}, 0 {8 2}
    r = load.i32 moved, 0 {4 1}
    return r`;
  const program = lowered(source + callingF(6), [6]);
  expect(shapeOf(program, "f")).toContain("call rememberObject");
  expect(hotShape(program)).not.toContain("call rememberObject");
});

describe("stack checks", () => {
  const catching = (call) => `
    function main():
      call ${call}
      catch done(0), done(1)
    done(overflowed: i32):
      call print overflowed
      return`;

  it("turn runaway recursion into an exception, and cost nothing elsewhere", () => {
    const source = `function leaf():\nreturn
      function ping():\ncall leaf\ncall pong\nreturn
      function pong():\ncall ping\nreturn
      function start():\ncall ping\nreturn`;
    const program = lower(programOf(source + catching("start")));
    expect(run(program, { stackBudget: 10_000 }).output).toEqual([1]);
    expect(paramNames(program, "leaf")).toEqual([]);
    expect(paramNames(program, "start")).toEqual(["stackBudget"]);
    expect(shapeOf(program, "start")).not.toContain("call throwStackOverflow");
  });

  it("count a long chain without a cycle", () => {
    const depth = 2 * UNCHECKED_CALL_DEPTH;
    const chain = Array.from({ length: depth }, (_, n) => `function g${n}():\ncall g${n + 1}\nreturn\n`).join("");
    const program = lower(programOf(`${chain} function g${depth}():\nreturn ${catching("g0")}`));
    expect(run(program, { stackBudget: 60 * depth }).output).toEqual([1]);
    expect(run(program, { stackBudget: 100 * depth }).output).toEqual([0]);
  });
});

it("tests the exception flag only after calls that may throw, and clears it in the handler", () => {
  const source = `function failIf(a: i32):
      branch a, yes, no
    yes:
      raise
    no:
      return
    function middle(a: i32): i32
      call print 1
      call failIf a
      call print 2
      return 3
    function f(a: i32): i32
      r = call middle a
      catch done(r), done(-1)
    done(result: i32):
      return result`;
  const program = lowered(source + callingF(1, 0), [1, -1, 1, 2, 3]);
  expect(["middle", "f", "main"].map((name) => count(shapeOf(program, name), "global.get"))).toEqual([1, 1, 0]);
});

describe("roots", () => {
  const withPointers = (body) => `
    function churn():
      o = gc.new Big
      return
    function failIf(a: i32):
      branch a, yes, no
    yes:
      call churn
      raise
    no:
      return
    function f(p: ref, q: ref, fail: i32): i32
      ${body}
      r = load.i32 p, 0 {4 1}
      return r
    function main():
      p = gc.new Node
      store.i32 p, 0, 7 {4 1}
      r = call f p, p, 1
      call print r
      return`;
  const traffic = (program) => ["store.box", "load.ref"].map((op) => count(hotShape(program), op));

  it("saves only live pointers, once, and reloads them at their first use", () => {
    const program = lowered(withPointers("call churn\ncall churn\ncall churn"), [7]);
    expect(traffic(program)).toEqual([1, 1]);
    expect(run(program).rootCounts).toEqual([0, 1, 1, 1]);
    expect(paramNames(program, "churn")).toEqual(["shadowTop"]);
    expect(paramNames(program, "print")).toEqual(["value"]);
  });

  it("saves nothing on the fast path of an allocation", () => {
    expect(traffic(lowered(withPointers("o = gc.new Big"), [7]))).toEqual([0, 0]);
  });

  it("saves before a loop, not in it", () => {
    const body = "jump loop(3)\nloop(n: i32):\ncall churn\nless = i32.sub n, 1\nbranch less, loop(less), done\ndone:";
    const shape = hotShape(lowered(withPointers(body), [7]));
    expect(shape.slice(0, 3)).toEqual(["ref.toBox", "store.box", "jump"]);
    expect(shape.slice(-3)).toEqual(["load.ref", "load.i32", "return"]);
    expect([count(shape, "store.box"), count(shape, "load.ref")]).toEqual([1, 1]);
  });

  it("clears a slot whose variable died below a live one", () => {
    const body = "b = ref.toBox q\ncall churn\nused = load.i32 q, 0 {4 1}\nc = ref.toBox p\ncall churn\ncall churn";
    const tail = "\nkept = box.toRef b\nx = load.i32 kept, 0 {4 1}\ncall print x";
    const program = lowered(withPointers(body + tail), [7, 7]);
    // Three saves, and one store that clears the slot of q.
    expect(count(hotShape(program), "store.box")).toBe(4);
  });

  it("saves around a call that collects only before throwing just if it is caught", () => {
    expect(traffic(lowered(withPointers("call failIf 0"), [7]))).toEqual([0, 0]);
    const caught = lowered(withPointers("call failIf fail\ncatch next, next\nnext:"), [7]);
    expect(traffic(caught)).toEqual([1, 1]);
  });
});
