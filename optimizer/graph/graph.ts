import { Dominators } from "../../rtyper/lowlevel/dominators.ts";
import { linksOf } from "../../rtyper/lowlevel/program.ts";
import type { Block, Exit, Instruction, Link, LowFunction, Value } from "../../rtyper/lowlevel/program.ts";

export interface Edge {
  readonly source: Block;
  /** The source's exit when the edge was found. */
  readonly exit: Exit;
  readonly link: Link;
}

export function incomingEdges(blocks: readonly Block[]): Map<Block, Edge[]> {
  const edges = new Map<Block, Edge[]>();
  for (const block of blocks) edges.set(block, []);
  for (const source of blocks) {
    for (const link of linksOf(source.exit)) edges.get(link.target)!.push({ source, exit: source.exit, link });
  }
  return edges;
}

export function definitionsIn(blocks: readonly Block[]): Map<Value, Instruction> {
  const definitions = new Map<Value, Instruction>();
  for (const { instructions } of blocks) {
    for (const instruction of instructions) if (instruction.result) definitions.set(instruction.result, instruction);
  }
  return definitions;
}

/** A function's control flow as it was when this was made: dominators and incoming edges. */
export class Graph extends Dominators {
  private readonly edges: Map<Block, Edge[]>;

  constructor(fn: LowFunction) {
    super(fn);
    this.edges = incomingEdges(this.blocks);
  }

  /** In the order of their sources, so back edges come last. */
  incoming(block: Block): readonly Edge[] {
    return this.edges.get(block)!;
  }

  isBackEdge(source: Block, target: Block): boolean {
    return this.position(target) <= this.position(source);
  }

  isLoopHeader(block: Block): boolean {
    const last = this.incoming(block).at(-1);
    return last !== undefined && this.isBackEdge(last.source, block);
  }

  /**
   * Visits the dominator tree depth first, each block after the sources of its forward edges.
   * What `enter` gives is called once the block's subtree is done.
   */
  walk(enter: (block: Block) => () => void): void {
    const pending: (Block | (() => void))[] = [this.blocks[0]];
    for (let next; (next = pending.pop());) {
      if (typeof next === "function") {
        next();
        continue;
      }
      pending.push(enter(next));
      const children = this.children(next);
      for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
    }
  }
}
