// Gives GC hooks and finalizers places to run: each round of a loop, and each entry to a recursive function, in
// those of the program's own functions that may collect. These are ordinary calls to all later passes.

import type { Block, Link, LowFunction, LowProgram } from "../../rtyper/lowlevel/program.ts";
import { callsIn } from "../analysis/call-graph.ts";
import { Effects } from "../analysis/effects.ts";
import { copyLink, jumpTo, linkTo, newBlock } from "../graph/edit.ts";
import { Graph } from "../graph/graph.ts";

export function insertSafePoints(program: LowProgram): void {
  const { safePoint } = program;
  // In a program that uses neither, the annotator has found it empty.
  if (!safePoint || callsIn(safePoint).length === 0) return;
  const effects = new Effects(program);
  for (const fn of program.functions) {
    if (fn.isRuntime !== false || !effects.ofFunction(fn).mayCollect) continue;
    const graph = Graph.of(fn);
    for (const block of graph.blocks) {
      for (const { source, link } of graph.incoming(block)) {
        if (graph.isBackEdge(source, block)) Object.assign(link, linkTo(callThen(safePoint, link)));
      }
    }
    if (effects.calls.mayOverflow(fn)) {
      const body = fn.entry;
      fn.entry = newBlock({ params: body.params, exit: jumpTo(linkTo(callThen(safePoint, linkTo(body)))) });
      body.params = [];
    }
  }
}

/** The call throws only if the stack is too deep to start the callbacks, which then wait for a later safe point. */
function callThen(callee: LowFunction, link: Link): Block {
  const rest = newBlock({ exit: jumpTo(copyLink(link)) });
  const handler = newBlock({ exit: jumpTo(linkTo(rest)), cold: true });
  return newBlock({
    instructions: [{ op: "call", args: [], callee }],
    exit: { kind: "catch", normal: linkTo(rest), handler: linkTo(handler) },
  });
}
