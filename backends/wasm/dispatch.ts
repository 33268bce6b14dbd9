// The jump of a switch: a table where the cases are dense, a binary search down to tables where they are not.

import type binaryen from "binaryen";
import type { Expression } from "./ops.ts";

export interface Case {
  readonly value: number;
  readonly label: string;
}

/** Up to this many cases are compared one by one. */
const FEW_CASES = 3;
const MAX_SLOTS_PER_CASE = 8;
/** V8 refuses a longer table. */
const MAX_TABLE_SIZE = 65_520;

/** Code that breaks to the label of the matching case, or else to `otherwise`. */
export function dispatch(
  module: binaryen.Module,
  readValue: () => Expression,
  cases: readonly Case[],
  otherwise: string,
): Expression[] {
  const { i32 } = module;

  function search(sorted: readonly Case[]): Expression[] {
    if (sorted.length <= FEW_CASES) {
      const tests = sorted.map(({ value, label }) => module.br_if(label, i32.eq(readValue(), i32.const(value))));
      return [...tests, module.br(otherwise)];
    }
    const lowest = sorted[0].value;
    const span = sorted[sorted.length - 1].value - lowest + 1;
    if (span <= Math.min(sorted.length * MAX_SLOTS_PER_CASE, MAX_TABLE_SIZE)) {
      const table = new Array<string>(span).fill(otherwise);
      for (const { value, label } of sorted) table[value - lowest] = label;
      return [module.switch(table, otherwise, i32.sub(readValue(), i32.const(lowest)))];
    }
    // Cutting at a wide gap keeps a dense run whole. Each cut halves the span or the count, which bounds the depth.
    const afterGap = sorted.findIndex(({ value }, index) => index > 0 && value - sorted[index - 1].value > span / 2);
    const cut = afterGap > 0 ? afterGap : sorted.length >> 1;
    const isBelow = i32.lt_s(readValue(), i32.const(sorted[cut].value));
    return [module.if(isBelow, module.block(null, search(sorted.slice(0, cut)))), ...search(sorted.slice(cut))];
  }

  return search(cases.toSorted((a, b) => a.value - b.value));
}
