// The stages that every target shares: from source files to an optimized low-level program.

import type { Diagnostic } from "../flow/diagnostics.ts";
import { lowerProgram } from "../rtyper/index.ts";
import type { LowProgram } from "../rtyper/lowlevel/program.ts";
import { type AnalysisOptions, loadProgram } from "./analysis.ts";
import type { LibraryInterface } from "./library/index.ts";
import { DEFAULT_LEVEL } from "./options.ts";
import { runPasses, type PassOptions } from "./passes.ts";

export interface Compiled {
  readonly program: LowProgram;
  readonly library?: LibraryInterface;
  readonly warnings: readonly Diagnostic[];
  /** The paths of the source files that went into it. */
  readonly inputs: readonly string[];
}

export interface PipelineOptions extends AnalysisOptions {
  /** Checks the program after each pass. */
  readonly check?: boolean;
  readonly onPass?: PassOptions["onPass"];
}

export function compile(entry: string, options: PipelineOptions = {}): Compiled {
  const { optimize: level = DEFAULT_LEVEL, check, onStage, onPass } = options;
  onStage?.("loading");
  const { library, warnings, annotate, files } = loadProgram(entry, options);
  onStage?.("inferring types");
  const annotation = annotate();
  onStage?.("lowering");
  const lowered = { ...lowerProgram(annotation), isLibrary: library !== undefined };
  onStage?.("optimizing");
  const program = runPasses(lowered, { level, check, onPass });
  return { program, library, warnings: [...warnings, ...annotation.warnings], inputs: files() };
}
