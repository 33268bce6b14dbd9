import { type Diagnostic, failWith, TranslationError } from "../flow/diagnostics.ts";
import { FlowGraphs } from "../flow/graphs.ts";
import type { Image } from "../flow/image.ts";
import { Annotator } from "./annotator.ts";
import type { Bookkeeper } from "./bookkeeper.ts";
import type { Field } from "./classes.ts";
import { type Allowance, Effort } from "./effort.ts";
import { Library } from "./library.ts";
import { AnnotatorPolicy } from "./policy.ts";
import { collectProblems, findReachable } from "./reachable.ts";
import { Specialization } from "./specialization.ts";
import { ANY_WIDE } from "./types/intervals.ts";
import { intType, numberType, STRING, type Type, UINT32, UNDEFINED } from "./types/type.ts";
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

const LIBRARY_HOOKS = { throwStackOverflow: [], safePoint: [], roundWide: [numberType(ANY_WIDE), STRING] };

const DEBUG_HOOKS = { noteThrowPlace: [STRING] };

export type HookName = keyof typeof COLLECTOR_HOOKS | keyof typeof LIBRARY_HOOKS;

export interface Annotation {
  readonly entry: Version;
  readonly hooks: Readonly<Record<HookName, Version>> & { readonly noteThrowPlace?: Version };
  /** Whether the output is to lead back to the source. */
  readonly debug: boolean;
  /** Every version that the entry or a hook reaches. */
  readonly versions: readonly Version[];
  readonly bookkeeper: Bookkeeper;
  readonly specialization: Specialization;
  /** Fields that are read from outside the program, and so need room even if no code reads them. */
  readonly observed: Iterable<Field>;
  /** The refusals that became stops at run time. */
  readonly warnings: readonly Diagnostic[];
}

export interface AnnotateOptions {
  readonly exact?: boolean;
  readonly debug?: boolean;
  readonly deferErrors?: boolean;
  readonly policy?: AnnotatorPolicy;
  readonly allowance?: Allowance;
}

/** Infers the types of a whole program. Throws a TranslationError if reachable code cannot be compiled. */
export function annotateImage(image: Image, options: AnnotateOptions = {}): Annotation {
  const { entry } = image;
  return annotateFrom(image, options, "program", (annotator) => {
    const [start, body] = entry.kind === "main" ? ["runMain", entry.main] : ["runScript", annotator.graphs.script];
    const isCommonJs = entry.kind === "script" && entry.script.module.global("exports") !== undefined;
    const args = [body, isCommonJs].map((value) => annotator.bookkeeper.typeOf(value));
    return addRoot(annotator, annotator.library.support(start), args);
  });
}

export function addRoot(annotator: Annotator, fn: object, args: readonly Type[]): Version {
  const { bookkeeper, graphs } = annotator;
  const callee = bookkeeper.classOf(fn);
  const graph = graphs.graphOf(callee.code ?? failWith("outside-subset", "this function has no source"));
  const version = annotator.version(callee, graph, "root", 0);
  const given = [bookkeeper.typeOf(fn), UNDEFINED, ...args];
  const inputs = graph.entry.params.map((_, index) => given[index] ?? UNDEFINED);
  annotator.enter(version, inputs, undefined);
  return version;
}

/** What the annotation is for. A "function" runs on the interpreter, which never calls the collector's hooks. */
type Purpose = "program" | "function" | "types";

function addHooks(annotator: Annotator, purpose: Purpose, debug: boolean): Annotation["hooks"] {
  const { library } = annotator;
  const ofCollector = Object.entries<Type[]>(purpose === "program" ? COLLECTOR_HOOKS : {});
  const ofLibrary = Object.entries<Type[]>(purpose === "types" ? {} : { ...LIBRARY_HOOKS, ...(debug && DEBUG_HOOKS) });
  return Object.fromEntries([
    ...ofCollector.map(([name, args]) => [name, addRoot(annotator, library.collector(name), args)]),
    ...ofLibrary.map(([name, args]) => [name, addRoot(annotator, library.support(name), args)]),
  ]) as Annotation["hooks"];
}

export function annotateFrom(
  image: Image,
  options: AnnotateOptions,
  purpose: Purpose,
  addEntry: (annotator: Annotator) => Version,
): Annotation {
  const { exact = false, debug = false, deferErrors = false, policy = new AnnotatorPolicy() } = options;
  const specialization = new Specialization(policy, purpose === "types");
  const graphs = new FlowGraphs(image);
  const library = new Library(image);
  const effort = new Effort(options.allowance);
  const annotator = new Annotator(graphs, library, { exact, deferErrors, specialization, effort });
  const entry = addEntry(annotator);
  const hooks = addHooks(annotator, purpose, debug);
  for (;;) {
    do annotator.run();
    while (specialization.reflowStaleListings());

    const callers = findReachable([entry, ...Object.values(hooks)]);
    const versions = [...callers.keys()];
    if (annotator.unboundedSums.decide(versions)) continue;
    const problems = collectProblems(callers);
    if (problems.length > 0 && !deferErrors) throw new TranslationError(problems);
    const warnings = problems.map((problem): Diagnostic => ({ ...problem, severity: "warning" }));
    return { entry, hooks, debug, versions, bookkeeper: annotator.bookkeeper, specialization, observed: [], warnings };
  }
}
