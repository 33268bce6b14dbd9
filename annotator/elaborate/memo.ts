// Calls a function at build time for every combination of its arguments, and leaves only the choice to run time.

import type { Computed } from "../policy.ts";
import type { Typed } from "../steps.ts";
import { withoutSpecials } from "../types/parts.ts";
import { classesOf, constantOf, onlyObject, Special, specialType } from "../types/type.ts";
import { strictEquals } from "./comparisons.ts";
import type { Elaborator } from "./elaborator.ts";
import { describeThrown, viewerIn } from "./policy-call.ts";
import { invoke } from "./properties.ts";

const MAX_COMBINATIONS = 4096;
/** Up to this many results are chosen by comparisons, and more are looked up in frozen maps. */
const MAX_COMPARED = 8;

/** Every value that the operand can have. Undefined if they cannot be listed. */
function valuesOf(cx: Elaborator, { type }: Typed): unknown[] | undefined {
  const { number, strings = [] } = type;
  const values = Object.values(Special).flatMap((bit) =>
    type.specials & bit ? [constantOf(specialType(bit))?.value] : [],
  );
  if (strings === "any" || type.specials & Special.missingNaN) return undefined;
  if (number?.kind === "float") {
    if (number.constant === undefined) return undefined;
    values.push(number.constant);
  } else if (number) {
    if (number.high - number.low >= MAX_COMBINATIONS) return undefined;
    for (let value = number.low; value <= number.high; value++) values.push(value);
  }
  const only = onlyObject(type);
  const classes = only ? [] : classesOf(type);
  for (const cls of classes) cls.watch(cx.state);
  if (classes.some((cls) => cls.definite)) return undefined;
  const { specialization } = cx.annotator.options;
  const objects = only ? [only] : classes.flatMap((cls) => specialization.listFrozen(cls, cx.state));
  return [...new Set([...values, ...strings, ...objects.map((object) => cx.library.hostOf(object) ?? object)])];
}

/** `operands` are `this` and the arguments. */
export function lookUpComputed(cx: Elaborator, name: string, compute: Computed["compute"], operands: Typed[]): Typed {
  const { specialization } = cx.annotator.options;
  const domains = operands.map((operand, index) => {
    const values = valuesOf(cx, operand);
    if (values) return values;
    const which = index === 0 ? "`this`" : `argument ${index - 1}`;
    return cx.refuse(
      "bad-specialization",
      `\`${name}\` runs at build time, but the values of its ${which} cannot be listed: its type is ${viewerIn(cx).view(operand.type)}`,
      "Pass constants, booleans, small ranges of integers, or objects and classes that exist at build time.",
    );
  });
  const count = domains.reduce((product, values) => product * values.length, 1);
  if (count > MAX_COMBINATIONS) {
    const message = `\`${name}\` would run at build time for more than ${MAX_COMBINATIONS} combinations of arguments`;
    cx.refuse("bad-specialization", message);
  }

  const resultFor = ([receiver, ...args]: readonly unknown[]): unknown => {
    const result = specialization.once([compute, receiver, ...args], () => Reflect.apply(compute, receiver, args));
    if ("value" in result) return result.value;
    const shown = args.map((arg) => (arg instanceof Error ? arg.name : describeThrown(arg))).join(", ");
    return cx.refuse(
      "build-time-exception",
      `\`${name}(${shown})\` threw at build time: ${describeThrown(result.thrown)}`,
    );
  };

  const compare = (chosen: readonly unknown[], from = 0): Typed => {
    if (chosen.length === operands.length) return cx.constant(resultFor(chosen));
    const values = domains[chosen.length];
    // NaN equals nothing, so it has to be the last.
    const [value, ...others] = values.toSorted((a, b) => +Object.is(a, NaN) - +Object.is(b, NaN)).slice(from);
    const take = (): Typed => compare([...chosen, value]);
    if (others.length === 0) return take();
    return cx.when(strictEquals(cx, operands[chosen.length], cx.constant(value)), take, () =>
      compare(chosen, from + 1),
    );
  };
  if (count <= MAX_COMPARED) return compare([]);

  const tabulate = (chosen: readonly unknown[]): unknown => {
    if (chosen.length === operands.length) return resultFor(chosen);
    const entries = domains[chosen.length].map((value): [unknown, unknown] => [value, tabulate([...chosen, value])]);
    return entries.length === 1 ? entries[0][1] : new Map(entries);
  };
  const fresh = tabulate([]);
  // The same table each time, or each analysis of this block would add a class.
  const table = specialization.once(
    [domains.length, compute, ...domains.flatMap((values) => [values.length, ...values])],
    () => fresh,
  );
  return operands
    .filter((_, index) => domains[index].length > 1)
    .reduce(
      (map, operand) => {
        const found = invoke(cx, map, "get", operand);
        return cx.refine(found, withoutSpecials(found.type, Special.missing));
      },
      cx.constant("value" in table ? table.value : fresh),
    );
}
