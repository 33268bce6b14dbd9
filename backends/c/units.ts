// Cuts a large program into parts that the C compiler can work on at the same time. They stay in one file:
// compiling it with UNIT defined gives that part, and without it the whole program.

import { blocksOf, type LowFunction, type LowProgram } from "../../rtyper/lowlevel/program.ts";
import { reversePostorder } from "../../flow/traversal.ts";

/** In instructions. The cut depends on the program alone, so that every machine makes the same executable. */
const UNIT_SIZE = 8000;
const MAX_UNITS = 8;

/** Callers stay near their callees, where the C compiler can see which registers a call leaves alone. */
export function splitIntoUnits({ functions }: LowProgram): LowFunction[][] {
  const instructions = new Map(functions.map((fn) => [fn, blocksOf(fn).flatMap((block) => block.instructions)]));
  const sizeOf = (fn: LowFunction): number => instructions.get(fn)!.length;
  const total = functions.reduce((sum, fn) => sum + sizeOf(fn), 0);
  const count = Math.min(Math.max(1, Math.round(total / UNIT_SIZE)), MAX_UNITS);
  const calleesOf = (fn: LowFunction | null): LowFunction[] =>
    fn ? instructions.get(fn)!.flatMap(({ callee }) => callee ?? []) : functions;

  const units: LowFunction[][] = Array.from({ length: count }, () => []);
  let placed = 0;
  for (const fn of reversePostorder(null, calleesOf).slice(1) as LowFunction[]) {
    units[Math.floor((count * (placed + sizeOf(fn) / 2)) / (total + 1))].push(fn);
    placed += sizeOf(fn);
  }
  return units.filter((unit) => unit.length > 0);
}
