// Runs a translated WebAssembly program on Node, with this process's streams, files and environment.

import { setFlagsFromString } from "node:v8";
import { runOnLargeStack } from "../backends/host/large-stack.ts";
import { nodeSystem } from "../backends/host/node.ts";
import { compileCommand, runCommand } from "./host/command.ts";

/** Gives the exit status. The program's own arguments are `name`, then `args`. */
export async function runWasm(bytes: Uint8Array, args: readonly string[], name = "program"): Promise<number> {
  // V8 never replaces baseline code that is running, so an interpreter's main loop would stay slow for good.
  setFlagsFromString("--no-liftoff");
  try {
    const module = compileCommand(bytes, name);
    // Node 20 cannot start a worker from TypeScript source. Unbuilt, we make do with the default stack and budget.
    if (import.meta.url.endsWith(".ts")) return runCommand(module, nodeSystem([name, ...args]));
    return await runOnLargeStack(new URL("./host/worker.js", import.meta.url), { module, args: [name, ...args] });
  } finally {
    setFlagsFromString("--liftoff");
  }
}
