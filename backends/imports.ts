import { blocksOf, type LowProgram } from "../rtyper/lowlevel/program.ts";
import type { ExternalSignature, ImportedFunction } from "../runtime/intrinsics/imports.ts";

/** An identifier that differs for each imported function. */
export const importName = ({ module, name }: ImportedFunction): string => `import_${module}_${name}`;

/** The functions that the program imports, other than WASI's, sorted by name. */
export function usedImports(program: LowProgram): ImportedFunction[] {
  const used = new Map<string, ImportedFunction>();
  for (const block of program.functions.flatMap(blocksOf)) {
    for (const { imported } of block.instructions) if (imported) used.set(importName(imported), imported);
  }
  return [...used.keys()].sort().map((name) => used.get(name)!);
}

export function externalsAmong(imports: readonly ImportedFunction[]): [string, ExternalSignature][] {
  return imports.flatMap(({ name, external }) => (external ? [[name, external] as [string, ExternalSignature]] : []));
}
