// Small rewrites of blocks that many passes share.

import { resultTypeOf, type Immediates } from "../../rtyper/lowlevel/builder.ts";
import type { OpName } from "../../rtyper/lowlevel/ops.ts";
import { linksOf, variable } from "../../rtyper/lowlevel/program.ts";
import type { Block, Exit, Instruction, Link, Value, Var } from "../../rtyper/lowlevel/program.ts";

export type Emit = (op: OpName, args: Value[], immediates?: Immediates) => Value;

export const linkTo = (target: Block, args: Value[] = []): Link => ({ target, args });
export const jumpTo = (link: Link): Exit => ({ kind: "jump", link });
export const copyLink = ({ target, args }: Link): Link => ({ target, args: [...args] });

export function branchTo(condition: Value, then: Block, otherwise: Block): Exit {
  return { kind: "branch", condition, then: linkTo(then), otherwise: linkTo(otherwise) };
}

export function newBlock(fields: Partial<Block> = {}): Block {
  return { params: [], instructions: [], exit: { kind: "unreachable" }, ...fields };
}

/** Appends an op that has a result to `instructions`, and gives the result. */
export function emit(instructions: Instruction[], op: OpName, args: Value[], immediates?: Immediates): Var {
  const instruction: Instruction = { op, args, ...immediates };
  instructions.push(instruction);
  return (instruction.result = variable(resultTypeOf(instruction)!));
}

/** What the exit itself reads, apart from the arguments of its links. */
export function operandOf(exit: Exit): Value | undefined {
  if (exit.kind === "branch") return exit.condition;
  return exit.kind === "switch" || exit.kind === "return" ? exit.value : undefined;
}

export function forEachUse(block: Block, visit: (value: Value) => void): void {
  for (const { args } of block.instructions) for (const arg of args) visit(arg);
  const operand = operandOf(block.exit);
  if (operand) visit(operand);
  for (const { args } of linksOf(block.exit)) for (const arg of args) visit(arg);
}

export function rewriteArgs({ args }: Instruction | Link, rewrite: (value: Value) => Value): void {
  for (let index = 0; index < args.length; index++) args[index] = rewrite(args[index]);
}

export function rewriteExit(exit: Exit, rewrite: (value: Value) => Value): void {
  if (exit.kind === "branch") exit.condition = rewrite(exit.condition);
  else if ((exit.kind === "switch" || exit.kind === "return") && exit.value) exit.value = rewrite(exit.value);
  for (const link of linksOf(exit)) rewriteArgs(link, rewrite);
}

export function rewriteUses(block: Block, rewrite: (value: Value) => Value): void {
  for (const instruction of block.instructions) rewriteArgs(instruction, rewrite);
  rewriteExit(block.exit, rewrite);
}

/** Variables that stand for other values, which may have been replaced in turn. */
export class Replacements {
  private readonly values = new Map<Var, Value>();

  get any(): boolean {
    return this.values.size > 0;
  }

  set(replaced: Var, value: Value): void {
    this.values.set(replaced, value);
  }

  readonly resolve = (value: Value): Value => {
    let end = value;
    for (let next; end.kind === "var" && (next = this.values.get(end));) end = next;
    // Shortening the chain keeps long ones from being walked again.
    while (value !== end) {
      const next = this.values.get(value as Var)!;
      this.values.set(value as Var, end);
      value = next;
    }
    return end;
  };

  applyTo(blocks: readonly Block[]): void {
    if (this.any) for (const block of blocks) rewriteUses(block, this.resolve);
  }
}

/** The instruction whose exception the block's exit catches. */
export function caughtIn(block: Block): Instruction | undefined {
  return block.exit.kind === "catch" ? block.instructions.at(-1) : undefined;
}

/** A `catch` belongs to the last instruction, so it goes when that instruction does. */
export function setInstructions(block: Block, instructions: Instruction[]): void {
  if (block.exit.kind === "catch" && caughtIn(block) !== instructions.at(-1)) block.exit = jumpTo(block.exit.normal);
  block.instructions = instructions;
}

/**
 * Lets `expand` turn instructions into control flow. It gets the block built so far, and the handler if the
 * instruction is caught. To keep the instruction it gives nothing. Otherwise it gives the block where the rest goes.
 */
export function expandInstructions(
  block: Block,
  expand: (instruction: Instruction, current: Block, handler: Link | undefined) => Block | undefined,
): void {
  const { instructions, exit } = block;
  const caught = caughtIn(block);
  let current = block;
  block.instructions = [];
  for (const instruction of instructions) {
    const handler = exit.kind === "catch" && instruction === caught ? exit.handler : undefined;
    const next = expand(instruction, current, handler);
    if (next) {
      current = next;
      current.cold ||= block.cold;
      current.exit = exit.kind === "catch" && handler ? jumpTo(exit.normal) : exit;
    } else {
      current.instructions.push(instruction);
    }
  }
}

/** Makes `link` pass through a new block that holds `instructions`. */
export function insertOnLink(link: Link, instructions: Instruction[], cold: boolean | undefined): void {
  link.target = newBlock({ instructions, exit: jumpTo(copyLink(link)), cold });
  link.args = [];
}
