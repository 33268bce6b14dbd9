// Calls: finds each function that the callee can be, and the version that the policy chooses for it.

import { type Code, FIRST_ARGUMENT } from "../../flow/graph.ts";
import ts from "../../flow/typescript.cjs";
import { marksOf } from "../../runtime/marks.ts";
import type { ClassDef } from "../classes.ts";
import { builtInName } from "../library.ts";
import type { Facts, Typed } from "../steps.ts";
import { objectsIn, without } from "../types/parts.ts";
import { classesOf, intersect, isNever, objectType, type Type, union } from "../types/type.ts";
import type { Version } from "../versions.ts";
import { unbind } from "./bound-functions.ts";
import { chooseVersion } from "./choose-version.ts";
import { elaborationOf } from "./compiler-function.ts";
import { roundedDivision } from "./division.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { getElement } from "./elements.ts";
import { stopInstead, throwError } from "./failures.ts";
import { callIntrinsic } from "./intrinsics.ts";
import { arrayOf, itemsOfTuple, tupleLength } from "./literals.ts";
import { applyOverride, refuseIfBuildTimeOnly } from "./overrides.ts";
import { invoke } from "./properties.ts";
import { callBorrowed, receiverFor } from "./receivers.ts";

/** Each argument, or an array of them if their number is not known. */
export type Arguments = Typed[] | Typed;

/** Built-ins that no translated program can have. */
const OUTSIDE_SUBSET = /^(eval$|Function$|Proxy|Reflect|Intl)/;

export function argumentsFrom(cx: Elaborator, operands: Typed[], spread: boolean): Arguments {
  return spread ? (itemsOfTuple(cx, operands[0]) ?? operands[0]) : operands;
}

export const argumentAt = (cx: Elaborator, args: Arguments, index: number): Typed =>
  Array.isArray(args) ? (args[index] ?? NOTHING) : getElement(cx, args, cx.constant(index));

const argumentsAfter = (cx: Elaborator, args: Arguments, count: number): Arguments =>
  Array.isArray(args) ? args.slice(count) : count === 0 ? args : invoke(cx, args, "slice", cx.constant(count));

/** A function of one of the library's objects, in its variant for this number of arguments if there is one. */
export function libraryFunction(cx: Elaborator, holder: object, name: string, args: Arguments): unknown {
  const variant = Array.isArray(args) ? cx.library.ourMember(holder, `${name}$${args.length}`) : undefined;
  return (variant ?? cx.library.ourMember(holder, name))?.value;
}

export function callSupport(cx: Elaborator, name: string, ...args: Typed[]): Typed {
  return callValue(cx, cx.constant(cx.library.support(name)), NOTHING, args);
}

export function byFunction(
  cx: Elaborator,
  callee: Typed,
  complaint: string,
  call: (fn: Typed, cls: ClassDef) => Typed,
): Typed {
  const functions = classesOf(callee.type).filter((cls) => cls.isCallable);
  // `new value.constructor()` seems to reach it whenever the value may be a function.
  const isUnlikely = (cls: ClassDef): boolean => functions.length > 1 && cx.library.hostOfClass(cls) === Function;
  const handle = (fn: Typed, cls: ClassDef): Typed =>
    isUnlikely(cls) ? stopInstead(cx, "`Function` is only available at build time") : call(fn, cls);
  return cx.split(
    callee,
    functions.map((cls) => [objectType([cls], callee.type.object), (fn) => handle(fn, cls)]),
    () => throwError(cx, "TypeError", complaint),
  );
}

export function refuseHostFunction(cx: Elaborator, fn: object | undefined): never {
  const name = fn ? builtInName(fn) : "this function";
  if (OUTSIDE_SUBSET.test(name)) cx.refuse("outside-subset", `\`${name}\` is only available at build time`);
  // Such a function is named by its index.
  return cx.notYet(/^\d+$/.test(name) ? "calling an export of a WebAssembly module" : `\`${name}\``);
}

export function callValue(cx: Elaborator, callee: Typed, receiver: Typed, args: Arguments, name = "The value"): Typed {
  return byFunction(cx, callee, `${name} is not a function`, (fn, cls) => {
    const { singleton, code } = cls;
    if (singleton === Function.prototype.call) {
      return callBorrowed(cx, receiver, argumentAt(cx, args, 0), argumentsAfter(cx, args, 1));
    }
    const elaboration = elaborationOf(singleton);
    if (elaboration) return elaboration(cx, ...(Array.isArray(args) ? args : cx.deadEnd()));
    const divided = Array.isArray(args) && roundedDivision(cx, singleton, args[0]);
    if (divided) return divided;
    const intrinsic = cx.library.intrinsicName(singleton);
    if (intrinsic && Array.isArray(args)) return callIntrinsic(cx, intrinsic, args);
    const overridden = singleton && applyOverride(cx, singleton, code, receiver, args);
    if (overridden) return overridden;
    const bound = code ? undefined : unbind(cx, singleton, args);
    if (bound) return callBorrowed(cx, bound.target, bound.receiver, bound.args);
    if (!code) return refuseHostFunction(cx, singleton);
    const folded = singleton && marksOf(singleton).translatedResult;
    if (folded !== undefined) return cx.constant(folded);
    if (!ts.isClassLike(code.node)) return callCode(cx, fn, cls, receiver, args);
    const plain = singleton && cx.library.hostOf(singleton) && libraryFunction(cx, singleton, "$call", args);
    if (plain) return callValue(cx, cx.constant(plain), fn, args);
    return throwError(cx, "TypeError", `Class constructor ${code.name} cannot be invoked without 'new'`);
  });
}

export const usesThis = ({ node, live }: Code): boolean =>
  ts.isClassLike(node) || live.module.scopes.thisOf(node) !== undefined;

export function callCode(
  cx: Elaborator,
  fn: Typed,
  cls: ClassDef,
  given: Typed,
  args: Arguments,
  constructs = false,
): Typed {
  const code = cls.code ?? refuseHostFunction(cx, cls.singleton);
  if (cls.singleton) refuseIfBuildTimeOnly(cx, cls.singleton);
  const graph = cx.annotator.graphs.graphOf(code);
  const receiver = usesThis(code) ? receiverFor(cx, code, given) : NOTHING;
  const count = graph.entry.params.length - FIRST_ARGUMENT - +graph.hasRest;
  const named: Typed[] = [];
  while (named.length < count) named.push(argumentAt(cx, args, named.length));
  const rest = graph.hasRest ? argumentsAfter(cx, args, count) : [];
  const version = chooseVersion(cx, cls, graph, { receiver, named, rest, constructs });

  const passed = [fn, receiver, ...named, ...(graph.hasRest ? [packRest(cx, version, rest)] : [])];
  const result = callVersion(cx, version, passed, graph.isGuard ? named : undefined);
  const returned = version.isRuntime ? undefined : cx.annotator.graphs.returnedParameter(graph);
  return returned === undefined ? result : withClassesOf(cx, result, passed[returned]);
}

/** `passed` has the callee, `this` and the arguments. A guard's result tells something about those `tested`. */
export function callVersion(cx: Elaborator, version: Version, passed: Typed[], tested?: readonly Typed[]): Typed {
  cx.annotator.enter(
    version,
    passed.map(({ type }) => type),
    cx.node,
  );
  const facts = tested && guardFacts(cx, version, tested);
  const result = cx.emit({ kind: "call", version, args: passed }, version.returns.read(cx.state), facts);
  // Returning at all can prove something too, as with an assertion function.
  const [falsy, truthy] = [facts?.(false) ?? [], facts?.(true) ?? []];
  falsy.forEach(([value, type], index) => cx.learn(value, union(type, truthy[index][1])));
  return result;
}

/** One helper that finishes every kind of node must not make each of its callers get all kinds. */
function withClassesOf(cx: Elaborator, result: Typed, argument: Typed): Typed {
  // A container may yet be merged with the argument.
  const distinct = objectsIn(result.type, (cls) => !cls.family && cls.kind !== "tuple");
  const others = without(distinct, argument.type);
  return isNever(others) ? result : cx.refine(result, without(result.type, others));
}

function guardFacts(cx: Elaborator, version: Version, args: readonly Typed[]): Facts {
  const known = version.witnesses.map((slots) =>
    args.map((arg, index): [Typed, Type] => [arg, intersect(arg.type, slots[index].read(cx.state))]),
  );
  return (truthy) => known[+truthy];
}

/** The array for a rest parameter belongs to the callee's version, so all of its callers share one class. */
function packRest(cx: Elaborator, version: Version, rest: Arguments): Typed {
  if (!Array.isArray(rest)) return rest;
  const cls =
    version.sites.get("rest")?.canonical ?? cx.bookkeeper.newArrayClass(tupleLength(rest.length), version.depth + 1);
  version.sites.set("rest", cls);
  cls.watch(cx.state);
  return arrayOf(cx, cls, rest);
}
