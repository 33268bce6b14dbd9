// Drops the parameters that are unused or the same constant at every call, and the results that no caller uses.

import { blocksOf, type LowFunction, type LowProgram, type Value, type Var } from "../rtyper/lowlevel/program.ts";
import { callsIn, externallyCalled } from "./analysis/call-graph.ts";
import { Effects } from "./analysis/effects.ts";
import { removeUnneeded } from "./dead-code.ts";
import { Replacements } from "./graph/edit.ts";
import { sameValue } from "./graph/values.ts";

export function trimSignatures(program: LowProgram): void {
  const external = externallyCalled(program);
  const open = new Set(program.functions.filter((fn) => !external.has(fn)));
  const effects = new Effects(program);
  // Callers first, so that a constant travels down a chain of calls.
  propagateConstants(effects.calls.components.toReversed(), open);
  removeUnneeded(program.functions, open, effects);
}

function propagateConstants(components: readonly LowFunction[][], open: ReadonlySet<LowFunction>): void {
  /** The constant that a parameter has received so far, or the parameter itself if that varies. */
  const received = new Map<Var, Value>();
  const recordCalls = (caller: LowFunction): void => {
    for (const { callee, args } of callsIn(caller)) {
      callee!.entry.params.forEach((param, index) => {
        const arg = args[index];
        const agrees = arg.kind === "const" && sameValue(received.get(param) ?? arg, arg);
        if (arg !== param) received.set(param, agrees ? arg : param);
      });
    }
  };
  for (const component of components) {
    const calledWithin = component.length > 1 || callsIn(component[0]).some((call) => call.callee === component[0]);
    if (calledWithin) component.forEach(recordCalls);
    for (const fn of component.filter((each) => open.has(each))) {
      const replacements = new Replacements();
      for (const param of fn.entry.params) {
        const value = received.get(param);
        if (value?.kind === "const") replacements.set(param, value);
      }
      replacements.applyTo(blocksOf(fn));
    }
    if (!calledWithin) component.forEach(recordCalls);
  }
}
