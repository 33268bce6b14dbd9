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

const MOSTLY_STRAIGHT = LOOP.replace(
  "main():",
  `mixed(x: i32):\n${Array.from({ length: 20 }, (_, index) => `y${index} = i32.add x, 1`).join("\n")}`,
);

function efforts(size) {
  const program = programOf(`${straight("a", size)}${straight("b", size)}${MOSTLY_STRAIGHT}\n${LOOP}`);
  const units = splitIntoUnits(program);
  expect(units.flatMap(({ functions }) => functions)).toHaveLength(program.functions.length);
  return Object.fromEntries(units.flatMap(({ functions, effort }) => functions.map(({ name }) => [name, effort])));
}

test("only in a very large program does the effort depend on how much of a function is tight loops", () => {
  expect(new Set(Object.values(efforts(9000)))).toEqual(new Set(["full"]));
  expect(efforts(17_000)).toMatchObject({ a: "-Og", b: "-Og", mixed: "-O1", main: "full" });
});
