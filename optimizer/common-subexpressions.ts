import { isPure, OPS } from "../rtyper/lowlevel/ops.ts";
import type { Instruction, LowFunction, Var } from "../rtyper/lowlevel/program.ts";
import { isLoad } from "./analysis/memory.ts";
import { Replacements, rewriteArgs, rewriteExit } from "./graph/edit.ts";
import { Graph } from "./graph/graph.ts";
import { ValueKeys } from "./graph/values.ts";

/** Reuses the result of a pure op or an immutable load wherever it dominates an equal one. */
export function shareCommonSubexpressions(fn: LowFunction): boolean {
  const keys = new ValueKeys();
  const available = new Map<string, Var>();
  const replacements = new Replacements();
  Graph.of(fn).walk((block) => {
    const added: string[] = [];
    block.instructions = block.instructions.filter((instruction) => {
      rewriteArgs(instruction, replacements.resolve);
      const { op, args, access, result } = instruction;
      if (!result || !isRepeatable(instruction)) return true;
      const key = `${op} ${keys.ofAll(args)} ${access ? `${access.scale} ${access.offset}` : ""}`;
      const earlier = available.get(key);
      if (earlier) {
        replacements.set(result, earlier);
      } else {
        available.set(key, result);
        added.push(key);
      }
      return !earlier;
    });
    rewriteExit(block.exit, replacements.resolve);
    return () => added.forEach((key) => available.delete(key));
  });
  return replacements.any;
}

function isRepeatable(instruction: Instruction): boolean {
  if (isLoad(instruction)) return instruction.access!.immutable === true;
  // After a collection the same address may be another object's.
  return isPure(OPS[instruction.op]) && instruction.op !== "i32.toRef";
}
