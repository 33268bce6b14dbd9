// Functions that compiled code can call, and whose meaning the compiler writes out at the call.

import type { Typed } from "../steps.ts";
import type { Elaborator } from "./elaborator.ts";

export type Elaboration = (cx: Elaborator, ...args: Typed[]) => Typed;

const ELABORATION = Symbol("elaboration");

/** Bound, so that no image looks for its source. */
export const compilerFunction = (elaboration: Elaboration): object =>
  Object.assign(elaboration.bind(undefined), { [ELABORATION]: elaboration });

export const elaborationOf = (fn: object | undefined): Elaboration | undefined =>
  (fn as { [ELABORATION]?: Elaboration } | undefined)?.[ELABORATION];
