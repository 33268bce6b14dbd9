// Exceptions that the language throws, and the fatal stops of the checked assumptions.

import { BUILD_TIME_HINT } from "../../flow/diagnostics.ts";
import { placeText, startOf } from "../../flow/positions.ts";
import { spanOf } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import type { Typed } from "../steps.ts";
import { callSupport } from "./calls.ts";
import type { Elaborator } from "./elaborator.ts";

export function throwError(cx: Elaborator, kind: "TypeError" | "ReferenceError", message: string): never {
  callSupport(cx, `throw${kind}`, cx.constant(message));
  return cx.deadEnd();
}

export function buildTimeOnly(cx: Elaborator, what: string): never {
  return cx.refuse("outside-subset", `${what} is only possible at build time`, BUILD_TIME_HINT);
}

/** In a type with other classes, a built-in may well never turn up, so a refusal of it is then a stop at run time. */
export const onBuiltInAmong = (cx: Elaborator, { type }: Typed, handle: () => Typed): Typed =>
  type.classes.length > 1 ? cx.guess(handle) : handle();

export const failOnBuiltInChange = (cx: Elaborator, object: Typed): Typed =>
  onBuiltInAmong(cx, object, () => buildTimeOnly(cx, "changing a built-in"));

/** Where the current operation is. */
export function position(cx: Elaborator): Typed {
  if (cx.caller) return cx.caller.place;
  if (cx.state.version.isRuntime) return cx.constant("the run-time library");
  return cx.constant(placeText(startOf(spanOf(cx.node))));
}

/** An exception that only passes through, as at the end of a `finally` block, keeps its place. */
export function recordThrow(cx: Elaborator): void {
  if (!ts.isThrowStatement(cx.node)) return;
  if (cx.state.version.callee.singleton === cx.library.support("throwFrom")) return;
  const place = cx.state.version.isRuntime ? cx.constant(undefined) : position(cx);
  cx.setField(cx.constant(cx.library.support("lastThrow")), "place", place);
}

/** Stops the program, naming the place. `stop` is a function of runtime/lib/assumptions.ts. */
export function stopHere(cx: Elaborator, stop: `stopOn${string}`): never {
  callSupport(cx, stop, position(cx));
  return cx.deadEnd();
}

/** What a refusal becomes when errors are deferred. */
export function stopInstead(cx: Elaborator, message: string): never {
  callSupport(cx, "stopOnRefusal", cx.constant(message), position(cx));
  return cx.deadEnd();
}
