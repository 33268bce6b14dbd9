// A pass may treat some variables as assignable: define them many times, as results, as parameters or with
// `assign`. `repairSsa` then gives each definition its own variable and adds block parameters where
// definitions meet. Those places are the iterated dominance frontier of the definitions, but a parameter is
// made only when the search upwards from a use arrives there, so none is dead.

import { variable } from "../../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, Value, Var } from "../../rtyper/lowlevel/program.ts";
import { Replacements, rewriteArgs, rewriteExit, rewriteUses } from "./edit.ts";
import { Graph } from "./graph.ts";
import { getOrAdd, i32, zeroOf } from "./values.ts";

const ALWAYS = i32(1);

/** A copy, which `repairSsa` removes. */
export function assign(target: Var, value: Value): Instruction {
  return { op: "select", args: [ALWAYS, value, value], result: target };
}

interface Definitions {
  /** The last definition in each block that has one. */
  readonly atExit: Map<Block, Var>;
  readonly atEntry: Map<Block, Value>;
  meetings?: Set<Block>;
}

export function repairSsa(fn: LowFunction, assignable: Iterable<Var>): void {
  const graph = Graph.of(fn);
  const variables = new Map<Value, Definitions>();
  for (const each of assignable) variables.set(each, { atExit: new Map(), atEntry: new Map() });
  for (const block of graph.blocks) renameWithin(block, variables);
  connectAcrossBlocks(graph, variables);

  const copies = new Replacements();
  for (const block of graph.blocks) {
    block.instructions = block.instructions.filter(({ args, result }) => {
      if (args[0] === ALWAYS) copies.set(result!, args[1]);
      return args[0] !== ALWAYS;
    });
  }
  copies.applyTo(graph.blocks);
}

/** Afterwards the original variables remain only in uses whose definition is in another block. */
function renameWithin(block: Block, variables: ReadonlyMap<Value, Definitions>): void {
  const use = (value: Value): Value => variables.get(value)?.atExit.get(block) ?? value;
  const define = (original: Var): Var => {
    const definitions = variables.get(original);
    if (!definitions) return original;
    const fresh = variable(original.type, original.name);
    definitions.atExit.set(block, fresh);
    return fresh;
  };
  block.params = block.params.map(define);
  for (const instruction of block.instructions) {
    rewriteArgs(instruction, use);
    instruction.result &&= define(instruction.result);
  }
  rewriteExit(block.exit, use);
}

function connectAcrossBlocks(graph: Graph, variables: ReadonlyMap<Value, Definitions>): void {
  const frontiers = dominanceFrontiers(graph);
  const newParams: { original: Var; block: Block }[] = [];

  const valueAtEntry = (original: Var, start: Block): Value => {
    const definitions = variables.get(original)!;
    const { atEntry, atExit } = definitions;
    const meetings = (definitions.meetings ??= iteratedFrontier(atExit.keys(), frontiers));
    const passed: Block[] = [];
    let found = atEntry.get(start);
    for (let block = start; !found;) {
      passed.push(block);
      const parent = graph.idom(block);
      if (!parent) {
        // No definition lies on this path, so the value is never used on it.
        found = zeroOf(original.type);
      } else if (meetings.has(block)) {
        block.params.push((found = variable(original.type, original.name)));
        newParams.push({ original, block });
      } else {
        block = parent;
        found = atExit.get(block) ?? atEntry.get(block);
      }
    }
    for (const block of passed) atEntry.set(block, found);
    return found;
  };

  for (const block of graph.blocks) {
    rewriteUses(block, (value) => (value.kind === "var" && variables.has(value) ? valueAtEntry(value, block) : value));
  }
  // The list grows meanwhile. Taking it in order keeps arguments in the order of the parameters.
  for (const { original, block } of newParams) {
    for (const { source, link } of graph.incoming(block)) {
      link.args.push(variables.get(original)!.atExit.get(source) ?? valueAtEntry(original, source));
    }
  }
}

function dominanceFrontiers(graph: Graph): Map<Block, Block[]> {
  const frontiers = new Map<Block, Block[]>();
  for (const block of graph.blocks) {
    const parent = graph.idom(block);
    for (const { source } of graph.incoming(block)) {
      for (let runner = source; runner !== parent; runner = graph.idom(runner)!) {
        const frontier = getOrAdd(frontiers, runner, () => []);
        if (frontier.at(-1) === block) break;
        frontier.push(block);
      }
    }
  }
  return frontiers;
}

function iteratedFrontier(blocks: Iterable<Block>, frontiers: ReadonlyMap<Block, Block[]>): Set<Block> {
  const result = new Set<Block>();
  const extend = (block: Block): void => frontiers.get(block)?.forEach((next) => result.add(next));
  for (const block of blocks) extend(block);
  for (const block of result) extend(block);
  return result;
}
