import { blocksOf, type LowProgram } from "../rtyper/lowlevel/program.ts";
import { copyBody } from "./graph/copy.ts";

/** Passes edit links and argument lists in place, so none may be shared, as a switch's cases might share a link. */
export function unshare(program: LowProgram): void {
  for (const fn of program.functions) fn.entry = copyBody(blocksOf(fn))[0];
}
