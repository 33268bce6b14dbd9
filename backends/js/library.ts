// Prints the ES module of a library: the host, the description of what crosses, and the exports.

import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import { WASI_MODULE } from "../../rtyper/lowlevel/wasi.ts";
import type { Description } from "../host/library/description.ts";
import type { Library } from "../host/library/load.ts";
import { isIdentifierName } from "../identifiers.ts";
import type { SourceMap } from "../source-map.ts";
import { printCode, printLinks, printMemory, printObject } from "./code.ts";
import { embedHost } from "./embed.ts";
import { LineMarks } from "./line-marks.ts";

export interface LibraryModule {
  readonly name: string;
  readonly description: Description;
  /** The name of the .wasm file beside the module. Without one, the module has the code itself. */
  readonly wasmFile?: string;
}

export function printLibrary(
  program: LowProgram,
  { name, description, wasmFile }: LibraryModule,
  sourceMap: SourceMap | undefined,
  link: readonly string[],
): string {
  const marks = sourceMap && new LineMarks(sourceMap);
  const { declarations, suppliers } = printLinks(link);
  const library: Record<keyof Library, string> = {
    name: JSON.stringify(name),
    description: JSON.stringify(description, (key, value: unknown) => (key === "doc" ? undefined : value)),
    shadowStackBase: String(program.shadowStackBase),
    suppliers,
    // Bundlers know this very form, and copy the file.
    code: wasmFile
      ? `new URL(${JSON.stringify(`./${encodeURIComponent(wasmFile)}`)}, import.meta.url)`
      : printObject({ ...printMemory(program), instantiate: "instantiate" }),
  };
  const locals = description.exports.map((_, index) => `exported${index}`);
  const renamings = description.exports.map(
    ({ name }, index) => `  ${locals[index]} as ${isIdentifierName(name) ? name : JSON.stringify(name)},\n`,
  );
  const text = [
    ...declarations,
    embedHost(["library/load"]),
    ...(wasmFile ? [] : printInstantiate(program, marks)),
    `const [${locals.join(", ")}] = await loadLibrary(${printObject(library)});`,
    `export {\n${renamings.join("")}};\n`,
  ].join("\n");
  return marks ? marks.finish(text) : text;
}

function printInstantiate(program: LowProgram, marks: LineMarks | undefined): string[] {
  const { statements, entry } = printCode(program, marks);
  return [
    "function instantiate(heap, imports) {",
    `var wasi = imports.${WASI_MODULE};`,
    ...statements,
    `return ${entry};\n}\n`,
  ];
}
