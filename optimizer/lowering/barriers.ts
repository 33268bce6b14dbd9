import { blocksOf, type LowProgram } from "../../rtyper/lowlevel/program.ts";
import { FLAG_TRACK_WRITES, FLAGS_OFFSET } from "../../runtime/gc/layout.ts";
import { isBarrier, rawAccess } from "../analysis/memory.ts";
import { branchTo, emit, expandInstructions, jumpTo, linkTo, newBlock } from "../graph/edit.ts";
import { i32 } from "../graph/values.ts";

/** Turns each write barrier into a test of the object's flag and a cold call to the collector. */
export function lowerBarriers({ functions, hooks }: LowProgram): void {
  for (const block of functions.flatMap(blocksOf)) {
    expandInstructions(block, (instruction, current) => {
      if (!isBarrier(instruction)) return undefined;
      const [object, ...index] = instruction.args;
      const flags = emit(current.instructions, "load.u16", [object, i32(0)], { access: rawAccess(FLAGS_OFFSET) });
      const tracked = emit(current.instructions, "i32.and", [flags, i32(FLAG_TRACK_WRITES)]);
      const rest = newBlock();
      const slow = newBlock({ exit: jumpTo(linkTo(rest)), cold: true });
      const address = emit(slow.instructions, "ref.toI32", [object]);
      const callee = instruction.op === "gc.barrier" ? hooks.rememberObject : hooks.rememberItem;
      slow.instructions.push({ op: "call", args: [address, ...index], callee });
      current.exit = branchTo(tracked, slow, rest);
      return rest;
    });
  }
}
