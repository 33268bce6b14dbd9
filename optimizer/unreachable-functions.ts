import type { LowFunction, LowProgram } from "../rtyper/lowlevel/program.ts";
import { externallyCalled, reachableFrom } from "./analysis/call-graph.ts";

/** Keeps the hooks, to which the last transforms may still add calls. */
export function removeUnreachableFunctions(program: LowProgram): void {
  keepReachable(program, externallyCalled(program));
}

export function removeUnusedHooks(program: LowProgram): void {
  keepReachable(program, [program.entry]);
}

function keepReachable(program: LowProgram, roots: Iterable<LowFunction>): void {
  const reachable = reachableFrom(roots);
  program.functions = program.functions.filter((fn) => reachable.has(fn));
}
