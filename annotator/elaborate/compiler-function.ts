import type { Typed } from "../steps.ts";
import type { Elaborator } from "./elaborator.ts";

/** A function that compiled code can call, whose meaning the compiler writes out at the call. */
export class CompilerFunction extends Function {
  constructor(readonly elaborate: (cx: Elaborator, argument: Typed) => Typed) {
    super();
  }
}
