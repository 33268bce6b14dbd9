// Keeps rare paths from rejoining the usual one in the middle of a loop.
//
// After `a[i]` has merged with its out-of-range case, nothing is known any more: not that `i` is small, nor that
// the value is present, nor what was loaded. So the cold paths get a cold copy of the rest of the iteration, and
// meet the hot path again only at the loop's header. The hot path is then a straight run of guards, each of
// which still holds for everything after it.

import { type Block, linksOf, type LowFunction, type Var } from "../rtyper/lowlevel/program.ts";
import { markColdBlocks } from "./cold-blocks.ts";
import { copyBlock } from "./graph/copy.ts";
import { Graph } from "./graph/graph.ts";
import { findLoops, type Loop } from "./graph/loops.ts";
import { repairSsa } from "./graph/ssa.ts";
import { sizesOfLoops } from "./inline.ts";

/** How many instructions after a merge are copied. Later ones have little to gain from what came before it. */
const REACH = 100;
const MAX_COPIED = 6000;
/** In a large program, only an interpreter's loop is worth copying beyond this size. */
const TIGHT_LOOP = 120;

export function isolateColdPaths(fn: LowFunction, isLarge = false): boolean {
  markColdBlocks(fn);
  const graph = Graph.of(fn);
  const loops = findLoops(graph);
  const hasInner = new Set([...loops.values()].map((loop) => loop.parent));
  const dispatches = new Set(
    graph.blocks.filter(({ exit }) => exit.kind === "switch").map((block) => loops.get(block)),
  );
  const sizes = sizesOfLoops(loops);
  // An outer loop spends its time in the inner ones, unless it is an interpreter's.
  const gains = (loop: Loop): boolean =>
    dispatches.has(loop) || !(hasInner.has(loop) || (isLarge && sizes.get(loop)! > TIGHT_LOOP));

  const copies = new Map<Block, Block>();
  const distances = new Map<Block, number>();
  let copied = 0;
  for (const block of graph.blocks) {
    const loop = loops.get(block);
    if (!loop || !gains(loop)) continue;
    if (block.cold || block === loop.header || block.exit.kind === "switch") continue;
    const before = graph.incoming(block).map(({ source }) => (source.cold ? 0 : (distances.get(source) ?? Infinity)));
    const distance = Math.min(...before) + block.instructions.length + 1;
    if (distance > REACH || copied > MAX_COPIED) continue;
    copied += block.instructions.length + 1;
    distances.set(block, distance);
    copies.set(block, { ...copyBlock(block), cold: true });
  }
  if (copies.size === 0) return false;

  for (const block of [...graph.blocks.filter(({ cold }) => cold), ...copies.values()]) {
    for (const link of linksOf(block.exit)) link.target = copies.get(link.target) ?? link.target;
  }
  const definedTwice = [...copies.keys()].flatMap(({ params, instructions }): Var[] => [
    ...params,
    ...instructions.flatMap(({ result }) => result ?? []),
  ]);
  repairSsa(fn, definedTwice);
  return true;
}
