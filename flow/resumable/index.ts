// Cuts the graph of a generator or an async function at its suspensions, which gives two ordinary graphs.
//
// The entry graph is what comes before the first `suspend`. It allocates the frame, which is a closure without
// parameters. Calling the frame runs the resume graph: that reads the number of the suspension point, reloads
// the values that are live there, and goes on. Blocks are closed, so those values are just the arguments of the
// link after the `suspend`.
//
// Nothing here knows what a suspension is for. flow/builder/coroutines.ts surrounds each with calls to the library.

import { type Block, type Code, type FlowGraph, type Operation, reachableBlocks } from "../graph.ts";
import { buildDispatch } from "./dispatch.ts";
import { findLoops } from "./loops.ts";
import { findSuspensions, spill } from "./spill.ts";

/** Undefined if the graph never suspends. Otherwise its blocks are used up. */
export function splitAtSuspensions(whole: FlowGraph): { entry: FlowGraph; resume: FlowGraph } | undefined {
  const suspensions = findSuspensions(whole.blocks);
  const allocation = whole.blocks.flatMap((block) => block.operations).find(isAllocation);
  if (!allocation || suspensions.length === 0) return undefined;

  const loops = findLoops(whole.blocks, suspensions);
  const { fields, landings } = spill(whole.blocks, suspensions, allocation.result);
  allocation.fields = fields;
  const dispatch = buildDispatch(whole.blocks, landings, loops, allocation);
  const graphFrom = (code: Code, entry: Block, hasRest: boolean): FlowGraph => ({
    ...whole,
    code,
    entry,
    blocks: reachableBlocks(entry),
    hasRest,
  });
  return {
    entry: graphFrom(whole.code, whole.entry, whole.hasRest),
    resume: graphFrom(allocation.code, dispatch, false),
  };
}

const isAllocation = (operation: Operation): operation is Operation & { op: "newFrame" } => operation.op === "newFrame";
