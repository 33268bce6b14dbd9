// The annotator as a library.

import { displayName } from "../../annotator/elaborate/policy-call.ts";
import type { AnnotateOptions as Settled } from "../../annotator/index.ts";
import { builtInName } from "../../annotator/library.ts";
import { annotateFunction } from "../../annotator/one-function.ts";
import { type Type, TypeView } from "../../annotator/view/type.ts";
import { failWith } from "../../flow/diagnostics.ts";
import { FlowGraphs } from "../../flow/graphs.ts";
import type { Image } from "../../flow/image.ts";
import { InspectedImage } from "../../flow/live/index.ts";
import { loadModuleImage } from "../../flow/loader/module-image.ts";
import { type CompileOptions, OptionError } from "../options.ts";
import { type Annotation, viewAnnotation } from "./annotation.ts";
import { type FlowGraph, viewGraph } from "./graph.ts";
import { interpretCall } from "./interpret.ts";
import { settlePolicy } from "./policy-file.ts";

/** A function, or a class, which stands for `new`. */
export type Callable = ((...args: never[]) => unknown) | (new (...args: never[]) => unknown);

export type AnnotateOptions = Pick<CompileOptions, "policy" | "exact">;

/** A file that was loaded as a build loads it. Its functions keep their TypeScript, generics and casts included. */
export interface LoadedModule {
  readonly exports: Readonly<Record<string, unknown>>;
  /** Each takes the name of an export, or any function that the file made. */
  annotate(fn: string | Callable, argTypes?: readonly Type[], options?: AnnotateOptions): Annotation;
  flowGraph(fn: string | Callable): FlowGraph;
  interpret(fn: string | Callable, args?: readonly unknown[], options?: AnnotateOptions): unknown;
}

/** The run-time library, loaded once. Translating only reads it, so calls cannot affect each other. */
let library: Image | undefined;

/** New for each call, since captured variables may have changed. */
const liveImage = (): Image => new InspectedImage((library ??= loadModuleImage().image));

function checkedFunction(image: Image, fn: unknown): object {
  if (typeof fn !== "function") throw new OptionError(`expected a function, not ${fn === null ? fn : typeof fn}`);
  if (image.codeOf(fn)) return fn;
  return failWith(
    "outside-subset",
    `\`${builtInName(fn)}\` has no source`,
    undefined,
    "Call it from an arrow function.",
  );
}

function checkedList<Item>(list: readonly Item[], what: string): readonly Item[] {
  if (!Array.isArray(list)) throw new OptionError(`the ${what} must be given as an array`);
  return list;
}

const settle = ({ policy, exact }: AnnotateOptions = {}): Settled => ({ policy: settlePolicy(policy), exact });

function annotateIn(image: Image, fn: unknown, argTypes: readonly Type[] = [], options?: AnnotateOptions): Annotation {
  for (const type of checkedList(argTypes, "types of the arguments")) TypeView.partsOf(type);
  return viewAnnotation(annotateFunction(image, checkedFunction(image, fn), argTypes, settle(options)));
}

function interpretIn(image: Image, fn: unknown, args: readonly unknown[] = [], options?: AnnotateOptions): unknown {
  return interpretCall(image, checkedFunction(image, fn), checkedList(args, "arguments"), settle(options));
}

function flowGraphIn(image: Image, given: unknown): FlowGraph {
  const fn = checkedFunction(image, given);
  const graphs = new FlowGraphs(image);
  const code = graphs.codeOf(fn) as NonNullable<ReturnType<FlowGraphs["codeOf"]>>;
  return viewGraph(graphs.graphOf(code), displayName(code, fn));
}

/** Infers the types in a live function and in all that it calls. Throws a TranslationError if it cannot be compiled. */
export function annotate(fn: Callable, argTypes?: readonly Type[], options?: AnnotateOptions): Annotation {
  return annotateIn(liveImage(), fn, argTypes, options);
}

/** The flow graph of a live function, before any types are known. */
export function flowGraph(fn: Callable): FlowGraph {
  return flowGraphIn(liveImage(), fn);
}

/** Translates a live function and runs it on the low-level interpreter. Gives a copy of its result, or throws one. */
export function interpret<Args extends unknown[], Result>(
  fn: ((...args: Args) => Result) | (new (...args: Args) => Result),
  args?: NoInfer<Readonly<Args>>,
  options?: AnnotateOptions,
): Result {
  return interpretIn(liveImage(), fn, args, options) as Result;
}

/** Runs the top level of a file, as a build does. */
export function loadModule(path: string): LoadedModule {
  if (typeof path !== "string") throw new OptionError("loadModule takes the path of a file");
  const { image: loaded, exports } = loadModuleImage(path);
  const image = (): Image => new InspectedImage(loaded);
  const find = (fn: string | Callable): unknown => {
    if (typeof fn !== "string") return fn;
    if (typeof exports[fn] === "function") return exports[fn];
    return failWith("unresolved-import", `${path} exports no function named '${fn}'`);
  };
  return Object.freeze({
    exports,
    annotate: (fn, argTypes, options) => annotateIn(image(), find(fn), argTypes, options),
    flowGraph: (fn) => flowGraphIn(image(), find(fn)),
    interpret: (fn, args, options) => interpretIn(image(), find(fn), args, options),
  } satisfies LoadedModule);
}
