// `rts graph`.

import { basename, extname } from "node:path";
import type { Annotation } from "../../annotator/index.ts";
import { rejectName, selectVersions } from "../explain/index.ts";
import { DEFAULT_LEVEL, type OptimizationLevel, OptionError } from "../options.ts";
import { checkOutput, writeOutput } from "../output.ts";
import { callsIn } from "../explain/calls.ts";
import { collectGraphs } from "../viewer/collect.ts";
import { printHtml } from "../viewer/html.ts";
import { type Format, STAGES, type View } from "../viewer/model.ts";
import { printDot, printText } from "../viewer/print.ts";
import { type AnalysisFlags, analyze } from "./analyze.ts";
import { reportWarnings, reserveOutput } from "./report.ts";

export interface GraphFlags extends AnalysisFlags {
  readonly output?: string;
  readonly format?: Format;
  readonly stage: View;
  readonly optimize?: OptimizationLevel;
  readonly library?: boolean;
}

const FORMAT_BY_EXTENSION = new Map<string, Format>([
  [".html", "html"],
  [".htm", "html"],
  [".dot", "dot"],
  [".gv", "dot"],
  [".txt", "text"],
]);

function settleFormat({ output, format }: GraphFlags): Format {
  if (output === undefined) return format ?? "text";
  if (output === "") throw new OptionError("the output must be the path of a file");
  const implied = FORMAT_BY_EXTENSION.get(extname(output).toLowerCase());
  if (format && implied && format !== implied) {
    throw new OptionError(`the format is ${format}, but the output '${output}' is named like one for ${implied}`);
  }
  const chosen = format ?? implied;
  if (!chosen) throw new OptionError(`cannot tell the format from '${output}': use .html, .dot, .txt or --format`);
  return chosen;
}

export async function graphCommand(entry: string, name: string | undefined, flags: GraphFlags): Promise<number> {
  const { output } = flags;
  const format = settleFormat(flags);
  const print = reserveOutput();
  if (output) checkOutput(output, [entry]);
  const { annotation, inputs } = await analyze(entry, flags, reportWarnings);
  if (output) checkOutput(output, inputs);
  const text = render(annotation, basename(entry), name, format, flags);
  if (output) writeOutput(output, Buffer.from(`${text}\n`), false);
  else print(text);
  return 0;
}

function render(
  annotation: Annotation,
  title: string,
  name: string | undefined,
  format: Format,
  flags: GraphFlags,
): string {
  const { stage: view, optimize: level = DEFAULT_LEVEL } = flags;
  const named = selectVersions(annotation, { name, library: flags.library });
  if (name !== undefined && named.length === 0) rejectName(annotation, name, "function");
  const options = { level, folder: process.cwd() };
  const all = selectVersions(annotation, { library: flags.library || named[0].isRuntime });

  if (format === "html") {
    const first = name === undefined ? (annotation.versions.find(({ isRuntime }) => !isRuntime) ?? all[0]) : named[0];
    const graphs = collectGraphs(annotation, all, { ...options, stages: STAGES });
    return printHtml({ ...graphs, title, start: { index: all.indexOf(first), view } });
  }
  const print = format === "dot" ? printDot : printText;
  if (view !== "calls") return print(collectGraphs(annotation, named, { ...options, stages: [view] }), view);

  const reached = new Set(named);
  for (const version of reached) for (const { callee } of callsIn(version)) reached.add(callee);
  const below = all.filter((version) => reached.has(version));
  return print(collectGraphs(annotation, below, { ...options, stages: [] }), view);
}
