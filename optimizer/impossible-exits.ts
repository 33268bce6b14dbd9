import { type LowFunction } from "../rtyper/lowlevel/program.ts";
import type { Context } from "./context.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { caughtIn, jumpTo, linkTo, newBlock } from "./graph/edit.ts";

/** Cuts off what follows a call that never returns, and the handler of a call that never throws. */
export function removeImpossibleExits(fn: LowFunction, { effects }: Context): boolean {
  let changed = false;
  for (const block of ControlFlow.of(fn).blocks) {
    const { instructions } = block;
    if (block.exit.kind === "catch" && !effects.of(caughtIn(block)!).mayThrow) {
      block.exit = jumpTo(block.exit.normal);
      changed = true;
    }
    const end = instructions.findIndex((instruction) => !effects.of(instruction).returns);
    if (end < 0) continue;
    const { exit } = block;
    const isLast = end === instructions.length - 1;
    if (isLast && exit.kind === "catch") {
      const { target } = exit.normal;
      if (target.exit.kind === "unreachable" && target.instructions.length === 0) continue;
      exit.normal = linkTo(newBlock({ cold: true }));
    } else {
      if (isLast && exit.kind === "unreachable") continue;
      instructions.length = end + 1;
      block.exit = { kind: "unreachable" };
    }
    changed = true;
  }
  return changed;
}
