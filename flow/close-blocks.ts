// Turns the builder's SSA, where a block may use any variable that dominates it, into closed blocks.
// Parameters that always get the same value, or whose value is never used, are dropped on the way.

import { type Block, exitOperands, type Link, linksOf, reachableBlocks, type Value, Variable } from "./graph.ts";

type Incoming = Map<Block, { from: Block; link: Link }[]>;

/** Gives the reachable blocks in reverse postorder. */
export function closeBlocks(entry: Block): Block[] {
  const blocks = reachableBlocks(entry);
  const incoming: Incoming = new Map(blocks.map((block) => [block, []]));
  for (const from of blocks) for (const link of linksOf(from)) incoming.get(link.target)?.push({ from, link });

  const resolve = findRedundantParams(blocks, incoming);
  for (const block of blocks) substitute(block, resolve);

  const needed = findNeeded(blocks, incoming);
  needed.set(entry, new Set(entry.params));
  for (const block of blocks.slice(1)) {
    const wanted = [...(needed.get(block) ?? [])];
    const positions = wanted.map((variable) => block.params.indexOf(variable));
    for (const { link } of incoming.get(block) ?? []) {
      link.args = wanted.map((variable, index) => link.args[positions[index]] ?? variable);
    }
  }
  for (const block of blocks.slice(1)) {
    const own = new Set(block.params);
    const renamed = new Map<Value, Variable>();
    for (const old of needed.get(block) ?? []) renamed.set(old, own.has(old) ? old : new Variable(old.name, old));
    block.params = [...renamed.values()];
    substitute(block, (value) => renamed.get(value) ?? value);
  }
  return blocks;
}

function substitute(block: Block, replace: (value: Value) => Value): void {
  for (const user of [...block.operations, ...linksOf(block)]) user.args = user.args.map(replace);
  const { exit } = block;
  if (exit.kind === "branch") exit.condition = replace(exit.condition);
  if (exit.kind === "return" || exit.kind === "throw") exit.value = replace(exit.value);
  if (exit.kind === "return") exit.witnesses = exit.witnesses.map(replace);
}

/** Maps each parameter that only ever receives one value, or itself, to that value. */
function findRedundantParams(blocks: Block[], incoming: Incoming): (value: Value) => Value {
  const replacements = new Map<Value, Value>();
  const resolve = (value: Value): Value => {
    for (let next = replacements.get(value); next; next = replacements.get(value)) value = next;
    return value;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const block of blocks) {
      block.params.forEach((param, index) => {
        if (replacements.has(param)) return;
        const sources = new Set(incoming.get(block)?.map(({ link }) => resolve(link.args[index])));
        sources.delete(param);
        if (sources.size !== 1) return;
        replacements.set(param, [...sources][0]);
        changed = true;
      });
    }
  }
  return resolve;
}

/** For each block, the variables that it must be passed: its live parameters, and those of other blocks. */
function findNeeded(blocks: Block[], incoming: Incoming): Map<Block, Set<Variable>> {
  const needed = new Map(blocks.map((block) => [block, new Set<Variable>()]));
  const computedIn = new Map<Variable, Block>();
  const uses: [Value, Block][] = [];
  for (const block of blocks) {
    for (const { args, result } of block.operations) {
      computedIn.set(result, block);
      for (const arg of args) uses.push([arg, block]);
    }
    for (const operand of exitOperands(block.exit)) uses.push([operand, block]);
  }
  for (const [value, block] of uses) {
    const set = needed.get(block);
    if (!(value instanceof Variable) || computedIn.get(value) === block || !set || set.has(value)) continue;
    set.add(value);
    const position = block.params.indexOf(value);
    for (const { from, link } of incoming.get(block) ?? []) uses.push([link.args[position] ?? value, from]);
  }
  return needed;
}
