// Loads a module, and checks that the wasm backend made it. Uses nothing of Node's.

import { failWith } from "../../flow/diagnostics.ts";
import { OPS } from "../../rtyper/lowlevel/ops.ts";
import { WASI_MODULE } from "../../rtyper/lowlevel/wasi.ts";
import { COPY_RESULT, EXTERNALS_MODULE, EXTERNALS_SECTION } from "../../runtime/lib/boundary/external-protocol.ts";
import { BOUNDARY_MODULE } from "../../runtime/lib/boundary/protocol.ts";

const EXPORT_KINDS = { _start: "function", memory: "memory" };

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
    if (wanted.module === BOUNDARY_MODULE)
      failWith("syntax-error", `${name} is a library, not a program`, undefined, "Import the module beside it.");
    if (hasExternals(module) && [EXTERNALS_MODULE, COPY_RESULT.module].includes(wanted.module)) continue;
    const isKnown = wanted.module === WASI_MODULE && wanted.kind === "function" && `wasi.${wanted.name}` in OPS;
    if (!isKnown) refuse(`it imports ${JSON.stringify(`${wanted.module}.${wanted.name}`)}`);
  }
  const offered = new Map(WebAssembly.Module.exports(module).map((entry) => [entry.name, entry.kind]));
  for (const [exported, kind] of Object.entries(EXPORT_KINDS)) {
    if (offered.get(exported) !== kind) refuse(`it does not export the ${kind} ${exported}`);
  }
  return module;
}

export function hasExternals(module: WebAssembly.Module): boolean {
  return WebAssembly.Module.customSections(module, EXTERNALS_SECTION).length > 0;
}

/** Whether the program has recursion, or calls deep enough to be checked. */
export function needsStack(module: WebAssembly.Module): boolean {
  return WebAssembly.Module.exports(module).some(({ name, kind }) => name === "stackBudget" && kind === "global");
}
