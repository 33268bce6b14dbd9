import { describe, expect, it } from "vitest";
import { cleanUp } from "../../optimizer/cleanup.ts";
import { markColdBlocks } from "../../optimizer/cold-blocks.ts";
import { shareCommonSubexpressions } from "../../optimizer/common-subexpressions.ts";
import { removeDeadCode } from "../../optimizer/dead-code.ts";
import { fold } from "../../optimizer/fold.ts";
import { removeImpossibleExits } from "../../optimizer/impossible-exits.ts";
import { callingF, count, FROZEN, functionOf, optimized, shapeOf, transformed } from "./support/machine.ts";

describe("fold", () => {
  const folded = (body, args, expected) =>
    optimized(`function f(a: i32): i32\n${body}\nreturn r` + callingF(...args), expected, fold, removeDeadCode);

  it("computes constants, but not a division by zero", () => {
    expect(folded("x = i32.mul 6, 7\nr = i32.add x, 1", [0], [43])).toEqual(["return"]);
    const guarded = "branch a, yes, no\nyes:\nq = i32.div 1, 0\nreturn q\nno:\nr = i32.add 1, 1";
    expect(folded(guarded, [0], [2])).toContain("i32.div");
  });

  it("cancels inverse conversions", () => {
    const body = "x = i32.toF64 a\nb = f64.toBox x\ny = box.toF64 b\nw = f64.toWide y\nr = wide.toI32 w";
    expect(folded(body, [-5], [-5])).toEqual(["return"]);
  });

  it("compares widened integers as i32, and decides what no i32 can reach", () => {
    expect(folded("w = i32.toWide a\nr = wide.lt w, 3", [2, 3], [1, 0])).toEqual(["i32.lt", "return"]);
    expect(folded("w = i32.toWide a\nr = wide.lt w, -4294967296", [-2], [0])).toEqual(["return"]);
    expect(folded("x = i32.toF64 a\nr = f64.lt x, 0.5", [0, 1], [1, 0])).toContain("f64.lt");
  });

  it("sees through a select that maps a sentinel", () => {
    const body = `missing = i32.eq a, -2147483648
      w = i32.toWide a
      mapped = select missing, -9223372036854775808, w
      r = wide.eq mapped, -9223372036854775808`;
    expect(folded(body, [1, -2147483648], [0, 1])).toEqual(["i32.eq", "return"]);
  });

  it("reads immutable fields of frozen and new objects, but not mutable ones", () => {
    expect(folded(`r = load.i32 @${FROZEN}, 0 {4 1 immutable}`, [0], [42])).toEqual(["return"]);
    expect(folded(`r = load.i32 @${FROZEN}, 0 {4 1}`, [0], [42])).toEqual(["load.i32", "return"]);
    expect(folded("o = gc.new Node\nr = load.u16 o, 0 {0 1 immutable}", [0], [20])).toEqual(["return"]);
    expect(folded("o = gc.newItems Refs, a\nr = load.i32 o, 0 {4 1 immutable}", [9], [9])).toEqual(["return"]);
  });
});

describe("cleanup", () => {
  it("removes decided branches, trivial parameters and empty blocks", () => {
    const source = `function f(a: i32): i32
        branch 1, hop(a), dead
      hop(b: i32):
        jump loop(b, 0)
      loop(same: i32, i: i32):
        next = i32.add i, same
        more = i32.lt next, 10
        branch more, back, done
      back:
        jump loop(same, next)
      done:
        return next
      dead:
        return 0`;
    const program = transformed(source + callingF(3), [12], (input) => cleanUp(functionOf(input, "f")));
    expect(shapeOf(program, "f")).toEqual(["jump", "i32.add", "i32.lt", "branch", "return"]);
    expect(functionOf(program, "f").entry.exit.link.args).toHaveLength(1);
  });

  it("ends on an empty endless loop", () => {
    const source = "function f(a: i32): i32\nbranch a, one, done\none:\njump two\ntwo:\njump one\ndone:\nreturn 4";
    expect(optimized(source + callingF(0), [4], cleanUp)).toEqual(["branch", "jump", "return"]);
  });
});

it("shares a subexpression only where the first one dominates", () => {
  const source = `function f(a: i32): i32
      x = i32.mul a, a
      branch a, yes, no
    yes:
      y = i32.mul a, a
      s = i32.add x, y
      return s
    no:
      t = i32.add x, x
      return t`;
  const shape = optimized(source + callingF(3, 0), [18, 0], shareCommonSubexpressions);
  expect([count(shape, "i32.mul"), count(shape, "i32.add")]).toEqual([1, 2]);
});

it("removes dead cycles of values and harmless calls, but keeps effects", () => {
  const source = `function square(a: i32): i32
      r = i32.mul a, a
      return r
    function f(a: i32): i32
      jump loop(a, 0)
    loop(n: i32, unused: i32):
      object = gc.new Node
      more = call square unused
      call print n
      less = i32.sub n, 1
      branch less, loop(less, more), done
    done:
      return 7`;
  const shape = optimized(source + callingF(2), [2, 1, 7], removeDeadCode);
  expect(shape).toEqual(["jump", "call print", "i32.sub", "branch", "return"]);
});

describe("impossible exits", () => {
  const caught = (callee) =>
    `function stop():
      raise
    function recurse(a: i32):
      branch a, again, done
    again:
      call recurse 0
      return
    done:
      return
    function f(a: i32): i32
      call ${callee}
      catch fine, handler
    fine:
      return 1
    handler:
      return 2` + callingF(0);

  it("drops the handler of a call that cannot throw", () => {
    expect(optimized(caught("print 5"), [5, 1], removeImpossibleExits)).toEqual(["call print", "jump", "return"]);
  });

  it("keeps the handler of a recursive call, which may overflow the stack", () => {
    expect(optimized(caught("recurse 1"), [1], removeImpossibleExits)).toContain("catch");
  });

  it("drops what follows a call that never returns", () => {
    const shape = optimized(caught("stop"), [2], removeImpossibleExits);
    expect(shape).toEqual(["call stop", "catch", "unreachable", "return"]);
  });
});

it("marks blocks that throw as cold, but no loop", () => {
  const source = `function f(a: i32): i32
      branch a, rare, fail
    rare: cold
      jump loop(a)
    loop(n: i32):
      less = i32.sub n, 1
      branch less, loop(less), done
    done:
      return 0
    fail:
      raise`;
  const program = transformed(source + callingF(2), [0], (input) => markColdBlocks(functionOf(input, "f")));
  expect(shapeOf(program, "f", { hotOnly: true })).toEqual(["branch", "i32.sub", "branch", "return"]);
});
