import { expect, it } from "vitest";
import { lowerAllocations } from "../../optimizer/lowering/allocation.ts";
import { checkRoots } from "../../optimizer/lowering/check-roots.ts";
import { saveRoots } from "../../optimizer/lowering/roots.ts";
import { blocksOf, type Instruction } from "../../rtyper/lowlevel/program.ts";
import { callingF, FROZEN, functionOf, programOf } from "./support/machine.ts";

const SOURCE = `function make(): ref
  o = gc.new Node
  return o
function f(first: ref): i32
  second = call make
  third = call make
  store.ref second, 0, third {8 2}
  r = load.i32 first, 0 {4 1}
  return r`;

/** Roots the program, lets `damage` edit the instructions of `f`, and checks it. */
function checkAfter(damage: (instructions: Instruction[]) => void) {
  const program = programOf(SOURCE + callingF(`@${FROZEN}`));
  lowerAllocations(program);
  saveRoots(program);
  const { entry } = functionOf(program, "f");
  expect(blocksOf(functionOf(program, "f"))).toEqual([entry]);
  damage(entry.instructions);
  return () => checkRoots(program);
}

const find = (instructions: Instruction[], op: string) => instructions.filter((each) => each.op === op);

it("accepts what the roots transform makes", () => {
  expect(checkAfter(() => {})).not.toThrow();
});

it("finds a pointer that is not reloaded", () => {
  const check = checkAfter((instructions) => {
    find(instructions, "load.i32")[0].args[0] = find(instructions, "ref.toBox")[0].args[0];
  });
  expect(check).toThrow("in f, at make: the pointer first is held across a collection");
});

it("finds a slot that was never saved", () => {
  const check = checkAfter((all) => all.splice(all.indexOf(find(all, "store.box")[1]), 1));
  expect(check).toThrow("the collector is shown a slot that may hold garbage");
});

it("finds a slot that is hidden from the collector", () => {
  const check = checkAfter((instructions) => {
    const [first, second] = find(instructions, "call");
    second.args = first.args;
  });
  expect(check).toThrow("a slot is read that the collector may have missed");
});
