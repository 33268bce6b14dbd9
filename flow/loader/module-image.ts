// Images without an entry point, for callers that choose their own.

import { Evaluator } from "./evaluate.ts";
import { Inputs } from "./inputs.ts";
import { LiveImage } from "./live-image.ts";
import { ModuleGraph, type ProvidedModules } from "./modules.ts";
import { Registry } from "./registry.ts";

/** Runs the whole top level of a file, if one is given. Throws a TranslationError for any fault in it. */
export function loadModuleImage(
  path?: string,
  provided?: ProvidedModules,
  inputs = new Inputs(),
): { image: LiveImage; exports: Record<string, unknown> } {
  const graph = new ModuleGraph(inputs, provided);
  const registry = new Registry();
  const evaluator = new Evaluator(graph, registry);
  const module = path === undefined ? undefined : graph.load(inputs.findEntry(path));
  if (module) evaluator.run(module);
  const image = new LiveImage(graph, registry, evaluator, { main: () => undefined });
  return { image, exports: module ? (evaluator.namespaceOf(module) as Record<string, unknown>) : {} };
}
