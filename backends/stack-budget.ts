import { blocksOf, type LowProgram } from "../rtyper/lowlevel/program.ts";

/** Whether the program has recursion, or calls deep enough to be checked. If not, any stack will do. */
export function usesStackBudget({ entry }: LowProgram): boolean {
  return blocksOf(entry).some((block) => block.instructions.some(({ global }) => global === "stackBudget"));
}
