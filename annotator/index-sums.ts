// A sum of two unbounded integers is normally a float: Fibonacci numbers must be free to pass 2^62. But a
// sum that reaches an index, like `base + slot`, is worth keeping in a machine word. This finds those sums by
// walking backwards from every bounds test, through variables, fields, calls and other sums.

import type { Node } from "typescript";
import { ITEM } from "./classes.ts";
import type { Slot } from "./slots.ts";
import { allSteps, baseOf, type Step, type Typed } from "./steps.ts";
import { classesOf } from "./types/type.ts";
import type { Version } from "./versions.ts";

type Place = Typed | Slot;

export function findIndexSums(versions: readonly Version[]): Set<Node> {
  const sources = new Map<Place, Place[]>();
  const sums = new Map<Place, Node>();
  const wanted = new Set<Place>();
  const root = (place: Place): Place => ("causes" in place ? place : baseOf(place));
  const flows = (from: Place, to: Place): void => {
    const known = sources.get(to);
    if (known) known.push(root(from));
    else sources.set(to, [root(from)]);
  };
  const itemsOf = (vector: Typed): Slot[] => classesOf(vector.type).flatMap((cls) => cls.fields.get(ITEM) ?? []);

  const visit = (step: Step): void => {
    if (step.kind === "call") {
      step.args.forEach((arg, index) => flows(arg, step.version.entry.inputs[index]));
      flows(step.version.returns, step.result);
    }
    if (step.kind === "getField") for (const field of step.fields) flows(field, step.result);
    if (step.kind === "setField") for (const field of step.fields) flows(step.value, field);
    if (step.kind === "split") for (const { result } of step.cases) if (result) flows(result, step.result);
    if (step.kind !== "primitive") return;
    const { name, args, result } = step;
    if (name === "inBounds") wanted.add(baseOf(args[0]));
    if (name === "round" || name === "holeAsMissing") flows(args[0], result);
    if (name === "vectorGet") for (const items of itemsOf(args[0])) flows(items, result);
    if (name === "vectorSet") for (const items of itemsOf(args[0])) flows(args[2], items);
    if (name === "+" || name === "-") {
      sums.set(result, step.node);
      for (const arg of args) flows(arg, result);
    }
  };

  for (const version of versions) {
    for (const { outcome, inputs, successors } of version.liveStates()) {
      if (!outcome) continue;
      outcome.params.forEach((param, index) => flows(inputs[index], param));
      for (const step of allSteps(outcome.steps)) visit(step);
      for (const { target, args } of successors) args.forEach((arg, index) => flows(arg, target.inputs[index]));
      if (outcome.exit.kind === "return") flows(outcome.exit.value, version.returns);
    }
  }
  for (const place of wanted) for (const source of sources.get(place) ?? []) wanted.add(source);
  return new Set([...sums].filter(([sum]) => wanted.has(sum)).map(([, node]) => node));
}
