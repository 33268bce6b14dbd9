// Notices asynchronous work that build-time code leaves behind. The image is taken before any microtask runs, so
// none of that work becomes part of the program.

import { inspect } from "node:util";
import { promiseHooks } from "node:v8";
import type { Diagnostic } from "../diagnostics.ts";
import { EFFECT_HINT } from "./effects.ts";
import { spanOfStack } from "./failures.ts";
import type { ModuleGraph } from "./modules.ts";

const isRejected = (promise: Promise<unknown>): boolean =>
  /^[^{]*\{\s+<rejected>/.test(inspect(promise, { depth: 0, customInspect: false }));

/** Runs `evaluate`, and gives a warning for the first `await`, `then` or rejection in it. */
export function watchingPromises(graph: ModuleGraph, evaluate: () => void): Diagnostic[] {
  const made: { promise: Promise<unknown>; waits: boolean; origin: Error }[] = [];
  const stop = promiseHooks.onInit((promise, parent) => {
    made.push({ promise, waits: parent !== undefined, origin: new Error() });
  });
  try {
    evaluate();
  } finally {
    stop();
    // A rejection must not end the compiler's own process.
    for (const { promise } of made) void Promise.prototype.then.call(promise, undefined, () => undefined);
  }
  const lost = made.find(({ promise, waits }) => waits || isRejected(promise));
  if (!lost) return [];
  const message = lost.waits
    ? "this code waits for a promise at build time, and what follows the wait is not part of the program"
    : "this promise is rejected at build time, which the program does not report";

  return [
    {
      severity: "warning",
      code: "build-time-effect",
      message,
      span: spanOfStack(lost.origin, graph),
      hint: EFFECT_HINT,
    },
  ];
}
