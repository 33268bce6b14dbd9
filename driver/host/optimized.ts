// Runs a module on this thread, with V8's compilers set for a program that runs once.

import { setFlagsFromString } from "node:v8";
import type { Externals } from "../../backends/host/externals.ts";
import { nodeSystem } from "../../backends/host/node.ts";
import { EXTERNALS_SECTION } from "../../runtime/lib/boundary/external-protocol.ts";
import { type MoreImports, runCommand } from "./command.ts";

export interface Job {
  readonly module: WebAssembly.Module;
  readonly args: readonly string[];
  readonly link: readonly string[];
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
export async function runOptimized({ module, args, link }: Job, stackBudget?: number): Promise<number> {
  const imports = await linkExternals(module, link);
  for (const feature of FEATURES_OFF) setFlagsFromString(`--no-${feature}`);
  try {
    return runCommand(module, nodeSystem(args), stackBudget, imports);
  } finally {
    for (const feature of FEATURES_OFF) setFlagsFromString(`--${feature}`);
  }
}

async function linkExternals(module: WebAssembly.Module, link: readonly string[]): Promise<MoreImports | undefined> {
  const [section] = WebAssembly.Module.customSections(module, EXTERNALS_SECTION);
  if (!section) return undefined;
  const externals = JSON.parse(Buffer.from(section).toString()) as Externals;
  const { externalImports } = await import("../../backends/host/externals.ts");
  try {
    const suppliers = await Promise.all(link.map((specifier) => import(specifier) as Promise<object>));
    return (system, memory) => externalImports(externals, suppliers, system, memory);
  } catch (error) {
    return () => {
      throw new WebAssembly.RuntimeError(`a linked module cannot be loaded: ${String(error)}`);
    };
  }
}
