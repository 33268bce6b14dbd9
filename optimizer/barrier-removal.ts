// An object needs no barrier while it is young, nor a second one once it is remembered. Both last until the next
// collection. No pass after this one may move an allocation or a call.

import { type Block, type LowFunction, type Value } from "../rtyper/lowlevel/program.ts";
import { MAX_INLINE_SIZE } from "../runtime/gc/layout.ts";
import { constantSizeOf, isAllocation, isBarrier } from "./analysis/memory.ts";
import type { Context } from "./context.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { sameValue } from "./graph/values.ts";

/** Bounds the work at merges. */
const MAX_TRACKED = 16;

interface Exemption {
  readonly object: Value;
  /** A young object has no flags, so it is exempt from the barrier on items too. */
  readonly young: boolean;
}

export function removeBarriers(fn: LowFunction, { effects }: Context): boolean {
  const flow = ControlFlow.of(fn);
  const { blocks } = flow;
  const atExit = new Map<Block, readonly Exemption[]>();
  let changed = false;
  for (const block of blocks) {
    // The source of a back edge has no entry yet, so nothing is carried into a loop.
    const [first = [], ...others] = flow.incoming(block).map(({ source, exit, link }) => {
      return exit.kind === "catch" && link === exit.handler ? [] : (atExit.get(source) ?? []);
    });
    let exempt = first.filter((exemption) => others.every((other) => other.includes(exemption)));
    block.instructions = block.instructions.filter((instruction) => {
      const { op, args, result } = instruction;
      if (effects.of(instruction).collectsOnReturn) exempt = [];
      if (result && isAllocation(instruction) && (constantSizeOf(instruction) ?? Infinity) <= MAX_INLINE_SIZE) {
        exempt.push({ object: result, young: true });
      }
      if (!isBarrier(instruction)) return true;
      if (exempt.some(({ object, young }) => sameValue(object, args[0]) && (young || op === "gc.barrier"))) {
        changed = true;
        return false;
      }
      if (op === "gc.barrier" && exempt.length < MAX_TRACKED) exempt.push({ object: args[0], young: false });
      return true;
    });
    atExit.set(block, exempt);
  }
  return changed;
}
