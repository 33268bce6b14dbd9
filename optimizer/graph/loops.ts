import type { Block } from "../../rtyper/lowlevel/program.ts";
import type { Graph } from "./graph.ts";

export interface Loop {
  readonly header: Block;
  parent?: Loop;
  /** 1 for an outermost loop. */
  depth: number;
}

/** The innermost loop of each block that is in one. */
export function findLoops(graph: Graph): Map<Block, Loop> {
  const innermost = new Map<Block, Loop>();
  const loops: Loop[] = [];
  // An inner header comes after the outer one, so going backwards finds inner loops first.
  for (const header of graph.blocks.filter((block) => graph.isLoopHeader(block)).reverse()) {
    const loop: Loop = { header, depth: 1 };
    loops.push(loop);
    innermost.set(header, loop);
    const pending = graph.incoming(header).flatMap(({ source }) => (graph.isBackEdge(source, header) ? source : []));
    for (let block; (block = pending.pop());) {
      let inner = innermost.get(block);
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;
      if (inner) inner.parent = loop;
      else innermost.set(block, loop);
      for (const { source } of graph.incoming(inner?.header ?? block)) pending.push(source);
    }
  }
  for (const loop of loops.reverse()) if (loop.parent) loop.depth = loop.parent.depth + 1;
  return innermost;
}
