// What passes between `rts build --watch` and the process of one build.

import type { Observation } from "../../flow/loader/inputs.ts";
import type { BuildFlags } from "../cli/commands.ts";
import type { Stage } from "../options.ts";

/** The builder's one argument, as JSON. */
export interface Job {
  readonly entry: string;
  readonly flags: BuildFlags;
}

/** The builder starts when it gets a byte on this descriptor, and writes each report there as a line of JSON. */
export const CHANNEL = 3;

export type Report = { readonly observation: Observation } | { readonly stage: Stage };
