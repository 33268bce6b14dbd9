// Turns a reducible graph into nested blocks and loops, for targets that have no `goto`.
//
// The method is Norman Ramsey's "Beyond Relooper": walk the dominator tree. A block with one way in
// is written where the jump to it would be. Any other is a *follower* of its immediate dominator: it
// comes right after a labelled block that encloses every jump to it, so those jumps become breaks.
// Followers are in reverse postorder, which makes all jumps between them go forwards.
//
// Three changes keep the nesting shallow, since engines and Binaryen recurse over it:
// - A block that a loop exits to follows the loop rather than nesting in it.
// - An `if` has one arm, the smaller side of the branch. The other side comes after it.
// - The default of a `switch` likewise comes after it.
// The result is a flat list with `end` markers, so neither this file nor a printer needs recursion.

import type { Position } from "../flow/positions.ts";
import { Dominators } from "../rtyper/lowlevel/dominators.ts";
import { linksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, Exit, Instruction, Link, LowFunction, Value } from "../rtyper/lowlevel/program.ts";
import { movesOf, type Move } from "./moves.ts";

/** Control never runs into an `end`, a `case` or the end of the list: a jump or a return comes first. */
export type Step =
  /** The steps after these, up to the next instructions, are at `exitPosition`. */
  | { kind: "instructions"; instructions: readonly Instruction[]; exitPosition?: Position }
  | { kind: "moves"; moves: readonly Move[] }
  /** A `break` goes on after the block's `end`. A `continue` goes to the loop's start. */
  | { kind: "block" | "loop" | "break" | "continue"; label: number }
  /** Goes on after its `end` if the condition is zero or, when negated, if it is not. */
  | { kind: "if"; condition: Value; negated: boolean }
  /** Holds one `case` for each list in `arms`. Goes on after its `end` if no list has the value. */
  | { kind: "switch"; value: Value; arms: readonly (readonly number[])[] }
  | { kind: "case"; values: readonly number[] }
  | { kind: "end" }
  | { kind: "return"; value?: Value }
  | { kind: "unreachable" };

/** A step, or a block that is still to be expanded into steps. */
type Work = Step | { kind: "expand"; block: Block };

const END: Step = { kind: "end" };
/** A hot side of at most this many blocks is nested even if it is the larger, to put the cold side last. */
const SMALL_SIDE = 8;

export function structure(fn: LowFunction): Step[] {
  const plan = new Plan(fn);
  const steps: Step[] = [];
  const stack: Work[] = [{ kind: "expand", block: fn.entry }];
  for (let work = stack.pop(); work; work = stack.pop()) {
    if (work.kind !== "expand") steps.push(work);
    else for (const part of plan.expand(work.block).reverse()) stack.push(part);
  }
  return steps;
}

interface Node {
  readonly block: Block;
  /** The position in reverse postorder. */
  readonly label: number;
  readonly predecessors: Node[];
  /** How many places jump forwards to this block. */
  entries: number;
  /** The blocks in its dominator subtree. */
  size: number;
  isHeader: boolean;
  /** The header of the innermost loop around this block, not counting a loop that it heads itself. */
  enclosing?: Node;
  isFollower: boolean;
  readonly followers: Node[];
  /** For a header: the followers that come after the whole loop. */
  readonly loopFollowers: Node[];
}

class Plan {
  private readonly dominators: Dominators;
  private readonly nodes: Node[];

  constructor(fn: LowFunction) {
    this.dominators = new Dominators(fn);
    this.nodes = this.dominators.blocks.map((block, label) => ({
      block,
      label,
      predecessors: [],
      entries: 0,
      size: 1,
      isHeader: false,
      isFollower: false,
      followers: [],
      loopFollowers: [],
    }));
    for (const node of this.nodes) {
      for (const link of distinctLinks(node.block.exit)) this.addEdge(fn, node, this.nodeOf(link.target));
    }
    const innermostFirst = this.nodes.slice(1).reverse();
    for (const node of innermostFirst) {
      this.dominatorOf(node).size += node.size;
      if (node.isHeader) markLoopBody(node);
    }
    for (const node of this.nodes.slice(1)) this.place(node);
  }

  expand(block: Block): Work[] {
    const node = this.nodeOf(block);
    const code: Work[] = [
      { kind: "instructions", instructions: block.instructions, exitPosition: block.exit.position },
      ...followedBy(this.exit(node), node.followers),
    ];
    return node.isHeader ? followedBy([{ kind: "loop", label: node.label }, ...code, END], node.loopFollowers) : code;
  }

  private addEdge(fn: LowFunction, source: Node, target: Node): void {
    target.predecessors.push(source);
    if (target.label > source.label) target.entries++;
    else if (this.dominators.dominates(target.block, source.block)) target.isHeader = true;
    else throw new Error(`the control flow of ${fn.name} is irreducible`);
  }

  private place(node: Node): void {
    // A lone return is shortest where it is, even inside a loop.
    if (node.entries === 1 && linksOf(node.block.exit).length === 0) return;
    const dominator = this.dominatorOf(node);
    let outermostLeft: Node | undefined;
    let loop = dominator.isHeader ? dominator : dominator.enclosing;
    for (; loop && loop !== node.enclosing; loop = loop.enclosing) outermostLeft = loop;
    node.isFollower = outermostLeft !== undefined || node.entries > 1;
    if (node.isFollower) (outermostLeft?.loopFollowers ?? dominator.followers).push(node);
  }

  private exit(node: Node): Work[] {
    const { exit } = node.block;
    switch (exit.kind) {
      case "jump":
        return this.follow(node, exit.link);
      case "branch": {
        const negated = this.nestsBetter(node, exit.otherwise, exit.then);
        const [inner, outer] = negated ? [exit.otherwise, exit.then] : [exit.then, exit.otherwise];
        const test: Step = { kind: "if", condition: exit.condition, negated };
        return [test, ...this.follow(node, inner), END, ...this.follow(node, outer)];
      }
      case "switch": {
        const arms = armsOf(exit);
        return [
          { kind: "switch", value: exit.value, arms: arms.map((arm) => arm.values) },
          ...arms.flatMap(({ values, link }): Work[] => [{ kind: "case", values }, ...this.follow(node, link)]),
          END,
          ...this.follow(node, exit.otherwise),
        ];
      }
      case "return":
      case "unreachable":
        return [exit];
      case "raise":
      case "catch":
        throw new Error(`${exit.kind} remains after lowering`);
    }
  }

  private follow(source: Node, link: Link): Work[] {
    const { label, isFollower, block } = this.nodeOf(link.target);
    const moves: Step = { kind: "moves", moves: movesOf(link) };
    if (label <= source.label) return [moves, { kind: "continue", label }];
    return [moves, isFollower ? { kind: "break", label } : { kind: "expand", block }];
  }

  /** Whether `link` rather than `other` should be the arm of the `if`. */
  private nestsBetter(source: Node, link: Link, other: Link): boolean {
    const [weight, otherWeight] = [link, other].map(({ target }) => {
      const { label, isFollower, size } = this.nodeOf(target);
      if (isFollower || label <= source.label) return 0;
      return target.cold ? Math.max(size, SMALL_SIDE + 1) : size;
    });
    return weight < otherWeight;
  }

  private nodeOf(block: Block): Node {
    return this.nodes[this.dominators.position(block)];
  }

  private dominatorOf(node: Node): Node {
    return this.nodeOf(this.dominators.idom(node.block)!);
  }
}

/** Walks backwards from the links that close the loop. Inner loops are already marked, and count as their header. */
function markLoopBody(header: Node): void {
  const pending = header.predecessors.filter((source) => source.label >= header.label);
  for (let node = pending.pop(); node; node = pending.pop()) {
    while (node.enclosing) node = node.enclosing;
    if (node === header) continue;
    node.enclosing = header;
    for (const source of node.predecessors) pending.push(source);
  }
}

function followedBy(code: Work[], followers: readonly Node[]): Work[] {
  return [
    ...followers.map(({ label }): Work => ({ kind: "block", label })).reverse(),
    ...code,
    ...followers.flatMap(({ block }): Work[] => [END, { kind: "expand", block }]),
  ];
}

interface Arm {
  readonly values: number[];
  readonly link: Link;
}

/** Cases that go to the same block and pass it nothing share an arm. Those that repeat the default need none. */
function armsOf({ cases, otherwise }: Extract<Exit, { kind: "switch" }>): Arm[] {
  const arms = new Map<Block | number, Arm>();
  for (const { value, link } of cases) {
    const key = link.args.length === 0 ? link.target : value;
    if (key === otherwise.target) continue;
    if (!arms.has(key)) arms.set(key, { values: [], link });
    arms.get(key)!.values.push(value);
  }
  return [...arms.values()];
}

function distinctLinks(exit: Exit): Link[] {
  return exit.kind === "switch" ? [...armsOf(exit).map((arm) => arm.link), exit.otherwise] : linksOf(exit);
}
