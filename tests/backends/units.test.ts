import { expect, test } from "vitest";
import { splitIntoUnits } from "../../backends/c/units.ts";
import { programOf } from "../optimizer/support/machine.ts";

const straight = (name, size) => `function ${name}(x0: i32): i32
  ${Array.from({ length: size }, (_, index) => `x${index + 1} = i32.add x${index}, 1`).join("\n")}
  return x${size}\n`;

const LOOP = `function main():
    jump loop(0)
  loop(n: i32):
    next = i32.add n, 1
    more = i32.lt next, 9
    branch more, loop(next), done
  done:
    return`;

function lightFunctions(size) {
  const program = programOf(straight("a", size) + straight("b", size) + LOOP);
  const units = splitIntoUnits(program);
  expect(units.flatMap(({ functions }) => functions)).toHaveLength(program.functions.length);
  return units.flatMap(({ functions, isLight }) => (isLight ? functions.map(({ name }) => name) : []));
}

test("only a very large program has lightly optimized functions, and a tight loop is never in one", () => {
  expect(lightFunctions(9000)).toEqual([]);
  const light = lightFunctions(17_000);
  expect(light).toEqual(expect.arrayContaining(["a", "b"]));
  expect(light).not.toContain("main");
});
