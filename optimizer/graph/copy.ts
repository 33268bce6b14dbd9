import { linksOf, variable } from "../../rtyper/lowlevel/program.ts";
import type { Block, Exit, Instruction, Value, Var } from "../../rtyper/lowlevel/program.ts";
import { copyLink, rewriteUses } from "./edit.ts";

export function copyInstruction({
  op,
  args,
  result,
  access,
  callee,
  global,
  layout,
  imported,
  position,
}: Instruction): Instruction {
  // Naming every field gives all instructions one shape, which keeps the passes' property reads fast.
  return { op, args: [...args], result, access, callee, global, layout, imported, position };
}

function copyExit(exit: Exit): Exit {
  switch (exit.kind) {
    case "jump":
      return { kind: "jump", link: copyLink(exit.link) };
    case "branch":
      return { ...exit, then: copyLink(exit.then), otherwise: copyLink(exit.otherwise) };
    case "switch": {
      const cases = exit.cases.map(({ value, link }) => ({ value, link: copyLink(link) }));
      return { ...exit, cases, otherwise: copyLink(exit.otherwise) };
    }
    case "catch":
      return { kind: "catch", normal: copyLink(exit.normal), handler: copyLink(exit.handler) };
    case "return":
    case "unreachable":
    case "raise":
      return { ...exit };
  }
}

/** The copy defines the same variables and leads to the same blocks. */
export function copyBlock({ params, instructions, exit, cold }: Block): Block {
  return { params: [...params], instructions: instructions.map(copyInstruction), exit: copyExit(exit), cold };
}

/** Copies a function's blocks, given in reverse postorder, with new variables. */
export function copyBody(blocks: readonly Block[]): Block[] {
  const copies = new Map(blocks.map((block) => [block, copyBlock(block)]));
  const renamed = new Map<Value, Var>();
  const rename = (original: Var): Var => {
    const fresh = variable(original.type, original.name);
    renamed.set(original, fresh);
    return fresh;
  };
  for (const copy of copies.values()) {
    copy.params = copy.params.map(rename);
    for (const instruction of copy.instructions) instruction.result &&= rename(instruction.result);
    rewriteUses(copy, (value) => renamed.get(value) ?? value);
    for (const link of linksOf(copy.exit)) link.target = copies.get(link.target)!;
  }
  return [...copies.values()];
}
