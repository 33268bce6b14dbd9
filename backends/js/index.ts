// Prints a lowered program as one ES module: the host, the memory, a function for each function, and the start.

import { PAGE_SIZE } from "../../rtyper/lowlevel/memory.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { Command } from "../host/launch.ts";
import { identifierHint } from "../identifiers.ts";
import { segmentsOf } from "../segments.ts";
import type { SourceMap } from "../source-map.ts";
import { usesStackBudget } from "../stack-budget.ts";
import { embedHost } from "./embed.ts";
import { printFunction } from "./function.ts";
import { LineMarks } from "./line-marks.ts";
import { PRELUDE, register } from "./prelude.ts";

/** In characters, each of which makes less than a byte of bytecode. */
const HUGE_FUNCTION = 60_000;

export function printJs(program: LowProgram, sourceMap?: SourceMap): string {
  const marks = sourceMap && new LineMarks(sourceMap);
  // No keyword and no other name in the module ends in `$` and digits.
  const names = new Map(program.functions.map((fn, index) => [fn, `${identifierHint(fn.name)}$${index}`]));
  const functions = program.functions.map((fn) => printFunction(fn, names, marks));
  const hasHugeFunction = functions.some(({ length }) => length > HUGE_FUNCTION);
  const text = [
    embedHost(),
    // V8 runs code that uses a function's variables faster than code that uses a module's.
    "function start(heap, wasi, stackBudget) {",
    PRELUDE,
    ...functions,
    `${register("stackBudget")} = stackBudget;`,
    `${register("pages")} = ${program.initialMemory / PAGE_SIZE};`,
    `${names.get(program.entry)}();\n}\n`,
    printLaunch(program, hasHugeFunction),
  ].join("\n");
  return marks ? marks.finish(text) : text;
}

function printLaunch(program: LowProgram, hasHugeFunction: boolean): string {
  const { image, initialMemory } = program;
  const segments = segmentsOf(image);
  const fields: Record<keyof Command, string> = {
    url: "import.meta.url",
    initialMemory: String(initialMemory),
    segments: JSON.stringify(segments.map(({ address, bytes }) => [address, bytes.length])),
    image: JSON.stringify(Buffer.concat(segments.map(({ bytes }) => bytes)).toString("base64")),
    needsStack: String(usesStackBudget(program)),
    hasHugeFunction: String(hasHugeFunction),
    start: "start",
  };
  const lines = Object.entries(fields).map(([name, value]) => `  ${name}: ${value},\n`);
  return `export const status = await launch({\n${lines.join("")}});\n`;
}
