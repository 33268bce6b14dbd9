// A float read from a buffer may be a NaN that looks like a boxed pointer, so each read is followed by a test that
// makes it the one true NaN. Arithmetic, comparisons and buffers do not care which NaN they get. This moves the tests
// on to the places where a value, or one computed from it, leaves those: numeric loops then have none.

import { BYTES_REGION } from "../rtyper/layouts.ts";
import type { OpName } from "../rtyper/lowlevel/ops.ts";
import { blocksOf, constant, linksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, Value } from "../rtyper/lowlevel/program.ts";
import { emit, Replacements, rewriteArgs } from "./graph/edit.ts";
import { definitionsIn } from "./graph/graph.ts";
import { getOrAdd, isConstant } from "./graph/values.ts";

const READS_BITS: readonly OpName[] = ["f64.highWord", "f64.lowWord", "f64.toBox"];

function takesAnyNan({ op, access }: Instruction): boolean {
  if (access) return access.region === BYTES_REGION;
  return op === "select" || (op.startsWith("f64.") && !READS_BITS.includes(op));
}

export function sinkNanTests(fn: LowFunction): boolean {
  const blocks = blocksOf(fn);
  const unchecked = findUnchecked(blocks, removeTests(blocks));
  if (unchecked.size === 0) return false;
  for (const block of blocks) {
    const output: Instruction[] = [];
    const checked = (value: Value): Value =>
      unchecked.has(value)
        ? emit(output, "select", [emit(output, "f64.eq", [value, value]), value, constant("f64", NaN)])
        : value;
    for (const instruction of block.instructions) {
      if (!takesAnyNan(instruction)) rewriteArgs(instruction, checked);
      output.push(instruction);
    }
    if (block.exit.kind === "return") block.exit.value &&= checked(block.exit.value);
    block.instructions = output;
  }
  return true;
}

/** Gives the values that were tested. The tests are left without uses. */
function removeTests(blocks: readonly Block[]): Value[] {
  const definitions = definitionsIn(blocks);
  const replacements = new Replacements();
  const tested: Value[] = [];
  for (const { op, args, result } of definitions.values()) {
    if (op !== "select" || !isConstant(args[2], NaN)) continue;
    const test = definitions.get(args[0]);
    if (test?.op !== "f64.eq" || test.args.some((arg) => arg !== args[1])) continue;
    replacements.set(result!, args[1]);
    tested.push(args[1]);
  }
  replacements.applyTo(blocks);
  return tested.map(replacements.resolve);
}

/** A NaN passes its bits on to whatever is computed from it. */
function findUnchecked(blocks: readonly Block[], sources: readonly Value[]): Set<Value> {
  const unchecked = new Set(sources);
  const heirs = new Map<Value, Value[]>();
  const passOn = (from: Value, to: Value | undefined): void => {
    if (to?.type === "f64") getOrAdd(heirs, from, () => []).push(to);
  };
  for (const { instructions, exit } of sources.length > 0 ? blocks : []) {
    for (const instruction of instructions.filter(takesAnyNan)) {
      for (const arg of instruction.args) passOn(arg, instruction.result);
    }
    for (const { args, target } of linksOf(exit)) args.forEach((arg, index) => passOn(arg, target.params[index]));
  }
  for (const value of unchecked) for (const heir of heirs.get(value) ?? []) unchecked.add(heir);
  return unchecked;
}
