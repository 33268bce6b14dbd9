// Runs a translated WebAssembly program on Node, with this process's streams, files and environment.

import { runOnLargeStack } from "../backends/host/large-stack.ts";
import { compileCommand, hasExternals, needsStack } from "./host/compile.ts";

/** host/worker.ts with all that it imports, as `npm run build` joins them. */
export const WORKER_SCRIPT = new URL("./host/worker.cjs", import.meta.url);

/** Gives the exit status. The program's own arguments are `name`, then `args`. The `link` modules supply externals. */
export async function runWasm(
  bytes: Uint8Array,
  args: readonly string[],
  name = "program",
  link: readonly string[] = [],
): Promise<number> {
  const job = { module: compileCommand(bytes, name), args: [name, ...args], link };
  // Node 20 cannot start a worker from TypeScript source. Unbuilt, we make do with the default stack and budget.
  // So we do for externals, which need this thread's console.
  if (needsStack(job.module) && !hasExternals(job.module) && !import.meta.url.endsWith(".ts")) {
    return runOnLargeStack(WORKER_SCRIPT, job);
  }
  return (await import("./host/optimized.ts")).runOptimized(job);
}
