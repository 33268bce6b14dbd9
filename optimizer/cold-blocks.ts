import { type Block, linksOf, type LowFunction } from "../rtyper/lowlevel/program.ts";
import { ControlFlow } from "./graph/control-flow.ts";

/**
 * Marks the blocks that end the program or throw, those that lead only there, and those reached only by exceptions
 * or through cold blocks.
 * A loop stays hot, wherever it is. Marks enable no other simplification, so this reports no change.
 */
export function markColdBlocks(fn: LowFunction): boolean {
  const flow = ControlFlow.of(fn);
  const { blocks } = flow;
  fn.entry.cold = false;
  // In a function that never returns, such as the program's entry, every path leads to an end.
  const returns = blocks.some(({ exit }) => exit.kind === "return");
  const doomed = new Set<Block>();
  for (const block of blocks.toReversed()) {
    const links = linksOf(block.exit);
    const isEnd = links.length === 0 && block.exit.kind !== "return";
    if (isEnd || (returns && links.length > 0 && links.every(({ target }) => doomed.has(target)))) doomed.add(block);
  }
  for (const block of blocks.slice(1)) {
    block.cold ||=
      doomed.has(block) ||
      flow
        .incoming(block)
        .every(({ source, exit, link }) => source.cold || (exit.kind === "catch" && link === exit.handler));
  }
  return false;
}
