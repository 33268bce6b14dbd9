// Runs a module that the wasm backend made. Uses nothing of Node's.

import type { Imports } from "../../backends/host/externals.ts";
import { runToExit, wasiHost, type System } from "../../backends/host/wasi.ts";
import { type GuestMemory, WASI_MODULE } from "../../rtyper/lowlevel/wasi.ts";

export type MoreImports = (system: System, memory: GuestMemory) => Imports;

interface Exports {
  readonly _start: () => void;
  readonly memory: WebAssembly.Memory;
  readonly stackBudget?: WebAssembly.Global;
}

/** Gives the exit status. Pass a `stackBudget` only if the stack is larger than an engine's default. */
export function runCommand(
  module: WebAssembly.Module,
  system: System,
  stackBudget?: number,
  moreImports?: MoreImports,
): number {
  let exports: Exports;
  const memory: GuestMemory = {
    bytes(address, length): Uint8Array {
      const { buffer } = exports.memory;
      if (address + length > buffer.byteLength) throw new WebAssembly.RuntimeError("memory access out of bounds");
      return new Uint8Array(buffer, address, length);
    },
  };
  const start = (): void => {
    const imports = { [WASI_MODULE]: wasiHost(system)(memory), ...moreImports?.(system, memory) };
    exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    if (stackBudget !== undefined && exports.stackBudget) exports.stackBudget.value = stackBudget;
    exports._start();
  };
  // A RangeError is the engine running out of stack, or of address space for the memory.
  return runToExit(system, start, (error) => error instanceof WebAssembly.RuntimeError || error instanceof RangeError);
}
