// Turns `wide.round` into a test and a rare call. Cold code just calls, and makes the sum again for itself,
// so that the hot path need not round a value that only cold code wants.

import { blocksOf, linksOf, variable } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, LowProgram, Value } from "../rtyper/lowlevel/program.ts";
import {
  caughtIn,
  emit,
  expandInstructions,
  insertOnLink,
  jumpTo,
  linkTo,
  newBlock,
  rewriteArgs,
} from "./graph/edit.ts";
import { definitionsIn } from "./graph/graph.ts";

const MAX_DEPTH = 6;

export function sinkRounding(fn: LowFunction): boolean {
  const blocks = blocksOf(fn);
  const hot = definitionsIn(blocks.filter(({ cold }) => !cold));
  const remake = (value: Value, output: Instruction[], depth = MAX_DEPTH): Value => {
    const definition = hot.get(value);
    const isSum = definition?.op === "wide.add" || definition?.op === "wide.sub";
    if (!definition || depth === 0 || !(isSum || definition.op === "wide.round")) return value;
    const args = definition.args.map((arg) => remake(arg, output, depth - 1));
    return isSum && args.every((arg, index) => arg === definition.args[index])
      ? value
      : emit(output, definition.op, args);
  };

  for (const block of blocks) {
    if (block.cold) {
      const output: Instruction[] = [];
      for (const instruction of block.instructions) {
        rewriteArgs(instruction, (arg) => remake(arg, output));
        output.push(instruction);
      }
      block.instructions = output;
    }
    for (const link of linksOf(block.exit)) {
      if (!block.cold && !link.target.cold) continue;
      const output: Instruction[] = [];
      rewriteArgs(link, (arg) => remake(arg, output));
      if (output.length > 0 && block.exit.kind === "jump" && !caughtIn(block)) block.instructions.push(...output);
      else if (output.length > 0) insertOnLink(link, output, true);
    }
  }
  return false;
}

export function lowerRounding({ functions, hooks }: LowProgram): void {
  const expand = (instruction: Instruction, current: Block): Block | undefined => {
    const { op, args, result } = instruction;
    if (op !== "wide.round" || !result) return undefined;
    const call = { op: "call", args, callee: hooks.roundWide, result } as const;
    if (current.cold) return void Object.assign(instruction, call);
    const rest = newBlock({ params: [result] });
    const rounded = variable("wide");
    const slow = newBlock({
      instructions: [{ ...call, result: rounded }],
      exit: jumpTo(linkTo(rest, [rounded])),
      cold: true,
    });
    const condition = emit(current.instructions, "wide.isSafe", [args[0]]);
    current.exit = { kind: "branch", condition, then: linkTo(rest, [args[0]]), otherwise: linkTo(slow) };
    return rest;
  };
  for (const block of functions.flatMap(blocksOf)) expandInstructions(block, expand);
}
