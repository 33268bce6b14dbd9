// The start of a build, for the commands that only look at a program.

import type { Annotation } from "../../annotator/index.ts";
import type { Diagnostic } from "../../flow/diagnostics.ts";
import { findEntry } from "../../flow/loader/files.ts";
import { OptionError } from "../options.ts";
import { withProgress } from "./report.ts";

export interface AnalysisFlags {
  readonly exact?: boolean;
  readonly deferErrors?: boolean;
  readonly policy?: string;
  readonly lib?: boolean;
}

export interface Analysis {
  readonly annotation: Annotation;
  /** The paths of the source files. */
  readonly inputs: readonly string[];
}

/** `onWarnings` is called even if the program then turns out to have errors. */
export async function analyze(
  entry: string,
  flags: AnalysisFlags,
  onWarnings: (warnings: readonly Diagnostic[]) => void,
): Promise<Analysis> {
  if (entry.endsWith(".wasm")) throw new OptionError(`${entry} is already built: name its source instead`);
  findEntry(entry);
  const { warnings, annotate, files } = (await import("../analysis.ts")).loadProgram(entry, flags);
  onWarnings(warnings);
  return withProgress(async (onStage) => {
    onStage?.("inferring types");
    return { annotation: annotate(), inputs: files() };
  });
}
