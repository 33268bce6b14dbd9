// Lets a link skip a test whose outcome is known on that link, though not on all links to the same block.
// Inlining makes many of these: a callee returns either an item or a sentinel, and the caller tests for the sentinel.
//
// For each link into a merge, the blocks ahead are run on what is known there, for as long as their exits are
// decided. If that gets past a test, the link gets its own copy of those blocks, without the tests. The copies
// define the same variables, and SSA form is repaired once at the end. A loop header is never copied, which
// keeps control flow reducible.

import { linksOf, variable } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, Link, LowFunction, Value, Var } from "../rtyper/lowlevel/program.ts";
import { Facts } from "./analysis/facts.ts";
import { Folder } from "./analysis/folder.ts";
import { isSingle } from "./analysis/ranges.ts";
import type { Context } from "./context.ts";
import { copyInstruction } from "./graph/copy.ts";
import { copyLink, jumpTo, operandOf, rewriteArgs } from "./graph/edit.ts";
import { Graph } from "./graph/graph.ts";
import { repairSsa } from "./graph/ssa.ts";
import { getOrAdd } from "./graph/values.ts";

const MAX_PATH_BLOCKS = 12;
const MAX_BLOCK_INSTRUCTIONS = 16;
/** Counts only the instructions that do not fold away in the copy. */
const MAX_COPIED_INSTRUCTIONS = 5;

/** A block, and the link by which it is left. */
interface Step {
  readonly block: Block;
  readonly link: Link;
}

export function threadJumps(fn: LowFunction, { program }: Context): boolean {
  const graph = Graph.of(fn);
  const facts = new Facts();
  const folder = new Folder(program.image, facts.definitions);
  const paths = new Map<Link, Step[]>();
  facts.walk(graph, (block) => {
    for (const instruction of block.instructions) facts.define(instruction);
    for (const link of linksOf(block.exit)) {
      if (graph.incoming(link.target).length < 2 || !canFollow(link.target, graph)) continue;
      const forget = facts.scope();
      facts.assumeTaken(block.exit, link);
      const path = decidedPath(link, graph, facts, folder);
      if (path.length > 0) paths.set(link, path);
      forget();
    }
  });
  if (paths.size === 0) return false;

  // All copies are made before any link changes. Links with the same path share one.
  const numbers = new Map<Link, number>();
  const copies = new Map<string, Block>();
  const redefined = new Set<Var>();
  const targets = [...paths].map(([link, path]): [Link, Block] => {
    const key = path.map((step) => getOrAdd(numbers, step.link, () => numbers.size)).join();
    return [link, getOrAdd(copies, key, () => copyPath(path, redefined))];
  });
  for (const [link, target] of targets) link.target = target;
  repairSsa(fn, redefined);
  return true;
}

function canFollow(block: Block, graph: Graph): boolean {
  const { exit, instructions } = block;
  const goesOn = exit.kind === "jump" || exit.kind === "branch" || exit.kind === "switch";
  return goesOn && instructions.length <= MAX_BLOCK_INSTRUCTIONS && !graph.isLoopHeader(block);
}

/** The steps from `start` up to the last decided test. Empty if there is none. */
function decidedPath(start: Link, graph: Graph, facts: Facts, folder: Folder): Step[] {
  const path: Step[] = [];
  const values = new Map<Value, Value>();
  const resolve = (value: Value): Value => values.get(value) ?? value;
  let useful = 0;
  let copied = 0;
  for (let link: Link | undefined = start; path.length < MAX_PATH_BLOCKS;) {
    const block: Block = link.target;
    const { args } = link;
    const { exit, instructions } = block;
    if (!canFollow(block, graph)) break;
    block.params.forEach((param, index) => values.set(param, resolve(args[index])));
    for (const instruction of instructions) {
      const copy = copyInstruction(instruction);
      rewriteArgs(copy, resolve);
      const { result, cost } = run(copy, facts, folder);
      if (result) values.set(instruction.result!, result);
      copied += cost;
    }
    if (copied > MAX_COPIED_INSTRUCTIONS) break;
    link = exit.kind === "jump" ? exit.link : facts.decide(exit, resolve(operandOf(exit)!));
    if (!link) break;
    path.push({ block, link });
    if (exit.kind !== "jump") useful = path.length;
  }
  return path.slice(0, useful);
}

/** Learns what an instruction on the path gives, and how many instructions are left of it. */
function run(instruction: Instruction, facts: Facts, folder: Folder): { result?: Value; cost: number } {
  if (!instruction.result) return { cost: 1 };
  instruction.result = variable(instruction.result.type);
  folder.output = [];
  const simpler = folder.simplify(instruction);
  const remaining = simpler ? folder.output : [instruction];
  for (const each of remaining) facts.define(each);
  const result = simpler ?? instruction.result;
  return { result, cost: result.type === "i32" && isSingle(facts.rangeOf(result)) ? 0 : remaining.length };
}

function copyPath(path: readonly Step[], redefined: Set<Var>): Block {
  let next: Block | undefined;
  for (const { block, link } of path.toReversed()) {
    const onward = copyLink(link);
    if (next) onward.target = next;
    const instructions = block.instructions.map(copyInstruction);
    next = { params: [...block.params], instructions, exit: jumpTo(onward), cold: block.cold };
    for (const param of block.params) redefined.add(param);
    for (const { result } of instructions) if (result) redefined.add(result);
  }
  return next!;
}
