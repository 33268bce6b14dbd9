// Tidies control flow: decided exits, trivial parameters, empty blocks and straight lines of blocks.

import { linksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, Exit, Link, LowFunction, Value, Var } from "../rtyper/lowlevel/program.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { forEachUse, jumpTo, Replacements } from "./graph/edit.ts";
import { sameValue, sameValues } from "./graph/values.ts";

export function cleanUp(fn: LowFunction): boolean {
  let changed = false;
  for (let again = true; again;) {
    const flow = ControlFlow.of(fn);
    again = removeTrivialParams(flow);
    const skipped = skipEmptyBlocks(flow.blocks);
    if (simplifyExits(flow.blocks) || skipped) again = true;
    const merged = mergeBlocks(ControlFlow.of(fn));
    changed ||= again || merged;
  }
  return changed;
}

const sameLink = (a: Link, b: Link): boolean => a.target === b.target && sameValues(a.args, b.args);

/** The only link that a branch or switch can take, if there is just one. */
function onlyLink(exit: Exit): Link | undefined {
  if (exit.kind === "branch") {
    const { condition, then, otherwise } = exit;
    if (condition.kind === "const") return condition.value ? then : otherwise;
    return sameLink(then, otherwise) ? then : undefined;
  }
  if (exit.kind !== "switch") return undefined;
  const { value, cases, otherwise } = exit;
  if (value.kind === "const") return cases.find((entry) => entry.value === value.value)?.link ?? otherwise;
  return cases.every(({ link }) => sameLink(link, otherwise)) ? otherwise : undefined;
}

function simplifyExits(blocks: readonly Block[]): boolean {
  let changed = false;
  for (const block of blocks) {
    const link = onlyLink(block.exit);
    if (link) block.exit = jumpTo(link);
    changed ||= link !== undefined;
  }
  return changed;
}

/** A parameter is trivial if it only ever receives itself and one other value. */
function removeTrivialParams(flow: ControlFlow): boolean {
  const { blocks } = flow;
  const replacements = new Replacements();
  for (const block of blocks.slice(1)) {
    if (block.params.length === 0) continue;
    const links = flow.incoming(block).map((edge) => edge.link);
    const kept = block.params.map((param, index) => {
      const received = links.map(({ args }) => replacements.resolve(args[index])).filter((value) => value !== param);
      if (received.some((value) => !sameValue(value, received[0]))) return true;
      replacements.set(param, received[0]);
      return false;
    });
    block.params = block.params.filter((_, index) => kept[index]);
    for (const link of links) link.args = link.args.filter((_, index) => kept[index]);
  }
  replacements.applyTo(blocks);
  return replacements.any;
}

function skipEmptyBlocks(blocks: readonly Block[]): boolean {
  const empty = new Set(blocks.filter(({ instructions, exit }) => instructions.length === 0 && exit.kind === "jump"));
  // A block has to stay if other blocks use its parameters.
  const homes = new Map<Value, Block>();
  for (const block of empty) for (const param of block.params) homes.set(param, block);
  for (const block of homes.size > 0 ? blocks : []) {
    forEachUse(block, (value) => {
      const home = homes.get(value);
      if (home && home !== block) empty.delete(home);
    });
  }
  if (empty.size === 0) return false;

  let changed = false;
  // Backwards, so that a chain of empty blocks collapses at once.
  for (const block of blocks.toReversed()) {
    for (const link of linksOf(block.exit)) {
      const { target, args } = link;
      if (!empty.has(target)) continue;
      const [onward] = linksOf(target.exit);
      if (onward.target === target) continue;
      // An empty block may be all that says which way is rare.
      if (target.cold && !block.cold && !onward.target.cold && block.exit.kind !== "jump") continue;
      link.args = onward.args.map((arg) => (homes.get(arg) === target ? args[target.params.indexOf(arg as Var)] : arg));
      link.target = onward.target;
      changed = true;
    }
  }
  return changed;
}

function mergeBlocks(flow: ControlFlow): boolean {
  const { blocks } = flow;
  const merged = new Set<Block>();
  for (const block of blocks) {
    if (merged.has(block)) continue;
    while (block.exit.kind === "jump") {
      const next: Block = block.exit.link.target;
      if (next.params.length > 0 || flow.incoming(next).length > 1) break;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.exit = next.exit;
      block.cold ||= next.cold && block !== blocks[0];
      merged.add(next);
    }
  }
  return merged.size > 0;
}
