import { blocksOf, type LowProgram } from "../rtyper/lowlevel/program.ts";
import { isWasiOp, type WasiOpName } from "../rtyper/lowlevel/wasi.ts";

/** The host calls that the program makes, sorted by name. */
export function usedWasiOps(program: LowProgram): WasiOpName[] {
  const used = new Set<WasiOpName>();
  for (const block of program.functions.flatMap(blocksOf)) {
    for (const { op } of block.instructions) if (isWasiOp(op)) used.add(op);
  }
  return [...used].sort();
}
