// Cuts a large program into parts that the C compiler can work on at the same time.
//
// In a very large one, the compiler's full effort goes only to the functions with tight loops or an interpreter's
// loop. The others mostly call and load. Light optimization takes less than half the time, and costs them little.

import { reversePostorder } from "../../flow/traversal.ts";
import { Graph } from "../../optimizer/graph/graph.ts";
import { findLoops, type Loop } from "../../optimizer/graph/loops.ts";
import { blocksOf, type LowFunction, type LowProgram } from "../../rtyper/lowlevel/program.ts";

/** In instructions. The cut depends on the program alone, so that every machine makes the same executable. */
const UNIT_SIZE = 8000;
const MAX_UNITS = 8;
const VERY_LARGE = 4 * UNIT_SIZE;
const MAX_CALLS_IN_TIGHT_LOOP = 1;
const MIN_OPCODES = 16;

export interface Unit {
  readonly functions: readonly LowFunction[];
  readonly isLight: boolean;
}

function hasBusyLoop(fn: LowFunction): boolean {
  const calls = new Map<Loop, number>();
  for (const [{ instructions, exit, cold }, loop] of findLoops(Graph.of(fn))) {
    if (cold) continue;
    if (exit.kind === "switch" && exit.cases.length >= MIN_OPCODES) return true;
    calls.set(loop, (calls.get(loop) ?? 0) + instructions.filter(({ callee }) => callee).length);
  }
  return [...calls.values()].some((count) => count <= MAX_CALLS_IN_TIGHT_LOOP);
}

export function splitIntoUnits({ functions }: LowProgram): Unit[] {
  const instructions = new Map(functions.map((fn) => [fn, blocksOf(fn).flatMap((block) => block.instructions)]));
  const sizeOf = (some: readonly LowFunction[]): number =>
    some.reduce((sum, fn) => sum + instructions.get(fn)!.length, 0);
  const calleesOf = (fn: LowFunction | null): LowFunction[] =>
    fn ? instructions.get(fn)!.flatMap(({ callee }) => callee ?? []) : functions;

  const cut = (some: readonly LowFunction[], isLight: boolean): Unit[] => {
    const total = sizeOf(some);
    const count = Math.min(Math.max(1, Math.round(total / UNIT_SIZE)), MAX_UNITS);
    const parts: LowFunction[][] = Array.from({ length: count }, () => []);
    let placed = 0;
    for (const fn of some) {
      parts[Math.floor((count * (placed + sizeOf([fn]) / 2)) / (total + 1))].push(fn);
      placed += sizeOf([fn]);
    }
    return parts.filter((part) => part.length > 0).map((part) => ({ functions: part, isLight }));
  };

  // Callers stay near their callees, where the C compiler can see which registers a call leaves alone.
  const ordered = reversePostorder(null, calleesOf).slice(1) as LowFunction[];
  const light = new Set(sizeOf(functions) > VERY_LARGE ? ordered.filter((fn) => !hasBusyLoop(fn)) : []);
  const busy = ordered.filter((fn) => !light.has(fn));
  return [...cut(busy, false), ...cut([...light], true)];
}
