import type { Node } from "typescript";
import { failWith, TranslationError } from "../flow/diagnostics.ts";
import { FlowGraphs } from "../flow/graphs.ts";
import type { Image } from "../flow/image.ts";
import { Annotator } from "./annotator.ts";
import type { Bookkeeper } from "./bookkeeper.ts";
import { findIndexSums } from "./index-sums.ts";
import { Library } from "./library.ts";
import { AnnotatorPolicy } from "./policy.ts";
import { collectProblems, findReachable } from "./reachable.ts";
import { ANY_WIDE } from "./types/intervals.ts";
import { intType, NEVER, numberType, STRING, type Type, UINT32, UNDEFINED } from "./types/type.ts";
import type { Version } from "./versions.ts";

const COUNT = intType(0, 2 ** 31 - 1);
const SMALL_SIZE = intType(0, 65535);

/** The collector's entry points that only generated code calls, with their argument types. */
const COLLECTOR_HOOKS = {
  allocateSlow: [SMALL_SIZE, UINT32],
  allocateItemsSlow: [SMALL_SIZE, SMALL_SIZE, COUNT, UINT32],
  rememberObject: [UINT32],
  rememberItem: [UINT32, COUNT],
};

export type HookName = keyof typeof COLLECTOR_HOOKS | "throwStackOverflow" | "roundWide" | "safePoint";

export interface Annotation {
  readonly entry: Version;
  readonly hooks: Readonly<Record<HookName, Version>>;
  /** Every version that the entry or a hook reaches. */
  readonly versions: readonly Version[];
  readonly bookkeeper: Bookkeeper;
}

export interface AnnotateOptions {
  readonly exact?: boolean;
  readonly policy?: AnnotatorPolicy;
}

/** Infers the types of a whole program. Throws a TranslationError if reachable code cannot be compiled. */
export function annotateImage(image: Image, options: AnnotateOptions = {}): Annotation {
  const { entry } = image;
  return annotateFrom(image, options, (annotator) => {
    const [start, body] = entry.kind === "main" ? ["runMain", entry.main] : ["runScript", annotator.graphs.script];
    return addRoot(annotator, annotator.library.support(start), [annotator.bookkeeper.typeOf(body) ?? NEVER]);
  });
}

/** The same, starting from one live function of the image and the types of its arguments. */
export function annotateFunction(image: Image, fn: object, args: Type[], options: AnnotateOptions = {}): Annotation {
  return annotateFrom(image, options, (annotator) => addRoot(annotator, fn, args));
}

function addRoot(annotator: Annotator, fn: object, args: readonly Type[]): Version {
  const { bookkeeper, graphs } = annotator;
  const callee = bookkeeper.classOf(fn);
  const graph = graphs.graphOf(callee.code ?? failWith("outside-subset", "this function has no source"));
  const version = annotator.version(callee, graph, "root", 0);
  const given = [bookkeeper.typeOf(fn) ?? NEVER, UNDEFINED, ...args];
  const inputs = graph.entry.params.map((_, index) => given[index] ?? UNDEFINED);
  annotator.enter(version, inputs, undefined);
  return version;
}

function annotateFrom(image: Image, options: AnnotateOptions, addEntry: (annotator: Annotator) => Version): Annotation {
  const { exact = false, policy = new AnnotatorPolicy() } = options;
  const graphs = new FlowGraphs(image);
  const library = new Library(image);
  const indexSums = new Set<Node>();
  // A float cannot narrow back to an integer, so learning of new index sums means starting again.
  for (;;) {
    const annotator = new Annotator(graphs, library, { exact, policy, indexSums });
    const entry = addEntry(annotator);
    const hooks = Object.fromEntries([
      ...Object.entries(COLLECTOR_HOOKS).map(([name, args]) => [
        name,
        addRoot(annotator, library.collector(name), args),
      ]),
      ["throwStackOverflow", addRoot(annotator, library.support("throwStackOverflow"), [])],
      ["safePoint", addRoot(annotator, library.support("safePoint"), [])],
      ["roundWide", addRoot(annotator, library.support("roundWide"), [numberType(ANY_WIDE), STRING])],
    ]) as Annotation["hooks"];
    annotator.run();

    const callers = findReachable([entry, ...Object.values(hooks)]);
    const versions = [...callers.keys()];
    const wanted = annotator.unboundedSums.size > 0 ? [...findIndexSums(versions)] : [];
    if (wanted.some((sum) => annotator.unboundedSums.has(sum))) {
      for (const sum of wanted) indexSums.add(sum);
      continue;
    }
    const problems = collectProblems(callers);
    if (problems.length > 0) throw new TranslationError(problems);
    return { entry, hooks, versions, bookkeeper: annotator.bookkeeper };
  }
}
