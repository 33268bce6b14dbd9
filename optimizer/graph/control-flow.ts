// Most passes leave the links of most functions alone, so what is known of the control flow is kept between them.
// Passes edit in place and report nothing. Comparing every link with a record of it is much cheaper than a new
// search, and cannot go stale.

import { blocksOf, linksOf } from "../../rtyper/lowlevel/program.ts";
import type { Block, Exit, Link, LowFunction } from "../../rtyper/lowlevel/program.ts";

export interface Edge {
  readonly source: Block;
  /** The source's exit when the edge was found. */
  readonly exit: Exit;
  readonly link: Link;
}

const latest = new WeakMap<LowFunction, ControlFlow>();

/** A function's blocks and edges, as they were when this was made. */
export class ControlFlow {
  /** In reverse postorder. */
  readonly blocks: readonly Block[];
  private readonly edges = new Map<Block, Edge[]>();
  /** The exit of each block, followed by its links and their targets. */
  private readonly record: (Exit | Link | Block)[] = [];

  private constructor(fn: LowFunction) {
    this.blocks = blocksOf(fn);
    for (const block of this.blocks) this.edges.set(block, []);
    for (const source of this.blocks) {
      const { exit } = source;
      this.record.push(exit);
      for (const link of linksOf(exit)) {
        this.edges.get(link.target)!.push({ source, exit, link });
        this.record.push(link, link.target);
      }
    }
  }

  static of(fn: LowFunction): ControlFlow {
    let flow = latest.get(fn);
    if (!flow?.describes(fn)) latest.set(fn, (flow = new ControlFlow(fn)));
    return flow;
  }

  /** In the order of their sources, so back edges come last. */
  incoming(block: Block): readonly Edge[] {
    return this.edges.get(block)!;
  }

  private describes(fn: LowFunction): boolean {
    const { blocks, record } = this;
    let at = 0;
    for (const { exit } of blocks) {
      if (record[at++] !== exit) return false;
      for (const link of linksOf(exit)) if (record[at++] !== link || record[at++] !== link.target) return false;
    }
    return at === record.length && blocks[0] === fn.entry;
  }
}
