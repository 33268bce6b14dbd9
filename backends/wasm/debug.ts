// The names and source positions of a debug build, which Binaryen carries through its own passes.

import type binaryen from "binaryen";
import type { Position } from "../../flow/positions.ts";
import type { LowFunction } from "../../rtyper/lowlevel/program.ts";
import { uniqueNames } from "../identifiers.ts";
import type { SourceMap } from "../source-map.ts";
import type { Context, Expression } from "./ops.ts";

/** Binaryen takes a name as UTF-8 that ends at a zero, and reads a backslash as an escape. */
export function debugNames(functions: readonly LowFunction[], imports: readonly string[]): Map<LowFunction, string> {
  return uniqueNames(functions, (name) => name.replace(/[\\\p{Cc}\p{Cs}]/gu, "_"), imports);
}

export function locate(
  { module, sourceMap }: Context,
  fn: binaryen.FunctionRef,
  positions: ReadonlyMap<Expression, Position>,
): void {
  if (!sourceMap) return;
  for (const [expression, { file, line, column }] of positions) {
    const index = sourceMap.indexOf(file);
    // Binaryen only has to count the files. Their names, which are any text, stay with us.
    if (module.getDebugInfoFileName(index) !== String(index)) module.addDebugInfoFileName(String(index));
    module.setDebugLocation(fn, expression, index, line, column - 1);
  }
}

export function emitMapped(module: binaryen.Module, sourceMap: SourceMap): Uint8Array {
  // Binaryen's passes make expressions without a position, and so do we for operands.
  module.runPasses(["propagate-debug-locs"]);
  const emitted = module.emitBinary(sourceMap.url);
  sourceMap.mappings = (JSON.parse(emitted.sourceMap!) as { mappings: string }).mappings;
  return emitted.binary;
}
