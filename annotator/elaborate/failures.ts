// Exceptions that the language throws, and the fatal stops of the checked assumptions.

import { basename } from "node:path";
import { BUILD_TIME_HINT, lineAndColumn } from "../../flow/diagnostics.ts";
import { spanOf } from "../../flow/syntax.ts";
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

/** Where the current operation is. Only the file's name, so that output does not depend on where it was built. */
export function position(cx: Elaborator): Typed {
  if (cx.state.version.isRuntime) return cx.constant("the run-time library");
  const span = spanOf(cx.node);
  const { line, column } = lineAndColumn(span);
  return cx.constant(`${basename(span.file.fileName)}:${line}:${column}`);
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
