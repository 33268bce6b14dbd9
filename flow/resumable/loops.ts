// Finds the loops that resuming would enter from the side.

import { type Block, type Link, linksOf } from "../graph.ts";
import type { Suspension } from "./spill.ts";

export interface Loop {
  readonly header: Block;
  /** The numbers of the suspension points inside it. */
  readonly points: ReadonlySet<number>;
}

/**
 * Outer loops come first. One that suspends in every iteration is no loop once it is cut, and is left out unless
 * it holds one that is.
 */
export function findLoops(blocks: readonly Block[], suspensions: readonly Suspension[]): Loop[] {
  const order = new Map(blocks.map((block, index) => [block, index]));
  const incoming = new Map<Block, { from: Block; link: Link }[]>(blocks.map((block) => [block, []]));
  for (const from of blocks) for (const link of linksOf(from)) incoming.get(link.target)?.push({ from, link });
  const cuts = new Set(suspensions.map(({ link }) => link));

  /** The blocks that lead to a back edge without passing the header, or any of the `barred` links. */
  const bodyOf = (header: Block, barred?: ReadonlySet<Link>): Set<Block> => {
    const sources = (block: Block): Block[] =>
      (incoming.get(block) ?? []).flatMap(({ from, link }) => (barred?.has(link) ? [] : from));
    const body = new Set(sources(header).filter((from) => (order.get(from) ?? 0) >= (order.get(header) ?? 0)));
    for (const block of body) if (block !== header) for (const from of sources(block)) body.add(from);
    return body;
  };

  const loops: Loop[] = [];
  for (const header of blocks.filter((block) => block.isLoopHeader).reverse()) {
    const body = bodyOf(header);
    const points = new Set(
      suspensions.flatMap(({ block, link }, point) => (body.has(block) && body.has(link.target) ? point : [])),
    );
    if (points.size === 0) continue;
    const staysLoop = loops.some((inner) => body.has(inner.header)) || bodyOf(header, cuts).has(header);
    if (staysLoop) loops.push({ header, points });
  }
  return loops.reverse();
}
