// Gives each use of a value the cheapest form that the tests passed since its definition allow.
//
// `code[ip++]` rounds the sum before it tests the index, and `stack[i]` turns a hole into a missing value before
// anything tests for a number. Past those tests neither step can have had an effect, so later uses take the
// plain value, and the step itself dies or is left to cold paths.

import { linksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, Value } from "../rtyper/lowlevel/program.ts";
import { Facts } from "./analysis/facts.ts";
import { isWithin, SAFE } from "./analysis/ranges.ts";
import { caughtIn, emit, operandOf, rewriteArgs } from "./graph/edit.ts";
import { Graph } from "./graph/graph.ts";

/** How many sums deep a value is made again. */
const MAX_DEPTH = 4;

/** Rounding keeps the order of a sum and any safe integer, and a double is rounded anyway. */
const IGNORES_ROUNDING = new Set(["wide.eq", "wide.ne", "wide.lt", "wide.le", "wide.ltUnsigned", "wide.toF64"]);

export function refineUses(fn: LowFunction): boolean {
  const graph = Graph.of(fn);
  const isCandidate = ({ op }: Instruction): boolean => op === "wide.round" || op === "select";
  if (!graph.blocks.some((block) => block.instructions.some(isCandidate))) return false;
  const refiner = new Refiner();
  refiner.facts.walk(graph, (block) => refiner.rewrite(block));
  return refiner.changed;
}

class Refiner {
  readonly facts = new Facts();
  changed = false;
  private output: Instruction[] = [];

  rewrite(block: Block): void {
    const { facts } = this;
    const refine = (value: Value): Value => {
      const refined = this.refined(value, MAX_DEPTH);
      this.changed ||= refined !== value;
      return refined;
    };
    this.output = [];
    for (const instruction of block.instructions) {
      rewriteArgs(instruction, refine);
      if (IGNORES_ROUNDING.has(instruction.op)) this.skipRounding(instruction);
      this.output.push(instruction);
      facts.define(instruction);
    }
    // Nothing may come between a call and its `catch`.
    for (const link of caughtIn(block) ? [] : linksOf(block.exit)) {
      if (link.args.length === 0) continue;
      const forget = facts.scope();
      facts.assumeTaken(block.exit, link);
      rewriteArgs(link, refine);
      forget();
    }
    const result = operandOf(block.exit);
    if (result && block.exit.kind === "return") block.exit.value = refine(result);
    block.instructions = this.output;
  }

  private skipRounding({ op, args }: Instruction): void {
    args.forEach((arg, index) => {
      const definition = this.facts.definitions.get(arg);
      const other = args[1 - index] && this.facts.rangeOf(args[1 - index]);
      if (definition?.op !== "wide.round" || (other && !isWithin(other, SAFE))) return;
      if (op === "wide.ltUnsigned" && other.low < 0) return;
      args[index] = definition.args[0];
      this.changed = true;
    });
  }

  private refined(value: Value, depth: number): Value {
    const { facts } = this;
    const definition = facts.definitions.get(value);
    if (definition?.op === "select") {
      const truth = facts.truthOf(definition.args[0]);
      return truth === undefined ? value : definition.args[truth ? 1 : 2];
    }
    if (definition?.op !== "wide.round" || depth === 0) return value;
    const [sum] = definition.args;
    const made = facts.definitions.get(sum);
    if (made?.op !== "wide.add" && made?.op !== "wide.sub") return isWithin(facts.rangeOf(sum), SAFE) ? sum : value;

    const start = this.output.length;
    const operands = made.args.map((arg) => this.refined(arg, depth - 1));
    const isSame = operands.every((operand, index) => operand === made.args[index]);
    const plain = isSame ? sum : emit(this.output, made.op, operands);
    if (isSame) facts.reconsider(sum);
    else facts.define(this.output[this.output.length - 1]);
    if (isWithin(facts.rangeOf(plain), SAFE) || isWithin(facts.rangeOf(sum), SAFE)) return plain;
    this.output.length = start;
    return value;
  }
}
