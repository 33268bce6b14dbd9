import { once } from "node:events";
import { SHARE_ENV, Worker } from "node:worker_threads";

/** Ten times the largest stack budget, as the program's charges for its frames are estimates. Untouched, it is free. */
const STACK_MEGABYTES = 64;

/** Gives the module's exit status. The main thread's stack limit is fixed at start-up: only a worker's can be chosen. */
export async function runOnLargeStack(module: URL, data: unknown): Promise<number> {
  const worker = new Worker(module, {
    workerData: data,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    // Other options, such as a loader or `--eval`, were meant for the main thread.
    execArgv: process.execArgv.filter((option) => /^--(enable-source-maps$|cpu-prof($|-\w+=))/.test(option)),
    // A copy would lose the order of the variables.
    env: SHARE_ENV,
    // Otherwise Node opens its own streams on our descriptors, which makes pipes non-blocking.
    stdout: true,
    stderr: true,
  });
  const [status] = (await once(worker, "exit")) as [number];
  return status;
}
