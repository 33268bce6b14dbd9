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
}

export interface Analysis {
  readonly annotation: Annotation;
  /** The paths of the source files. */
  readonly inputs: readonly string[];
}

/** `onWarnings` is called even if the program then turns out to have errors. */
export async function analyze(
  entry: string,
  { exact, deferErrors, policy: policyFile }: AnalysisFlags,
  onWarnings: (warnings: readonly Diagnostic[]) => void,
): Promise<Analysis> {
  if (entry.endsWith(".wasm")) throw new OptionError(`${entry} is already built: name its source instead`);
  findEntry(entry);
  const { loadImage } = await import("../../flow/loader/index.ts");
  const { annotateImage } = await import("../../annotator/index.ts");
  const policy = (await import("../api/policy-file.ts")).settlePolicy(policyFile);
  const image = loadImage(entry);
  onWarnings(image.warnings);
  return withProgress(async (onStage) => {
    onStage?.("inferring types");
    return { annotation: annotateImage(image, { exact, deferErrors, policy }), inputs: image.files() };
  });
}
