// Prints a lowered program as one ES module: the host, the memory, a function for each function, and the start.

import { PAGE_SIZE } from "../../rtyper/lowlevel/memory.ts";
import { blocksOf, type LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { Command } from "../host/launch.ts";
import { identifierHint } from "../identifiers.ts";
import { segmentsOf } from "../segments.ts";
import { embedHost } from "./embed.ts";
import { printFunction } from "./function.ts";
import type { FunctionNames } from "./ops.ts";
import { printPrelude, register } from "./prelude.ts";

/** In characters, each of which makes less than a byte of bytecode. */
const HUGE_FUNCTION = 60_000;

export function printJs(program: LowProgram): string {
  // No keyword and no other name in the module has a `$`.
  const names = new Map(program.functions.map((fn, index) => [fn, `${identifierHint(fn.name)}$${index}`]));
  const functions = program.functions.map((fn) => printFunction(fn, names));
  const hasHugeFunction = functions.some(({ length }) => length > HUGE_FUNCTION);
  return [
    embedHost(),
    printPrelude(program.initialMemory),
    ...functions,
    printStart(program, names, hasHugeFunction),
  ].join("\n");
}

function printStart(
  { image, initialMemory, entry }: LowProgram,
  names: FunctionNames,
  hasHugeFunction: boolean,
): string {
  const segments = segmentsOf(image);
  const usesBudget = blocksOf(entry).some((block) => block.instructions.some(({ global }) => global === "stackBudget"));
  const fields: Record<keyof Command, string> = {
    url: "import.meta.url",
    memory: "U8",
    initialMemory: String(initialMemory),
    segments: JSON.stringify(segments.map(({ address, bytes }) => [address, bytes.length])),
    image: JSON.stringify(Buffer.concat(segments.map(({ bytes }) => bytes)).toString("base64")),
    needsStack: String(usesBudget),
    hasHugeFunction: String(hasHugeFunction),
    start: `(calls, stackBudget) => {
    wasi = calls;
    ${register("stackBudget")} = stackBudget;
    ${register("pages")} = ${initialMemory / PAGE_SIZE};
    ${names.get(entry)}();
  }`,
  };
  const lines = Object.entries(fields).map(([name, value]) => `  ${name}: ${value},\n`);
  return `export const status = await launch({\n${lines.join("")}});\n`;
}
