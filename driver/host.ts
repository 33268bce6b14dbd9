// Runs a translated WebAssembly program on Node, with this process's streams, files and environment.

import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { compileCommand, runCommand } from "./host/command.ts";
import { nodeSystem } from "./host/node.ts";

/** Ten times the largest stack budget, as the program's charges for its frames are estimates. Untouched, it is free. */
const STACK_MEGABYTES = 64;

/** Gives the exit status. The program's own arguments are `name`, then `args`. */
export async function runWasm(bytes: Uint8Array, args: readonly string[], name = "program"): Promise<number> {
  // V8 never replaces baseline code that is running, so an interpreter's main loop would stay slow for good.
  setFlagsFromString("--no-liftoff");
  try {
    const module = compileCommand(bytes, name);
    // Node 20 cannot start a worker from TypeScript source. Unbuilt, we make do with the default stack and budget.
    if (import.meta.url.endsWith(".ts")) return runCommand(module, nodeSystem([name, ...args]));
    return await runOnLargeStack(module, [name, ...args]);
  } finally {
    setFlagsFromString("--liftoff");
  }
}

/** The main thread's stack limit is fixed once Node has started. Only a worker's can be chosen. */
async function runOnLargeStack(module: WebAssembly.Module, args: readonly string[]): Promise<number> {
  const worker = new Worker(new URL("./host/worker.js", import.meta.url), {
    workerData: { module, args },
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    execArgv: [],
    // A copy would lose the order of the variables.
    env: SHARE_ENV,
    // Otherwise Node opens its own streams on our descriptors, which makes pipes non-blocking.
    stdout: true,
    stderr: true,
  });
  const [status] = (await once(worker, "exit")) as [number];
  return status;
}
