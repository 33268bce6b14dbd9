// Once the fixpoint is reached: every way in which a value is passed on unchanged, as the edges of a graph.

import type { Node } from "typescript";
import { ITEM } from "./classes.ts";
import type { Slot } from "./slots.ts";
import { allSteps, type Step, type Typed } from "./steps.ts";
import { classesOf, type Type } from "./types/type.ts";
import type { BlockState, Version } from "./versions.ts";

export type Place = Typed | Slot;

export interface Flow {
  /** As the user sees it, so perhaps a narrowed view of the place that defines the value. */
  readonly from: Place;
  readonly to: Place;
  readonly state: BlockState;
  /** Undefined between blocks, and for a `return`. */
  readonly step?: Step;
  /** For the result of one case of a split, the part of the type that the case handles. */
  readonly part?: Type;
}

export function* flowsOf(versions: readonly Version[]): Generator<Flow> {
  for (const version of versions) {
    for (const state of version.liveStates()) {
      const { outcome, inputs, successors } = state;
      if (!outcome) continue;
      for (const [index, to] of outcome.params.entries()) yield { from: inputs[index], to, state };
      for (const step of allSteps(outcome.steps)) {
        for (const [from, to, part] of flowsOfStep(step)) yield { from, to, state, step, part };
      }
      for (const { target, args } of successors) {
        for (const [index, from] of args.entries()) yield { from, to: target.inputs[index], state };
      }
      if (outcome.exit.kind === "return") yield { from: outcome.exit.value, to: version.returns, state };
    }
  }
}

export const nodeOf = ({ step, state }: Flow): Node =>
  step?.node ?? state.block.node ?? state.block.operations.at(-1)?.node ?? state.version.graph.code.node;

const itemsOf = (vector: Typed): Slot[] => classesOf(vector.type).flatMap((cls) => cls.fields.get(ITEM) ?? []);

function flowsOfStep(step: Step): [from: Place, to: Place, part?: Type][] {
  switch (step.kind) {
    case "call": {
      const { entry, returns } = step.version;
      return [...step.args.map((arg, index): [Place, Place] => [arg, entry.inputs[index]]), [returns, step.result]];
    }
    case "getField":
      return step.fields.map((field) => [field, step.result]);
    case "setField":
      return step.fields.map((field) => [step.value, field]);
    case "split":
      return step.cases.flatMap(({ result, part }) => (result ? [[result, step.result, part]] : []));
    case "primitive":
      if (step.name === "round" || step.name === "holeAsMissing") return [[step.args[0], step.result]];
      if (step.name === "vectorGet") return itemsOf(step.args[0]).map((items) => [items, step.result]);
      return step.name === "vectorSet" ? itemsOf(step.args[0]).map((items) => [step.args[2], items]) : [];
    default:
      return [];
  }
}
