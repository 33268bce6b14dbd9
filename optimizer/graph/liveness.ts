import { linksOf, type Block, type Instruction, type Value, type Var } from "../../rtyper/lowlevel/program.ts";
import { forEachUse, operandOf } from "./edit.ts";
import type { Graph } from "./graph.ts";

/** Where the variables of interest are still needed. Costs the sum of the lengths of their live ranges. */
export class Liveness {
  private readonly atEntry = new Map<Block, Set<Var>>();

  constructor(
    graph: Graph,
    private readonly isOfInterest: (variable: Var) => boolean,
  ) {
    const homes = new Map<Var, Block>();
    for (const block of graph.blocks) {
      this.atEntry.set(block, new Set());
      for (const param of block.params) homes.set(param, block);
      for (const { result } of block.instructions) if (result) homes.set(result, block);
    }
    for (const user of graph.blocks) {
      forEachUse(user, (used) => {
        if (used.kind === "const" || !isOfInterest(used)) return;
        const home = homes.get(used);
        const pending = [user];
        for (let block; (block = pending.pop());) {
          const live = this.atEntry.get(block)!;
          if (block === home || live.has(used)) continue;
          live.add(used);
          for (const { source } of graph.incoming(block)) pending.push(source);
        }
      });
    }
  }

  /** Without the block's own parameters. */
  before(block: Block): ReadonlySet<Var> {
    return this.atEntry.get(block)!;
  }

  /** Visits the instructions from last to first, with what is live across each. The set is reused. */
  across(block: Block, visit: (instruction: Instruction, live: ReadonlySet<Var>) => void): void {
    const live = new Set<Var>();
    const use = (value: Value | undefined): void => {
      if (value?.kind === "var" && this.isOfInterest(value)) live.add(value);
    };
    use(operandOf(block.exit));
    for (const { target, args } of linksOf(block.exit)) {
      args.forEach(use);
      for (const variable of this.before(target)) live.add(variable);
    }
    for (const instruction of block.instructions.toReversed()) {
      if (instruction.result) live.delete(instruction.result);
      visit(instruction, live);
      instruction.args.forEach(use);
    }
  }
}
