// Inlines a small recursive function into itself, once. In a walk of a tree most calls end at once, in the base case.

import { blocksOf, type LowFunction } from "../rtyper/lowlevel/program.ts";
import { callsIn } from "./analysis/call-graph.ts";
import type { Context } from "./context.ts";
import { copyBody } from "./graph/copy.ts";
import { expandInstructions } from "./graph/edit.ts";
import { expandCall } from "./graph/expand-call.ts";
import { sizeOf } from "./inline.ts";

const MAX_GROWTH = 160;

export function unrollRecursion(fn: LowFunction, { effects }: Context): boolean {
  const count = callsIn(fn).filter(({ callee }) => callee === fn).length;
  const blocks = blocksOf(fn);
  if (count === 0 || fn.inline === "never" || count * sizeOf(blocks) > MAX_GROWTH) return false;
  const body = copyBody(blocks);
  for (const block of blocks.filter(({ cold }) => !cold)) {
    expandInstructions(block, (call, current, handler) =>
      call.callee === fn ? expandCall(call, body, current, handler, effects) : undefined,
    );
  }
  return true;
}
