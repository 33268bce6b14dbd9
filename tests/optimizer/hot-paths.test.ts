import { describe, expect, it } from "vitest";
import { cleanUp } from "../../optimizer/cleanup.ts";
import { removeDeadCode } from "../../optimizer/dead-code.ts";
import { fold } from "../../optimizer/fold.ts";
import { removeImpliedTests } from "../../optimizer/implied-tests.ts";
import { isolateColdPaths } from "../../optimizer/isolate-cold-paths.ts";
import { refineUses } from "../../optimizer/refine-uses.ts";
import { sinkRounding } from "../../optimizer/round-sums.ts";
import { sinkNanTests } from "../../optimizer/sink-nan-tests.ts";
import { unrollRecursion } from "../../optimizer/unroll-recursion.ts";
import { callingF, count, hotPath, optimized } from "./support/machine.ts";

/** Gives the low bits of `a + 1`, rounded, past a test of `a`. */
const afterTest = (test: string, rare = "") => `function f(a: wide): i32
    sum = wide.add a, 1
    next = wide.round sum, @64
    inside = ${test}
    branch inside, yes, no
  yes:
    low = wide.toI32 next
    return low
  no: ${rare}
    other = wide.toI32 next
    return other`;

describe("refining uses", () => {
  it("takes the plain sum past a bounds test, and leaves the rounding to the cold path", () => {
    const source = afterTest("wide.ltUnsigned a, 10", "cold") + callingF(4, 2 ** 53);
    const passes = [refineUses, sinkRounding, removeDeadCode];
    expect(optimized(source, [5, 0], ...passes)).toContain("wide.round");
    expect(hotPath(source, [5, 0], ...passes)).not.toContain("wide.round");
  });

  it("keeps the rounding where the test bounds nothing", () => {
    const shape = hotPath(afterTest("wide.lt 0, a") + callingF(4, 2 ** 53), [5, 0], refineUses, removeDeadCode);
    expect(shape).toContain("wide.round");
  });

  it("drops the swap of a hole once the item is known to be a number", () => {
    const source = `function f(a: box): i32
        isHole = box.eq a, @24
        missing = ref.toBox @16
        item = select isHole, missing, a
        isNumber = box.isNumber item
        branch isNumber, yes, no
      yes:
        number = box.toF64 item
        result = f64.toI32 number
        return result
      no:
        return -1`;
    const fn = optimized(source + callingF(7, "@24"), [7, -1], fold, refineUses, removeDeadCode);
    expect(count(fn, "select")).toBe(0);
  });
});

describe("isolating cold paths", () => {
  const source = `function f(n: i32): i32
      jump loop(0, 0)
    loop(i: i32, total: i32):
      more = i32.lt i, n
      branch more, body, done
    body:
      inside = i32.ltUnsigned i, 3
      branch inside, merge(i), rare
    rare: cold
      call print i
      jump merge(100)
    merge(item: i32):
      sum = i32.add total, item
      next = i32.add i, 1
      small = i32.lt i, 3
      branch small, loop(next, sum), loop(next, total)
    done:
      return total`;

  it("lets a guard hold for the rest of the iteration", () => {
    const tests = (...passes) => hotPath(source + callingF(5), [3, 4, 3], ...passes, removeDeadCode);
    expect(tests(removeImpliedTests).filter((op) => op === "i32.lt")).toHaveLength(2);
    expect(tests(isolateColdPaths, cleanUp, removeImpliedTests).filter((op) => op === "i32.lt")).toHaveLength(1);
  });
});

describe("sinking NaN tests", () => {
  const squaring = (ending: string) => `function f(high: i32): i32
      read = f64.fromWords high, 0
      isNumber = f64.eq read, read
      safe = select isNumber, read, NaN
      square = f64.mul safe, safe
      ${ending}
      return result`;

  it("drops a test whose value is only computed with", () => {
    const source = squaring("result = f64.lt 1, square") + callingF(0x40000000, -1);
    expect(optimized(source, [1, 0], sinkNanTests, removeDeadCode)).not.toContain("select");
  });

  it("tests a result where it is boxed", () => {
    const source = squaring("boxed = f64.toBox square\nresult = box.isNumber boxed") + callingF(-1);
    const shape = optimized(source, [1], sinkNanTests, removeDeadCode);
    expect(shape.slice(1, 5)).toEqual(["f64.mul", "f64.eq", "select", "f64.toBox"]);
  });
});

it("inlines a small recursive function into itself once", () => {
  const source = `function f(n: i32): i32
      branch n, more, done
    more:
      less = i32.sub n, 1
      rest = call f less
      sum = i32.add rest, n
      return sum
    done:
      return 0`;
  const shape = optimized(source + callingF(0, 1, 4, 5), [0, 1, 10, 15], unrollRecursion);
  expect([count(shape, "branch"), count(shape, "call f")]).toEqual([2, 1]);
});
