import { Dominators } from "../../rtyper/lowlevel/dominators.ts";
import type { Block, Instruction, LowFunction, Value } from "../../rtyper/lowlevel/program.ts";
import { ControlFlow, type Edge } from "./control-flow.ts";

export function definitionsIn(blocks: readonly Block[]): Map<Value, Instruction> {
  const definitions = new Map<Value, Instruction>();
  for (const { instructions } of blocks) {
    for (const instruction of instructions) if (instruction.result) definitions.set(instruction.result, instruction);
  }
  return definitions;
}

const graphs = new WeakMap<ControlFlow, Graph>();

/** A function's control flow as it was when this was made: dominators and incoming edges. */
export class Graph extends Dominators {
  private constructor(
    fn: LowFunction,
    private readonly flow: ControlFlow,
  ) {
    super(fn, flow.blocks);
  }

  static of(fn: LowFunction): Graph {
    const flow = ControlFlow.of(fn);
    let graph = graphs.get(flow);
    if (!graph) graphs.set(flow, (graph = new Graph(fn, flow)));
    return graph;
  }

  /** In the order of their sources, so back edges come last. */
  incoming(block: Block): readonly Edge[] {
    return this.flow.incoming(block);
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
