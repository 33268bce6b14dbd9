// One view of some functions, as text or as DOT.

import { printable } from "../cli/render.ts";
import { type Block, callGraph, type ProgramGraphs, REMOVED, type View } from "./model.ts";

export function printText({ files, functions }: ProgramGraphs, view: View): string {
  const listings = functions.map(({ name, signature, file, firstLine, callees, stages }) => {
    if (view === "calls") return [name, ...callees.map((callee) => `  -> ${functions[callee].name}`)];
    const lines = (stages[view] ?? []).flatMap((block) => block.lines.map(({ text }) => text));
    return [
      `function ${name}${signature}  ${files[file].path}:${firstLine}`,
      ...(lines.length > 0 ? lines : [REMOVED]),
    ];
  });
  return listings.map((lines) => lines.map(printable).join("\n")).join(view === "calls" ? "\n" : "\n\n");
}

/** Graphviz reads both backslash escapes and HTML entities in a label. */
const escape = (text: string): string => printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");

function statementsOf(blocks: readonly Block[], prefix: string): string[] {
  return blocks.flatMap(({ lines, edges }, index) => [
    `${prefix}${index} [label="${lines.map(({ text }) => `${escape(text)}\\l`).join("")}"];`,
    ...edges.map(
      ({ to, label }) => `${prefix}${index} -> ${prefix}${to}${label ? ` [label="${escape(label)}"]` : ""};`,
    ),
  ]);
}

export function printDot({ functions }: ProgramGraphs, view: View): string {
  const statements =
    view === "calls"
      ? statementsOf(callGraph(functions), "f")
      : functions.flatMap(({ name, stages }, index) => {
          const blocks = stages[view]?.length ? stages[view] : [{ name, lines: [{ text: REMOVED }], edges: [] }];
          const body = [`label="${escape(name)}";`, ...statementsOf(blocks, `f${index}b`)];
          return [`subgraph cluster${index} {`, ...body.map((line) => `  ${line}`), "}"];
        });
  const body = ['node [shape=box, fontname="monospace"];', ...statements];
  return ["digraph {", ...body.map((line) => `  ${line}`), "}"].join("\n");
}
