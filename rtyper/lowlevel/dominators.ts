import { blocksOf, linksOf, type Block, type LowFunction } from "./program.ts";

/**
 * The dominator tree of a function's reachable blocks, as they were when it was made.
 * The algorithm is that of Cooper, Harvey and Kennedy's "A Simple, Fast Dominance Algorithm".
 */
export class Dominators {
  /** In reverse postorder. The arrays below are indexed by position in this one. */
  readonly blocks: readonly Block[];
  private readonly positions: Map<Block, number>;
  private readonly parents: Int32Array;
  private readonly childLists: Block[][];
  /** A subtree holds the preorder numbers from its root's on, as many as its size. */
  private readonly preorder: Int32Array;
  private readonly subtreeSizes: Int32Array;

  constructor(fn: LowFunction, blocks: readonly Block[] = blocksOf(fn)) {
    this.blocks = blocks;
    this.positions = new Map(blocks.map((block, position) => [block, position]));
    const predecessors = blocks.map((): number[] => []);
    blocks.forEach((block, position) => {
      for (const { target } of linksOf(block.exit)) predecessors[this.position(target)].push(position);
    });
    const parents = (this.parents = findParents(predecessors));

    this.subtreeSizes = new Int32Array(blocks.length).fill(1);
    for (let node = blocks.length - 1; node > 0; node--) this.subtreeSizes[parents[node]] += this.subtreeSizes[node];
    this.childLists = blocks.map(() => []);
    this.preorder = new Int32Array(blocks.length);
    const numbered = new Int32Array(blocks.length).fill(1);
    for (let node = 1; node < blocks.length; node++) {
      const parent = parents[node];
      this.childLists[parent].push(blocks[node]);
      this.preorder[node] = this.preorder[parent] + numbered[parent];
      numbered[parent] += this.subtreeSizes[node];
    }
  }

  /** The block's index in `blocks`. */
  position(block: Block): number {
    const position = this.positions.get(block);
    if (position === undefined) throw new Error("the block was not reachable when dominators were computed");
    return position;
  }

  /** The immediate dominator. The entry has none. */
  idom(block: Block): Block | undefined {
    const position = this.position(block);
    return position === 0 ? undefined : this.blocks[this.parents[position]];
  }

  /** A block dominates itself. Takes constant time. */
  dominates(dominator: Block, block: Block): boolean {
    const root = this.position(dominator);
    const distance = this.preorder[this.position(block)] - this.preorder[root];
    return distance >= 0 && distance < this.subtreeSizes[root];
  }

  /** The blocks that this one immediately dominates, in reverse postorder. */
  children(block: Block): readonly Block[] {
    return this.childLists[this.position(block)];
  }
}

function findParents(predecessors: readonly number[][]): Int32Array {
  const UNKNOWN = -1;
  const parents = new Int32Array(predecessors.length).fill(UNKNOWN);
  parents[0] = 0;
  const commonAncestor = (a: number, b: number): number => {
    while (a !== b) {
      if (a > b) a = parents[a];
      else b = parents[b];
    }
    return a;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (let node = 1; node < predecessors.length; node++) {
      let parent = UNKNOWN;
      // Latest first: the exit shared by a long chain of tests then costs one walk up the chain, not one per test.
      for (const predecessor of predecessors[node].toReversed()) {
        if (parents[predecessor] === UNKNOWN) continue;
        parent = parent === UNKNOWN ? predecessor : commonAncestor(parent, predecessor);
      }
      changed ||= parents[node] !== parent;
      parents[node] = parent;
    }
  }
  return parents;
}
