// Prints a lowered program as one ES module: the host, the memory, a function for each function, and the start.

import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { Command } from "../host/launch.ts";
import { externalsAmong, usedImports } from "../imports.ts";
import type { SourceMap } from "../source-map.ts";
import { usesStackBudget } from "../stack-budget.ts";
import { printCode, printLinks, printMemory, printObject } from "./code.ts";
import { embedHost } from "./embed.ts";
import { LineMarks } from "./line-marks.ts";
import { register } from "./prelude.ts";

/** In characters, each of which makes less than a byte of bytecode. */
const HUGE_FUNCTION = 60_000;

export function printJs(program: LowProgram, sourceMap?: SourceMap, link: readonly string[] = []): string {
  const marks = sourceMap && new LineMarks(sourceMap);
  const { statements, entry } = printCode(program, marks);
  const externals = externalsAmong(usedImports(program));
  const { declarations, suppliers } = printLinks(link);
  const serveExternals = `(system, memory) => externalImports(${JSON.stringify(externals)}, ${suppliers}, system, memory)`;
  const command: Record<keyof Command, string | undefined> = {
    url: "import.meta.url",
    ...printMemory(program),
    // Externals need the host's own thread, with its globals and its console.
    needsStack: String(usesStackBudget(program) && externals.length === 0),
    hasHugeFunction: String(statements.some(({ length }) => length > HUGE_FUNCTION)),
    imports: externals.length > 0 ? serveExternals : undefined,
    start: "start",
  };
  const text = [
    ...declarations,
    embedHost(externals.length > 0 ? ["launch", "externals"] : ["launch"]),
    "function start(heap, wasi, stackBudget, imports) {",
    ...statements,
    `${register("stackBudget")} = stackBudget;`,
    `${entry}();\n}\n`,
    `export const status = await launch(${printObject(command)});\n`,
  ].join("\n");
  return marks ? marks.finish(text) : text;
}
