// Gives a source position to the instructions and exits that passes have made, so that no pass has to.

import type { Position } from "../flow/positions.ts";
import { blocksOf, linksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, LowFunction, LowProgram, Value } from "../rtyper/lowlevel/program.ts";
import { operandOf } from "./graph/edit.ts";

export function spreadPositions(program: LowProgram): void {
  for (const fn of program.functions) if (fn.position) spreadIn(fn, fn.position);
}

function spreadIn(fn: LowFunction, start: Position): void {
  const arrivals = new Map<Block, Position>([[fn.entry, start]]);
  for (const block of blocksOf(fn)) {
    takeFromUses(block);
    // The rest belongs to whatever ran before it.
    let current = arrivals.get(block)!;
    for (const instruction of block.instructions) current = instruction.position ??= current;
    current = block.exit.position ??= current;
    for (const { target } of linksOf(block.exit)) if (!arrivals.has(target)) arrivals.set(target, current);
  }
}

/** A new value was made for the sake of its first use. */
function takeFromUses({ instructions, exit }: Block): void {
  const uses = new Map<Value | undefined, Position | undefined>([[operandOf(exit), exit.position]]);
  for (const instruction of instructions.toReversed()) {
    if (instruction.result) instruction.position ??= uses.get(instruction.result);
    if (instruction.position) for (const arg of instruction.args) uses.set(arg, instruction.position);
  }
}
