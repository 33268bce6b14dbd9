import { describe, expect, it } from "vitest";
import { cleanUp } from "../../optimizer/cleanup.ts";
import { removeDeadCode } from "../../optimizer/dead-code.ts";
import { removeImpliedTests } from "../../optimizer/implied-tests.ts";
import { threadJumps } from "../../optimizer/jump-threading.ts";
import { recoverSwitches } from "../../optimizer/switch-recovery.ts";
import { callingF, count, functionOf, optimized, transformed } from "./support/machine.ts";

describe("implied tests", () => {
  const branchesLeft = (type, first, second, args, expected) => {
    const source = `function f(a: ${type}): i32
        x = ${first}
        branch x, inner, no
      inner:
        y = ${second}
        branch y, both, one
      both:
        return 2
      one:
        return 1
      no:
        return 0`;
    return count(optimized(source + callingF(...args), expected, removeImpliedTests), "branch");
  };

  it.each([
    ["i32", "i32.lt a, 5", "i32.le a, 4", [4, 5], [2, 0]],
    ["i32", "i32.ltUnsigned a, 5", "i32.lt a, 0", [4, -1], [1, 0]],
    ["i32", "i32.ne a, 5", "i32.eq a, 5", [4, 5], [1, 0]],
    ["wide", "wide.ltUnsigned a, 9", "wide.isSafe a", [4, -1], [2, 0]],
    ["ref", "ref.below a, @16", "ref.eq a, @24", ["@8", "@24"], [1, 0]],
    ["box", "box.isNumber a", "box.eq a, @8", [1.5, "@8"], [1, 0]],
  ])("%s: %s decides %s", (...row) => expect(branchesLeft(...row)).toBe(1));

  it.each([
    ["i32", "i32.lt a, 5", "i32.lt a, 4", [3, 4], [2, 1]],
    ["box", "box.isNumber a", "box.eq a, 1.5", [1.5, 2], [2, 1]],
    ["wide", "wide.le a, 9007199254740992", "wide.isSafe a", [1, 2 ** 53], [2, 1]],
  ])("%s: %s leaves %s open", (...row) => expect(branchesLeft(...row)).toBe(2));
});

describe("jump threading", () => {
  it("sends a sentinel straight to its handling, and repairs the uses after the merge", () => {
    const source = `function f(a: i32): i32
        inside = i32.ltUnsigned a, 10
        branch inside, merge(a), merge(-1)
      merge(item: i32):
        double = i32.add item, item
        missing = i32.lt item, 0
        branch missing, absent, present
      absent:
        call print 99
        jump present
      present:
        return double`;
    const shape = optimized(source + callingF(4, 12), [8, 99, -2], threadJumps, cleanUp, removeDeadCode);
    expect(count(shape, "branch")).toBe(1);
  });

  it("never copies a loop header", () => {
    const source = `function f(a: i32): i32
        jump loop(0)
      loop(i: i32):
        more = i32.lt i, 3
        branch more, body, done
      body:
        next = i32.add i, 1
        jump loop(next)
      done:
        return i`;
    expect(optimized(source + callingF(0), [3], threadJumps)).toEqual(optimized(source + callingF(0), [3]));
  });
});

describe("switch recovery", () => {
  const chain = (type, constants, between = "") =>
    `function f(a: ${type}): i32\n` +
    constants
      .map(
        (value, index) => `is${index} = ${type}.eq a, ${value}
          branch is${index}, done(${index}), next${index}
        next${index}:
          ${between}`,
      )
      .join("\n") +
    "\njump done(-1)\ndone(r: i32):\nreturn r";

  it.each([
    ["i32", [3, 0, 3, 7, -1], [3, 0, -1, 4], [0, 1, 4, -1]],
    ["wide", [1, 2, 3, 4], [2, 2 ** 32 + 2], [1, -1]],
    ["f64", [0, 1, 2, 3], ["-0", 3, 2.5, 1e30], [0, 3, -1, -1]],
    ["ref", ["@96", "@112", "@128", "@160"], ["@96", "@160", "@104", "@80"], [0, 3, -1, -1]],
  ])("recovers a chain on %s", (type, constants, args, expected) => {
    const shape = optimized(chain(type, constants) + callingF(...args), expected, recoverSwitches);
    expect(count(shape, "switch")).toBe(1);
    expect(count(shape, "branch")).toBe(type === "wide" || type === "f64" ? 1 : 0);
  });

  it("makes the cases of one-character strings dense", () => {
    const source = chain("ref", ["@96", "@112", "@128", "@160"]) + callingF("@128");
    const program = transformed(source, [2], (input) => recoverSwitches(functionOf(input, "f")));
    expect(functionOf(program, "f").entry.exit.cases.map((entry) => entry.value)).toEqual([0, 1, 2, 4]);
  });

  it("leaves a chain with effects between its tests", () => {
    const source = chain("i32", [1, 2, 3, 4], "call print 9") + callingF(2);
    expect(optimized(source, [9, 1], recoverSwitches)).not.toContain("switch");
  });
});
