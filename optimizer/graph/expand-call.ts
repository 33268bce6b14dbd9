import type { Block, Instruction, Link } from "../../rtyper/lowlevel/program.ts";
import type { Effects } from "../analysis/effects.ts";
import { copyBody } from "./copy.ts";
import { copyLink, expandInstructions, jumpTo, linkTo, newBlock } from "./edit.ts";

/** Ends `current` with a jump to a copy of the callee's body, and gives the block to which that returns. */
export function expandCall(
  call: Instruction,
  body: readonly Block[],
  current: Block,
  handler: Link | undefined,
  effects: Effects,
): Block {
  const blocks = copyBody(body);
  const rest = newBlock({ params: call.result ? [call.result] : [] });
  current.exit = jumpTo(linkTo(blocks[0], call.args));
  for (const block of blocks) {
    const { exit } = block;
    // To a debugger, the library's code is part of the line that uses it.
    if (call.position && call.callee!.isRuntime) {
      for (const part of [...block.instructions, exit]) part.position = call.position;
    }
    if (exit.kind === "return") block.exit = jumpTo(linkTo(rest, call.result ? [exit.value!] : []));
    if (handler) catchIn(block, handler, effects);
  }
  return rest;
}

/** Sends the exceptions that would leave a copied block to the call's handler. */
function catchIn(block: Block, handler: Link, effects: Effects): void {
  if (block.exit.kind === "raise") block.exit = jumpTo(copyLink(handler));
  expandInstructions(block, (instruction, current, ownHandler) => {
    if (ownHandler || !effects.of(instruction).mayThrow) return undefined;
    const rest = newBlock();
    current.instructions.push(instruction);
    current.exit = { kind: "catch", normal: linkTo(rest), handler: copyLink(handler) };
    return rest;
  });
}
