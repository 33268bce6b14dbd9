// Replaces `raise` and `catch` with the `exceptionPending` flag. A function that throws sets the flag and
// returns a zero. Its callers test the flag, and either clear it and go to a handler, or return in turn.

import { blocksOf } from "../../rtyper/lowlevel/program.ts";
import type { Block, Exit, Instruction, LowFunction, LowProgram } from "../../rtyper/lowlevel/program.ts";
import { Effects } from "../analysis/effects.ts";
import { branchTo, emit, expandInstructions, jumpTo, linkTo, newBlock } from "../graph/edit.ts";
import { i32, zeroOf } from "../graph/values.ts";

export function lowerExceptions(program: LowProgram): void {
  const effects = new Effects(program);
  for (const fn of program.functions) lowerFunction(fn, effects);
}

const setPending = (value: number): Instruction => ({
  op: "global.set",
  args: [i32(value)],
  global: "exceptionPending",
});

function lowerFunction(fn: LowFunction, effects: Effects): void {
  const leave = (): Exit => ({ kind: "return", value: fn.result && zeroOf(fn.result) });
  const propagate = newBlock({ exit: leave(), cold: true });
  for (const block of blocksOf(fn)) {
    const tailCall = tailCallOf(block);
    if (block.exit.kind === "raise") {
      block.instructions.push(setPending(1));
      block.exit = leave();
    }
    expandInstructions(block, (instruction, current, handler) => {
      const { mayThrow, returns } = effects.of(instruction);
      if (instruction === tailCall || !(mayThrow || handler)) return undefined;
      current.instructions.push(instruction);
      if (!mayThrow) return current;
      const rest = newBlock();
      const thrown = handler
        ? newBlock({ instructions: [setPending(0)], exit: jumpTo(handler), cold: true })
        : propagate;
      current.exit = returns
        ? branchTo(emit(current.instructions, "global.get", [], { global: "exceptionPending" }), thrown, rest)
        : jumpTo(linkTo(thrown));
      return rest;
    });
  }
}

/** An instruction right before a return needs no test, since the function returns either way. */
function tailCallOf({ instructions, exit }: Block): Instruction | undefined {
  return exit.kind === "return" ? instructions.at(-1) : undefined;
}
