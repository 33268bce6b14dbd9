// Loads and runs a module that the wasm backend made. Uses nothing of Node's.

import { runToExit, wasiHost, type System } from "../../backends/host/wasi.ts";
import { failWith } from "../../flow/diagnostics.ts";
import { OPS } from "../../rtyper/lowlevel/ops.ts";
import { WASI_MODULE } from "../../rtyper/lowlevel/wasi.ts";

interface Exports {
  readonly _start: () => void;
  readonly memory: WebAssembly.Memory;
  readonly stackBudget: WebAssembly.Global;
}

const EXPORT_KINDS: Record<keyof Exports, string> = { _start: "function", memory: "memory", stackBudget: "global" };

/** `name` is what a refusal calls the file. */
export function compileCommand(bytes: Uint8Array, name: string): WebAssembly.Module {
  const refuse = (reason: string): never =>
    failWith("syntax-error", `${name} is not a WebAssembly module built by rts: ${reason}`);
  let module: WebAssembly.Module;
  try {
    module = new WebAssembly.Module(bytes);
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    return refuse(error.message.replace(/^WebAssembly\.Module\(\): /, ""));
  }
  for (const wanted of WebAssembly.Module.imports(module)) {
    const isKnown = wanted.module === WASI_MODULE && wanted.kind === "function" && `wasi.${wanted.name}` in OPS;
    if (!isKnown) refuse(`it imports ${JSON.stringify(`${wanted.module}.${wanted.name}`)}`);
  }
  const offered = new Map(WebAssembly.Module.exports(module).map((entry) => [entry.name, entry.kind]));
  for (const [exported, kind] of Object.entries(EXPORT_KINDS)) {
    if (offered.get(exported) !== kind) refuse(`it does not export the ${kind} ${exported}`);
  }
  return module;
}

/** Gives the exit status. Pass a `stackBudget` only if the stack is larger than an engine's default. */
export function runCommand(module: WebAssembly.Module, system: System, stackBudget?: number): number {
  let exports: Exports;
  const calls = wasiHost(system)({
    bytes(address, length): Uint8Array {
      const { buffer } = exports.memory;
      if (address + length > buffer.byteLength) throw new WebAssembly.RuntimeError("memory access out of bounds");
      return new Uint8Array(buffer, address, length);
    },
  });
  const start = (): void => {
    exports = new WebAssembly.Instance(module, { [WASI_MODULE]: calls }).exports as unknown as Exports;
    if (stackBudget !== undefined) exports.stackBudget.value = stackBudget;
    exports._start();
  };
  // A RangeError is the engine running out of stack, or of address space for the memory.
  return runToExit(system, start, (error) => error instanceof WebAssembly.RuntimeError || error instanceof RangeError);
}
