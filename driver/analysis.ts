// The start of every build, and all of what `check`, `explain` and `graph` need: from source files to inferred types.

import { addRoot, annotateFrom, annotateImage, type Annotation } from "../annotator/index.ts";
import type { Diagnostic } from "../flow/diagnostics.ts";
import { loadImage, loadLibraryImage, type LoadedImage } from "../flow/loader/index.ts";
import { Inputs, type Observer } from "../flow/loader/inputs.ts";
import { settlePolicy } from "./api/policy-file.ts";
import { type LibraryInterface, prepareExternals, prepareLibrary } from "./library/index.ts";
import type { CompileOptions } from "./options.ts";

export interface AnalysisOptions extends CompileOptions {
  /** Is told of all that the result depends on, even if the build then fails. */
  readonly observer?: Observer;
}

export interface Loaded {
  readonly warnings: readonly Diagnostic[];
  readonly library?: LibraryInterface;
  annotate(): Annotation;
  /** The paths of the source files. */
  files(): string[];
}

export function loadProgram(entry: string, options: AnalysisOptions): Loaded {
  const { exact, deferErrors, debug, lib } = options;
  const inputs = new Inputs(options.observer);
  const settings = { exact, deferErrors, debug, policy: settlePolicy(options.policy, inputs) };
  const about = (image: LoadedImage): Pick<Loaded, "warnings" | "files"> => ({
    warnings: image.warnings,
    files: () => image.files(),
  });
  if (!lib) {
    const image = loadImage(entry, inputs);
    prepareExternals(image, inputs);
    return { ...about(image), annotate: () => annotateImage(image, settings) };
  }
  const { image, path, namespace } = loadLibraryImage(entry, inputs);
  const library = prepareLibrary(image, path, namespace, inputs);
  const annotate = (): Annotation =>
    annotateFrom(image, { ...settings, policy: library.sizes.extend(settings.policy) }, "program", (annotator) =>
      addRoot(annotator, library.serve, []),
    );
  return { ...about(image), library, annotate };
}
