// Removes the instructions and parameters that nothing observable depends on, in one function or across calls.

import type { Block, Instruction, LowFunction, Value } from "../rtyper/lowlevel/program.ts";
import type { Effects } from "./analysis/effects.ts";
import type { Context } from "./context.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { operandOf, setInstructions } from "./graph/edit.ts";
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
  const bodies = functions.map((fn) => ({ fn, flow: ControlFlow.of(fn) }));
  const needs = new Needs(open, effects);
  for (const { fn, flow } of bodies) needs.addFunction(fn, flow);
  const needed = needs.solve();

  // Arguments go first, while the parameter lists still say which is which.
  const neededArgs = (args: Value[], { params }: Block): Value[] =>
    args.filter((_, index) => needed.has(params[index]));
  let changed = false;
  for (const { fn, flow } of bodies) {
    if (!needed.has(fn)) fn.result = undefined;
    for (const block of flow.blocks) {
      if (block.params.length > 0)
        for (const { link } of flow.incoming(block)) link.args = neededArgs(link.args, block);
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
  for (const block of bodies.flatMap(({ flow }) => flow.blocks)) {
    const kept = block.params.filter((param) => needed.has(param));
    changed ||= kept.length < block.params.length;
    block.params = kept;
  }
  return changed;
}

class Needs {
  private readonly needed = new Set<Node>();
  private readonly definitions = new Map<Node, Instruction>();
  private readonly dependencies = new Map<Node, Node[]>();

  constructor(
    private readonly open: ReadonlySet<LowFunction>,
    private readonly effects: Effects,
  ) {}

  addFunction(fn: LowFunction, flow: ControlFlow): void {
    if (!this.open.has(fn)) for (const node of [fn, ...fn.entry.params]) this.needed.add(node);
    for (const block of flow.blocks) {
      for (const { link } of flow.incoming(block))
        link.args.forEach((arg, index) => this.add(block.params[index], arg));
      for (const instruction of block.instructions) this.addInstruction(instruction);
      const operand = operandOf(block.exit);
      if (operand && block.exit.kind === "return") this.add(fn, operand);
      else if (operand) this.needed.add(operand);
    }
  }

  solve(): ReadonlySet<Node> {
    const { needed } = this;
    for (const node of needed) {
      const definition = this.definitions.get(node);
      if (definition) needed.add(definition);
      const dependencies = this.dependencies.get(node);
      if (dependencies) for (const dependency of dependencies) needed.add(dependency);
      if (!("op" in node) || this.open.has(node.callee!)) continue;
      for (const arg of node.args) if (arg.kind === "var") needed.add(arg);
    }
    return needed;
  }

  private addInstruction(instruction: Instruction): void {
    const { args, callee, result } = instruction;
    const { removable, mayThrow } = this.effects.of(instruction);
    if (!removable || (callee && mayThrow)) this.needed.add(instruction);
    if (result) this.definitions.set(result, instruction);
    if (!callee || !this.open.has(callee)) return;
    if (result) this.add(result, callee);
    args.forEach((arg, index) => this.add(callee.entry.params[index], arg));
  }

  private add(node: Node, dependency: Node): void {
    getOrAdd(this.dependencies, node, () => []).push(dependency);
  }
}
