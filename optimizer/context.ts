import type { LowFunction, LowProgram } from "../rtyper/lowlevel/program.ts";
import type { Effects } from "./analysis/effects.ts";

export interface Context {
  readonly program: LowProgram;
  readonly effects: Effects;
}

/** Rewrites one function in place, and says whether anything changed. */
export type FunctionPass = (fn: LowFunction, context: Context) => boolean;
