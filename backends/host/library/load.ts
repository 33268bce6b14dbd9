// Starts a library. backends/js/embed.ts copies this module, and all that it imports, into the library's own.

import { readFileSync } from "node:fs";
import { DEFAULT_STACK_BUDGET, FATAL_STATUS, WASI_MODULE } from "../../../rtyper/lowlevel/wasi.ts";
import { BOUNDARY_MODULE } from "../../../runtime/lib/boundary/protocol.ts";
import { findExternal, type Suppliers } from "../suppliers.ts";
import type { Imports } from "../externals.ts";
import { loadMemory, type MemoryImage } from "../memory.ts";
import { wasiHost } from "../wasi.ts";
import { Boundary, type Engine } from "./boundary.ts";
import type { Description } from "./description.ts";
import { makeExports } from "./exports.ts";
import { librarySystem } from "./system.ts";

/** Defined at the top of the output. */
declare const onNode: boolean;

export interface Library {
  readonly name: string;
  readonly description: Description;
  readonly shadowStackBase: number;
  readonly suppliers: Suppliers;
  /** Where the .wasm file is, or the code from the JavaScript backend. */
  readonly code: URL | (MemoryImage & { instantiate(heap: ArrayBufferLike, imports: Imports): Engine["enter"] });
}

/** Gives the exports, in the order of the description. */
export async function loadLibrary({
  name,
  description,
  shadowStackBase,
  suppliers,
  code,
}: Library): Promise<unknown[]> {
  const system = librarySystem(name, onNode);
  const boundary = new Boundary({
    name,
    description,
    shadowStackBase,
    // The frames of an engine's interpreter are larger than the estimates, and a browser's worker has half the stack.
    stackBudget: Math.floor(DEFAULT_STACK_BUDGET / ("href" in code ? 1 : 3) / (onNode ? 1 : 2)),
    findExternal: (external) => findExternal(suppliers, external),
    explainExit: (status) => (status === FATAL_STATUS ? system.lastError : `it exited with status ${status}`),
  });
  const bytes = (address: number, length: number): Uint8Array =>
    boundary.engine.memory().subarray(address, address + length);
  const imports = { [WASI_MODULE]: wasiHost(system)({ bytes }), [BOUNDARY_MODULE]: { ...boundary.calls() } };
  if ("href" in code) {
    boundary.start(await startWasm(code, imports));
  } else {
    const memory = loadMemory(code);
    boundary.start({ memory: () => memory, enter: code.instantiate(memory.buffer, imports) });
  }
  return makeExports(boundary, description);
}

async function startWasm(url: URL, imports: Imports): Promise<Engine> {
  const { instance } = await WebAssembly.instantiate(await readWasm(url), imports);
  const { memory, enter } = instance.exports as { memory: WebAssembly.Memory; enter: Engine["enter"] };
  let view = new Uint8Array(memory.buffer);
  // Growing the memory empties the old view.
  return { memory: () => (view.length === 0 ? (view = new Uint8Array(memory.buffer)) : view), enter };
}

async function readWasm(url: URL): Promise<Uint8Array> {
  if (onNode && url.protocol === "file:") return readFileSync(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url.href}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
