import { blocksOf, type LowFunction } from "../rtyper/lowlevel/program.ts";
import { incomingEdges } from "./graph/graph.ts";

/**
 * Marks the blocks that end the program or throw, and those reached only by exceptions or through cold blocks.
 * A loop stays hot, wherever it is. Marks enable no other simplification, so this reports no change.
 */
export function markColdBlocks(fn: LowFunction): boolean {
  const blocks = blocksOf(fn);
  const edges = incomingEdges(blocks);
  fn.entry.cold = false;
  for (const block of blocks.slice(1)) {
    block.cold ||=
      block.exit.kind === "unreachable" ||
      block.exit.kind === "raise" ||
      edges
        .get(block)!
        .every(({ source, exit, link }) => source.cold || (exit.kind === "catch" && link === exit.handler));
  }
  return false;
}
