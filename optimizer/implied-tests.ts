// Removes the tests whose outcome follows from ranges and from the tests that dominate them.

import { isPure, OPS } from "../rtyper/lowlevel/ops.ts";
import { constant, type Instruction, type LowFunction, type Value } from "../rtyper/lowlevel/program.ts";
import { Facts } from "./analysis/facts.ts";
import { between, isSingle, isWithin } from "./analysis/ranges.ts";
import { jumpTo, operandOf, Replacements, rewriteArgs, rewriteExit } from "./graph/edit.ts";
import { Graph } from "./graph/graph.ts";

export function removeImpliedTests(fn: LowFunction): boolean {
  const facts = new Facts();
  const replacements = new Replacements();
  let decided = false;
  facts.walk(Graph.of(fn), (block) => {
    block.instructions = block.instructions.filter((instruction) => {
      rewriteArgs(instruction, replacements.resolve);
      facts.define(instruction);
      const known = knownResult(instruction, facts);
      if (known) replacements.set(instruction.result!, known);
      return !known;
    });
    rewriteExit(block.exit, replacements.resolve);
    const operand = operandOf(block.exit);
    const link = operand && facts.decide(block.exit, operand);
    if (link) block.exit = jumpTo(link);
    decided ||= link !== undefined;
  });
  return decided || replacements.any;
}

function knownResult({ op, args, result }: Instruction, facts: Facts): Value | undefined {
  if (!result || !isPure(OPS[op])) return undefined;
  const range = facts.rangeOf(result);
  if (isSingle(range) && (result.type === "i32" || result.type === "wide")) return constant(result.type, range.low + 0);
  if (op === "select") {
    const truth = facts.truthOf(args[0]);
    return truth === undefined ? undefined : args[truth ? 1 : 2];
  }
  const [operand, mask] = args;
  const keepsLowBits = op === "i32.and" && mask.kind === "const" && (mask.value & (mask.value + 1)) === 0;
  return keepsLowBits && isWithin(facts.rangeOf(operand), between(0, mask.value)) ? operand : undefined;
}
