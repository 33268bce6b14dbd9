// V8's defaults suit a server. In a build, its optimizer would use as much processor time as our own code does.

import { setFlagsFromString } from "node:v8";

/** Later versions have a middle tier in place of this budget, and complain about flags that they do not know. */
const HAS_INTERRUPT_BUDGET = process.versions.v8.startsWith("11.3.");

export const ENGINE_FLAGS = ["--no-turbo-inlining", ...(HAS_INTERRUPT_BUDGET ? ["--interrupt-budget=250000"] : [])];

/** For the command line only: a process that calls the API is not ours to tune. */
export function tuneEngine(): void {
  for (const flag of ENGINE_FLAGS) setFlagsFromString(flag);
}
