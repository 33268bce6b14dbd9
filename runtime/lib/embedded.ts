// How one function is entered by the toolchain's `annotate` and `interpret`, with no program around it.

import { drain } from "./io/output.ts";

export const callRoot = (call: () => unknown): unknown => call();

/** `observe` makes the compiler keep all that can be reached from the outcome. */
export function runEmbedded(call: () => unknown, observe: (outcome: object) => void): object {
  let outcome: object;
  try {
    outcome = { returned: call() };
  } catch (thrown) {
    outcome = { thrown };
  }
  drain();
  observe(outcome);
  return outcome;
}
