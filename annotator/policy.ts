// Decides which version of a function a call reaches. A specializer turns the call into a key, and calls with
// the same key share a version. Marks name the specializer; unmarked functions get the default one.

import type { FlowGraph } from "../flow/graph.ts";
import ts from "../flow/typescript.cjs";
import { fitsInt32 } from "./types/intervals.ts";
import { ANY_BOOLEAN, classesOf, constantOf, type Type } from "./types/type.ts";

export interface CallDescription {
  readonly graph: FlowGraph;
  readonly receiver: Type;
  readonly args: readonly Type[];
  /** Distinct for each call in each version of its function. */
  readonly site: string;
  /** Those of the mark. */
  readonly parameters: readonly number[];
  /** A number that stands for a constant in a key. */
  identify(value: unknown): number;
}

/** Gives the key, or undefined for the function's general version. May throw a SpecializationError. */
export type Specializer = (call: CallDescription) => string | undefined;

export class SpecializationError extends Error {}

/**
 * The coarse kind of a type. Of its classes only the oldest counts, because that rarely changes as the
 * type grows, and every change of key leaves a useless version behind.
 */
export function kindKey(type: Type): string {
  const { number, strings } = type;
  const specials = type.specials & ANY_BOOLEAN ? type.specials | ANY_BOOLEAN : type.specials;
  const numbers = !number ? "" : number.kind === "float" ? "f" : fitsInt32(number) ? "i" : "w";
  const [first, second] = classesOf(type);
  return `${specials || ""}${numbers}${strings ? "s" : ""}${first ? `#${first.id}` : ""}${second ? "+" : ""}`;
}

function constantKey(call: CallDescription, position: number): string {
  const type = call.args[position];
  const constant = type ? constantOf(type) : { value: undefined };
  if (!constant) {
    throw new SpecializationError(`argument ${position} of \`${call.graph.code.name}\` must be a constant`);
  }
  return Object.is(constant.value, -0) ? "-0" : String(call.identify(constant.value));
}

/** Up to this many operations, a function that takes a function is copied for each one. */
const SMALL_FUNCTION = 80;

const isSmall = ({ blocks }: FlowGraph): boolean =>
  blocks.reduce((count, block) => count + block.operations.length, 0) <= SMALL_FUNCTION;

const takesFunction = (type: Type): boolean => classesOf(type).some((cls) => cls.isCallable);

export class AnnotatorPolicy {
  readonly specializers = new Map<string, Specializer>([
    ["none", () => undefined],
    ["arg", (call) => call.parameters.map((position) => constantKey(call, position)).join()],
    ["argtype", ({ args, parameters }) => parameters.map((index) => (args[index] ? kindKey(args[index]) : "")).join()],
    ["callLocation", ({ site }) => site],
  ]);

  /** How many versions the default specializer may make of one of the program's functions. */
  readonly budget: number = 64;

  /** Keeps a helper that is used at two types from mixing them. */
  defaultSpecializer({ graph, receiver, args }: CallDescription): string | undefined {
    const { node, live } = graph.code;
    if (live.module.runtime === "gc") return undefined;
    if (live.module.runtime === "lib") return [receiver, ...args].map(kindKey).join();
    if (ts.isFunctionLike(node) && node.typeParameters) return args.map(kindKey).join();
    if (!args.some(takesFunction) || !isSmall(graph) || ts.isClassLike(node)) return undefined;
    return args.map(kindKey).join();
  }
}
