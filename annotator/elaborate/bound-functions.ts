// Functions that `bind` made at build time. A call of one is a call of its target.

import { type BoundFacts, inspectBound } from "../../flow/live/inspector.ts";
import type { Typed } from "../steps.ts";
import { type Arguments, argumentsFrom } from "./calls.ts";
import type { Elaborator } from "./elaborator.ts";
import { newArray } from "./literals.ts";

export interface BoundCall {
  readonly target: Typed;
  readonly receiver: Typed;
  readonly args: Arguments;
}

/** Undefined if the function is not a bound one. */
export function unbind(cx: Elaborator, fn: object | undefined, args: Arguments): BoundCall | undefined {
  const known = fn && cx.annotator.options.specialization.once([inspectBound, fn], () => inspectBound(fn));
  const bound = known && "value" in known ? (known.value as BoundFacts | undefined) : undefined;
  if (!bound) return undefined;
  const first = bound.args.map((value) => cx.constant(value));
  const all = Array.isArray(args)
    ? [...first, ...args]
    : argumentsFrom(cx, [newArray(cx, [...first, args], [...first.map(() => false), true])], true);
  return { target: cx.constant(bound.target), receiver: cx.constant(bound.receiver), args: all };
}
