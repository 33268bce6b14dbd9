// Cuts a large program into parts that the C compiler can work on at the same time.
//
// In a very large one, the compiler's full effort goes only to the functions that are largely tight loops, or have an
// interpreter's loop. The others mostly call and load. Less optimization takes half the time, and costs them little.

import { reversePostorder } from "../../flow/traversal.ts";
import { Graph } from "../../optimizer/graph/graph.ts";
import { findLoops, type Loop } from "../../optimizer/graph/loops.ts";
import { getOrAdd } from "../../optimizer/graph/values.ts";
import { blocksOf, type Instruction, type LowFunction, type LowProgram } from "../../rtyper/lowlevel/program.ts";

/** In instructions. The cut depends on the program alone, so that every machine makes the same executable. */
const UNIT_SIZE = 8000;
const MAX_UNITS = 8;
const VERY_LARGE = 4 * UNIT_SIZE;
const MAX_CALLS_IN_TIGHT_LOOP = 1;
const MIN_OPCODES = 16;
/** Of a function's instructions. */
const MIN_SHARE_OF_TIGHT_LOOPS = 1 / 4;

const EFFORTS = ["full", "-O1", "-Og"] as const;
type Effort = (typeof EFFORTS)[number];

export interface Unit {
  readonly functions: readonly LowFunction[];
  /** Either that of the build, or the compiler's flag for less. */
  readonly effort: Effort;
}

function effortFor(fn: LowFunction, size: number): Effort {
  const bodies = new Map<Loop, Instruction[]>();
  for (const [{ instructions, exit, cold }, loop] of findLoops(Graph.of(fn))) {
    if (cold) continue;
    if (exit.kind === "switch" && exit.cases.length >= MIN_OPCODES) return "full";
    const body = getOrAdd(bodies, loop, () => []);
    for (const instruction of instructions) body.push(instruction);
  }
  const tight = [...bodies.values()].filter(
    (body) => body.filter(({ callee }) => callee).length <= MAX_CALLS_IN_TIGHT_LOOP,
  );
  if (tight.length === 0) return "-Og";
  return tight.flat().length >= size * MIN_SHARE_OF_TIGHT_LOOPS ? "full" : "-O1";
}

export function splitIntoUnits({ functions }: LowProgram): Unit[] {
  const instructions = new Map(functions.map((fn) => [fn, blocksOf(fn).flatMap((block) => block.instructions)]));
  const sizeOf = (some: readonly LowFunction[]): number =>
    some.reduce((sum, fn) => sum + instructions.get(fn)!.length, 0);
  const calleesOf = (fn: LowFunction | null): LowFunction[] =>
    fn ? instructions.get(fn)!.flatMap(({ callee }) => callee ?? []) : functions;

  const cut = (some: readonly LowFunction[], effort: Effort): Unit[] => {
    const total = sizeOf(some);
    const count = Math.min(Math.max(1, Math.round(total / UNIT_SIZE)), MAX_UNITS);
    const parts: LowFunction[][] = Array.from({ length: count }, () => []);
    let placed = 0;
    for (const fn of some) {
      parts[Math.floor((count * (placed + sizeOf([fn]) / 2)) / (total + 1))].push(fn);
      placed += sizeOf([fn]);
    }
    return parts.filter((part) => part.length > 0).map((part) => ({ functions: part, effort }));
  };

  // Callers stay near their callees, where the C compiler can see which registers a call leaves alone.
  const ordered = reversePostorder(null, calleesOf).slice(1) as LowFunction[];
  if (sizeOf(functions) <= VERY_LARGE) return cut(ordered, "full");
  const efforts = new Map(ordered.map((fn) => [fn, effortFor(fn, sizeOf([fn]))]));
  return EFFORTS.flatMap((effort) =>
    cut(
      ordered.filter((fn) => efforts.get(fn) === effort),
      effort,
    ),
  );
}
