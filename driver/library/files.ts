// The files of a built library.

import { basename, extname } from "node:path";
import { printLibrary } from "../../backends/js/library.ts";
import type { BackendOptions } from "../../backends/options.ts";
import { SourceMap } from "../../backends/source-map.ts";
import { emitWasm } from "../../backends/wasm/index.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { Target } from "../options.ts";
import type { OutputFile } from "../output.ts";
import type { LibraryInterface } from "./index.ts";

/** The module, at `output`, comes last. */
export async function libraryFiles(
  program: LowProgram,
  { description, declarations }: LibraryInterface,
  target: Target,
  output: string,
  options: BackendOptions,
): Promise<OutputFile[]> {
  const stem = output.slice(0, -extname(output).length);
  const wasmPath = target === "wasm" ? `${stem}.wasm` : undefined;
  const sourceMap = options.debug ? new SourceMap(wasmPath ?? output) : undefined;
  const wasm = wasmPath ? [{ path: wasmPath, bytes: await emitWasm(program, { ...options, sourceMap }) }] : [];
  const library = { name: basename(output), description, wasmFile: wasmPath && basename(wasmPath) };
  const module = printLibrary(program, library, wasmPath ? undefined : sourceMap, options.link ?? []);
  // TypeScript wants a .d.mts for "./name.mjs", and a .d.ts for "./name.js" and for a bundler's "./name".
  const extensions = output.endsWith(".mjs") ? [".d.ts", ".d.mts"] : [".d.ts"];
  return [
    ...wasm,
    ...(sourceMap ? [{ path: sourceMap.path, bytes: Buffer.from(sourceMap.print()) }] : []),
    ...extensions.map((extension) => ({ path: stem + extension, bytes: Buffer.from(declarations) })),
    { path: output, bytes: Buffer.from(module) },
  ];
}
