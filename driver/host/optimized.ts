// Runs a module on this thread, with V8's compilers set for a program that runs once.

import { setFlagsFromString } from "node:v8";
import { nodeSystem } from "../../backends/host/node.ts";
import { runCommand } from "./command.ts";

export interface Job {
  readonly module: WebAssembly.Module;
  readonly args: readonly string[];
}

/**
 * V8 never replaces baseline code that is running, so an interpreter's main loop would stay slow for good. Unrolling
 * and peeling cost more time to compile than they save.
 */
const FEATURES_OFF = ["liftoff", "wasm-loop-unrolling", "wasm-loop-peeling"];

/**
 * V8 compiles each function at its first call, so it is not too late for flags. Set any earlier, they would make V8
 * reject Node's cache of compiled built-in modules, and a worker would start slowly.
 */
export function runOptimized({ module, args }: Job, stackBudget?: number): number {
  for (const feature of FEATURES_OFF) setFlagsFromString(`--no-${feature}`);
  try {
    return runCommand(module, nodeSystem(args), stackBudget);
  } finally {
    for (const feature of FEATURES_OFF) setFlagsFromString(`--${feature}`);
  }
}
