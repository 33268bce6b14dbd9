// A sum of two unbounded integers is normally a float: Fibonacci numbers must be free to pass 2^62. But a
// sum that reaches an index, like `base + slot`, is worth keeping in a machine word. This finds those sums by
// walking backwards from every bounds test, through variables, fields, calls and other sums.

import type { Node } from "typescript";
import { allSteps, baseOf } from "./steps.ts";
import { flowsOf, type Place } from "./value-flow.ts";
import type { Version } from "./versions.ts";

export function findIndexSums(versions: readonly Version[]): Set<Node> {
  const sources = new Map<Place, Place[]>();
  const sums = new Map<Place, Node>();
  const wanted = new Set<Place>();
  const flows = (from: Place, to: Place): void => {
    const known = sources.get(to) ?? [];
    known.push("causes" in from ? from : baseOf(from));
    sources.set(to, known);
  };

  for (const { from, to } of flowsOf(versions)) flows(from, to);
  for (const { outcome } of versions.flatMap((version) => version.liveStates())) {
    for (const step of allSteps(outcome?.steps ?? [])) {
      if (step.kind !== "primitive") continue;
      if (step.name === "inBounds") wanted.add(baseOf(step.args[0]));
      if (step.name !== "+" && step.name !== "-") continue;
      sums.set(step.result, step.node);
      for (const arg of step.args) flows(arg, step.result);
    }
  }
  for (const place of wanted) for (const source of sources.get(place) ?? []) wanted.add(source);
  return new Set([...sums].filter(([sum]) => wanted.has(sum)).map(([, node]) => node));
}
