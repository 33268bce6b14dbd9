// Calls of functions whose bodies are not translated, because a mark or the policy says so.

import type { Code } from "../../flow/graph.ts";
import { marksOf } from "../../runtime/marks.ts";
import type { Computed } from "../policy.ts";
import type { Typed } from "../steps.ts";
import { TypeView } from "../view/type.ts";
import { type Arguments, callValue, usesThis } from "./calls.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { lookUpComputed } from "./memo.ts";
import { displayName, PolicyCall } from "./policy-call.ts";
import { anyValueOf } from "./values-of-type.ts";

export function refuseIfBuildTimeOnly(cx: Elaborator, fn: object): void {
  if (!marksOf(fn).buildTimeOnly) return;
  const message = `\`${displayName(cx.annotator.graphs.codeOf(fn), fn)}\` is marked as only for build time`;
  cx.refuse("outside-subset", message, "Call it from a module's top level, or under `if (!isTranslated())`.");
}

/** Undefined if the call is an ordinary one. */
export function applyOverride(
  cx: Elaborator,
  fn: object,
  code: Code | undefined,
  given: Typed,
  args: Arguments,
): Typed | undefined {
  const { override: mark, translatedAs } = marksOf(fn);
  if (translatedAs) return callValue(cx, cx.constant(translatedAs), NOTHING, args);
  if (!mark) return undefined;
  const { policy, onlyTypes } = cx.annotator.options.specialization;
  const receiver = code && usesThis(code) ? given : NOTHING;
  const argTypes = Array.isArray(args) ? args.map(({ type }) => type) : [];
  const call = new PolicyCall(cx, fn, code, receiver.type, argTypes, mark.parameters);
  const what = `override \`${mark.name}\``;
  const result = call.ask(what, call.lookUp(policy.overrides, "override", mark.name));
  if (result === undefined) return undefined;

  if (result instanceof TypeView) {
    if (result.isConstant) return cx.constant(result.constant);
    if (onlyTypes) return anyValueOf(cx, result);
    const message = `the ${what} gives \`${call.name}\` the type ${result}, but no code that could compute it`;
    cx.refuse("bad-specialization", message, "To run the program, it must give a constant or { compute }.");
  }
  const compute = (result as Partial<Computed> | null)?.compute;
  if (typeof compute !== "function") {
    cx.refuse("bad-specialization", `the policy's ${what} must give a type, { compute } or undefined`);
  }
  if (!Array.isArray(args)) cx.refuse("bad-specialization", `\`${call.name}\` needs a fixed number of arguments`);
  return lookUpComputed(cx, call.name, compute, [receiver, ...args]);
}
