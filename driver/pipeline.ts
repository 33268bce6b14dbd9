// The stages that every target shares: from source files to an optimized low-level program.

import { annotateImage } from "../annotator/index.ts";
import type { Diagnostic } from "../flow/diagnostics.ts";
import { loadImage } from "../flow/loader/index.ts";
import { Inputs, type Observer } from "../flow/loader/inputs.ts";
import { lowerProgram } from "../rtyper/index.ts";
import type { LowProgram } from "../rtyper/lowlevel/program.ts";
import { settlePolicy } from "./api/policy-file.ts";
import { DEFAULT_LEVEL, type CompileOptions } from "./options.ts";
import { runPasses, type PassOptions } from "./passes.ts";

export interface Compiled {
  readonly program: LowProgram;
  readonly warnings: readonly Diagnostic[];
  /** The paths of the source files that went into it. */
  readonly inputs: readonly string[];
}

export interface PipelineOptions extends CompileOptions {
  /** Checks the program after each pass. */
  readonly check?: boolean;
  readonly onPass?: PassOptions["onPass"];
  /** Is told of all that the result depends on, even if the build then fails. */
  readonly observer?: Observer;
}

export function compile(entry: string, options: PipelineOptions = {}): Compiled {
  const { optimize: level = DEFAULT_LEVEL, exact = false, deferErrors, debug, check, onStage, onPass } = options;
  onStage?.("loading");
  const inputs = new Inputs(options.observer);
  const policy = settlePolicy(options.policy, inputs);
  const image = loadImage(entry, inputs);
  onStage?.("inferring types");
  const annotation = annotateImage(image, { exact, deferErrors, debug, policy });
  onStage?.("lowering");
  const lowered = lowerProgram(annotation);
  onStage?.("optimizing");
  const program = runPasses(lowered, { level, check, onPass });
  return { program, warnings: [...image.warnings, ...annotation.warnings], inputs: image.files() };
}
