// Constant folding and algebraic simplification. The rules are in analysis/folder.ts.

import type { OpName } from "../rtyper/lowlevel/ops.ts";
import { type Exit, type Instruction, type LowFunction, type Value } from "../rtyper/lowlevel/program.ts";
import { Folder } from "./analysis/folder.ts";
import { constantOffsetOf } from "./analysis/memory.ts";
import type { Context } from "./context.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { Replacements, rewriteArgs, rewriteExit } from "./graph/edit.ts";
import { i32, isConstant } from "./graph/values.ts";

/** Branches use only one of each pair, so that a test and its opposite are recognized as the same. */
const OPPOSITES: Partial<Record<OpName, OpName>> = {
  "i32.ne": "i32.eq",
  "wide.ne": "wide.eq",
  "f64.ne": "f64.eq",
  "i32.le": "i32.lt",
  "wide.le": "wide.lt",
  "i32.leUnsigned": "i32.ltUnsigned",
};

export function fold(fn: LowFunction, { program }: Context): boolean {
  const definitions = new Map<Value, Instruction>();
  const folder = new Folder(program.image, definitions);
  const replacements = new Replacements();
  let changed = false;
  // In this order every definition is folded before its uses.
  for (const block of ControlFlow.of(fn).blocks) {
    folder.output = [];
    for (const instruction of block.instructions) {
      rewriteArgs(instruction, replacements.resolve);
      absorbConstantIndex(instruction);
      const { result } = instruction;
      const simpler = result && folder.simplify(instruction);
      if (simpler) {
        replacements.set(result, simpler);
      } else {
        folder.output.push(instruction);
        if (result) definitions.set(result, instruction);
      }
    }
    rewriteExit(block.exit, replacements.resolve);
    while (simplifyBranch(block.exit, folder, definitions)) changed = true;
    block.instructions = folder.output;
  }
  return changed || replacements.any;
}

function absorbConstantIndex(instruction: Instruction): void {
  const offset = constantOffsetOf(instruction);
  if (offset === undefined || offset >= 2 ** 31) return;
  if (instruction.access!.scale === 1 && isConstant(instruction.args[1], 0)) return;
  instruction.access = { ...instruction.access!, offset, scale: 1 };
  instruction.args[1] = i32(0);
}

function simplifyBranch(exit: Exit, folder: Folder, definitions: ReadonlyMap<Value, Instruction>): boolean {
  if (exit.kind !== "branch") return false;
  let opposite = folder.negated(exit.condition);
  const test = definitions.get(exit.condition);
  const op = test && OPPOSITES[test.op];
  if (op) opposite = folder.build(op, op.endsWith(".eq") ? [...test.args] : test.args.toReversed());
  if (!opposite) return false;
  exit.condition = opposite;
  [exit.then, exit.otherwise] = [exit.otherwise, exit.then];
  return true;
}
