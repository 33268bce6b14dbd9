// What a program's module and a library's have in common: the functions, the memory, and what is linked.

import { PAGE_SIZE } from "../../rtyper/lowlevel/memory.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { MemoryImage } from "../host/memory.ts";
import { identifierHint } from "../identifiers.ts";
import { importName, usedImports } from "../imports.ts";
import { segmentsOf } from "../segments.ts";
import { printFunction } from "./function.ts";
import type { LineMarks } from "./line-marks.ts";
import { PRELUDE, register } from "./prelude.ts";

/**
 * The statements of a function that has `heap`, `wasi` and `imports`, and the name of the entry among them.
 * V8 runs code that uses a function's variables faster than code that uses a module's.
 */
export function printCode(program: LowProgram, marks?: LineMarks): { statements: string[]; entry: string } {
  // No keyword and no other name in the module ends in `$` and digits.
  const names = new Map(program.functions.map((fn, index) => [fn, `${identifierHint(fn.name)}$${index}`]));
  const statements = [
    PRELUDE,
    ...usedImports(program).map((each) => `var ${importName(each)} = imports.${each.module}.${each.name};`),
    ...program.functions.map((fn) => printFunction(fn, names, marks)),
    `${register("pages")} = ${program.initialMemory / PAGE_SIZE};`,
  ];
  return { statements, entry: names.get(program.entry)! };
}

export function printMemory({ image, initialMemory }: LowProgram): Record<keyof MemoryImage, string> {
  const segments = segmentsOf(image);
  return {
    initialMemory: String(initialMemory),
    segments: JSON.stringify(segments.map(({ address, bytes }) => [address, bytes.length])),
    image: JSON.stringify(Buffer.concat(segments.map(({ bytes }) => bytes)).toString("base64")),
  };
}

/** The import declarations, and an expression for the list of their namespaces. */
export function printLinks(specifiers: readonly string[]): { declarations: string[]; suppliers: string } {
  return {
    declarations: specifiers.map((specifier, index) => `import * as linked${index} from ${JSON.stringify(specifier)};`),
    suppliers: `[${specifiers.map((_, index) => `linked${index}`).join(", ")}]`,
  };
}

export function printObject(fields: Record<string, string | undefined>): string {
  const lines = Object.entries(fields).map(([name, value]) => (value === undefined ? "" : `  ${name}: ${value},\n`));
  return `{\n${lines.join("")}}`;
}
