// A sum of two unbounded integers is normally a float: Fibonacci numbers must be free to pass 2^62. But a
// sum that reaches an index, like `base + slot`, is worth keeping in a machine word. A float cannot narrow back to
// an integer, so each such sum starts as an integer. Once the types have settled, a walk backwards from every bounds
// test, through variables, fields, calls and other sums, finds those that may stay so, and the others become floats.

import type { Node } from "typescript";
import type { Reader } from "./slots.ts";
import { allSteps, baseOf } from "./steps.ts";
import { flowsOf, type Place } from "./value-flow.ts";
import type { Version } from "./versions.ts";

export class UnboundedSums {
  private readonly verdicts = new Map<Node, boolean>();
  private readonly undecided = new Map<Node, Set<Reader>>();

  staysInteger(sum: Node, reader: Reader): boolean {
    const verdict = this.verdicts.get(sum);
    if (verdict === undefined) this.undecided.set(sum, (this.undecided.get(sum) ?? new Set<Reader>()).add(reader));
    return verdict ?? true;
  }

  /** Whether any sum has now become a float, so that inference must go on. */
  decide(versions: readonly Version[]): boolean {
    if (this.undecided.size === 0) return false;
    const wanted = findIndexSums(versions);
    let changed = false;
    for (const [sum, readers] of this.undecided) {
      this.verdicts.set(sum, wanted.has(sum));
      if (wanted.has(sum)) continue;
      for (const reader of readers) reader.reflow();
      changed = true;
    }
    this.undecided.clear();
    return changed;
  }
}

function findIndexSums(versions: readonly Version[]): Set<Node> {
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
