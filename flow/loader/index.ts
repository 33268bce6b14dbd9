// Loads a program as Node would, and gives the image of what its top level left behind.
//
// modules.ts reads and links the files, instrument.ts rewrites each so that its closures can be inspected,
// skeleton.ts picks the part of a script that runs now, evaluate.ts runs it all, and live-image.ts answers questions.

import { failWith } from "../diagnostics.ts";
import type { Image } from "../image.ts";
import { spanOf } from "../syntax.ts";
import { Evaluator } from "./evaluate.ts";
import { compileScript } from "./failures.ts";
import { runtimeName } from "./files.ts";
import { Inputs } from "./inputs.ts";
import { LiveImage } from "./live-image.ts";
import { loadModuleImage } from "./module-image.ts";
import { isEsModule, ModuleGraph, type CodeModule, type Origin } from "./modules.ts";
import { Registry } from "./registry.ts";
import { planSkeleton, type Surroundings } from "./skeleton.ts";
import { watchingWeakObjects } from "./weak-objects.ts";

export interface LoadedImage extends Image {
  /** The real paths of the files read so far. */
  files(): string[];
  /** With a text, it loads that as if it were a file at this path. */
  runtimeModule(path: string, generatedText?: string): Record<string, unknown>;
}

/** Throws a TranslationError for any fault in the program. */
export function loadImage(entryPath: string, inputs = new Inputs()): LoadedImage {
  const [image, watched] = watchingWeakObjects(() => evaluateProgram(entryPath, inputs));
  return Object.assign(image, watched);
}

/** Runs the whole top level of a library's entry module, and gives its real path and its exports too. */
export function loadLibraryImage(
  entryPath: string,
  inputs: Inputs,
): { image: LoadedImage; path: string; namespace: Record<string, unknown> } {
  const path = inputs.findEntry(entryPath);
  const [{ image, exports }, watched] = watchingWeakObjects(() => loadModuleImage(path, undefined, inputs));
  return { image: Object.assign(image, watched), path, namespace: exports };
}

function evaluateProgram(entryPath: string, inputs: Inputs): LoadedImage {
  const graph = new ModuleGraph(inputs);
  const registry = new Registry();
  const evaluator = new Evaluator(graph, registry);
  const entry = graph.load(inputs.findEntry(entryPath)) as CodeModule;

  const origin = mainOf(graph, entry);
  if (origin) {
    evaluator.run(entry);
    const main = evaluator.accessorsOf(origin)[0]();
    if (typeof main === "function") return new LiveImage(graph, registry, evaluator, { main });
    const binding = origin.kind === "variable" ? origin.module.source.scopes.lookUpAtTop(origin.name) : undefined;
    const hint = "Export main(args: string[]), or rename this export to make the file a script.";
    failWith("outside-subset", "the export 'main' is not a function", binding && spanOf(binding.declaration), hint);
  }

  // The skeleton leaves most of a script out, so Node would not see the early errors there.
  compileScript(entry, { ...entry.recipe, checkOnly: true });
  entry.skeleton = planSkeleton(entry.source, surroundingsOf(graph, entry));
  evaluator.mainModule = entry;
  evaluator.run(entry);
  registry.removeTraps();
  return new LiveImage(graph, registry, evaluator, { script: entry });
}

/** Where the entry's `main` comes from. Undefined if the entry is a script. */
function mainOf(graph: ModuleGraph, entry: CodeModule): Origin | undefined {
  return isEsModule(entry) || graph.exportNames(entry).has("main") ? graph.originOfExport(entry, "main") : undefined;
}

function surroundingsOf(graph: ModuleGraph, script: CodeModule): Surroundings {
  return {
    originOf: ({ name }) => {
      const imported = script.imports.get(name);
      const origin = imported && graph.originOfImport(script, imported);
      return origin?.kind === "variable" ? origin.module.source.scopes.lookUpAtTop(origin.name) : undefined;
    },
    isRuntime: (specifier) => runtimeName(graph.resolve(script, specifier, "import") ?? "") !== undefined,
  };
}
