// Removes the instructions and parameters that nothing observable depends on, in one function or across calls.

import { blocksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, Value } from "../rtyper/lowlevel/program.ts";
import type { Effects } from "./analysis/effects.ts";
import type { Context } from "./context.ts";
import { operandOf, setInstructions } from "./graph/edit.ts";
import { incomingEdges } from "./graph/graph.ts";
import { getOrAdd } from "./graph/values.ts";

/** A function stands for its result. */
type Node = Value | Instruction | LowFunction;

export function removeDeadCode(fn: LowFunction, { effects }: Context): boolean {
  return removeUnneeded([fn], new Set(), effects);
}

/** The `open` functions may lose parameters and results. All their callers must be among `functions`. */
export function removeUnneeded(
  functions: readonly LowFunction[],
  open: ReadonlySet<LowFunction>,
  effects: Effects,
): boolean {
  const bodies = functions.map((fn) => ({ fn, blocks: blocksOf(fn) }));
  const needs = new Needs(open, effects);
  for (const { fn, blocks } of bodies) needs.addFunction(fn, blocks);
  const needed = needs.solve();

  // Arguments go first, while the parameter lists still say which is which.
  const neededArgs = (args: Value[], { params }: Block): Value[] =>
    args.filter((_, index) => needed.has(params[index]));
  let changed = false;
  for (const { fn, blocks } of bodies) {
    if (!needed.has(fn)) fn.result = undefined;
    for (const [target, edges] of needs.edgesOf(fn)) {
      if (target.params.length > 0) for (const { link } of edges) link.args = neededArgs(link.args, target);
    }
    for (const block of blocks) {
      const kept = block.instructions.filter((instruction) => needed.has(instruction));
      changed ||= kept.length < block.instructions.length;
      setInstructions(block, kept);
      if (block.exit.kind === "return" && !fn.result) block.exit.value = undefined;
      for (const call of kept) {
        if (!call.callee || !open.has(call.callee)) continue;
        call.args = neededArgs(call.args, call.callee.entry);
        if (!needed.has(call.callee)) call.result = undefined;
      }
    }
  }
  for (const block of bodies.flatMap((body) => body.blocks)) {
    const kept = block.params.filter((param) => needed.has(param));
    changed ||= kept.length < block.params.length;
    block.params = kept;
  }
  return changed;
}

class Needs {
  private readonly needed = new Set<Node>();
  private readonly dependencies = new Map<Node, Node[]>();
  private readonly edges = new Map<LowFunction, ReturnType<typeof incomingEdges>>();

  constructor(
    private readonly open: ReadonlySet<LowFunction>,
    private readonly effects: Effects,
  ) {}

  edgesOf(fn: LowFunction): ReturnType<typeof incomingEdges> {
    return this.edges.get(fn)!;
  }

  addFunction(fn: LowFunction, blocks: readonly Block[]): void {
    const edges = incomingEdges(blocks);
    this.edges.set(fn, edges);
    if (!this.open.has(fn)) for (const node of [fn, ...fn.entry.params]) this.needed.add(node);
    for (const block of blocks) {
      for (const { link } of edges.get(block)!) link.args.forEach((arg, index) => this.add(block.params[index], arg));
      for (const instruction of block.instructions) this.addInstruction(instruction);
      const operand = operandOf(block.exit);
      if (operand && block.exit.kind === "return") this.add(fn, operand);
      else if (operand) this.needed.add(operand);
    }
  }

  solve(): ReadonlySet<Node> {
    const { needed } = this;
    for (const node of needed) {
      this.dependencies.get(node)?.forEach((dependency) => needed.add(dependency));
      if ("op" in node && !this.open.has(node.callee!)) for (const arg of node.args) needed.add(arg);
    }
    return needed;
  }

  private addInstruction(instruction: Instruction): void {
    const { args, callee, result } = instruction;
    const { removable, mayThrow } = this.effects.of(instruction);
    if (!removable || (callee && mayThrow)) this.needed.add(instruction);
    if (result) this.add(result, instruction);
    if (!callee || !this.open.has(callee)) return;
    if (result) this.add(result, callee);
    args.forEach((arg, index) => this.add(callee.entry.params[index], arg));
  }

  private add(node: Node, dependency: Node): void {
    getOrAdd(this.dependencies, node, () => []).push(dependency);
  }
}
