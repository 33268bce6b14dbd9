// The annotator's output for one block. While it infers types, it also spells out what each JavaScript
// operation does for those types, as a few simple steps. So the language's semantics are written once, here
// in the annotator, and the rtyper only has to choose representations.

import type { Node } from "typescript";
import type { ClassDef, Field } from "./classes.ts";
import type { MachineIntrinsic } from "./elaborate/machine-intrinsics.ts";
import type { Type } from "./types/type.ts";
import type { BlockState, Version } from "./versions.ts";

/** What must be true of other values, once a value is known to be truthy or falsy. */
export type Facts = (truthy: boolean) => [Typed, Type][];

/** A value with its type. If that type is a constant, nothing needs to define the value. */
export interface Typed {
  readonly type: Type;
  /** Set if this is another value, seen with a narrower type. */
  readonly base?: Typed;
  readonly facts?: Facts;
  /** Set on the result of `/`: its operands. */
  readonly division?: readonly Typed[];
}

export const baseOf = (value: Typed): Typed => value.base ?? value;

/** Operands are numbers, unless noted. The result's type says whether the operation is on integers. */
export type Primitive =
  | "+"
  | "-"
  | "*"
  | "/"
  /** These take integers only. */
  | "%"
  | "quotient"
  /** The divisor is positive. */
  | "floorQuotient"
  | "&"
  | "|"
  | "^"
  | "<<"
  | ">>"
  | ">>>"
  /** A wide sum, and its place in the source. */
  | "round"
  | "negate"
  | "abs"
  | "truncate"
  | "<"
  | "<="
  /** One operand may be of any type. */
  | "numberEquals"
  | "isNonZero"
  | "inBounds"
  /** On a boolean. */
  | "not"
  /** Compares by address two values of which at most one can be a number. */
  | "same"
  /** On any value. */
  | "holeAsMissing"
  /** A constant that describes the function, and then its operands. */
  | "callImport"
  | "newVector"
  | "vectorGet"
  | "vectorSet"
  | "vectorCopy"
  | "vectorForget"
  | MachineIntrinsic;

export interface Case {
  readonly part: Type;
  readonly steps: readonly Step[];
  /** Undefined if the case does not return. */
  readonly result: Typed | undefined;
}

/** A step whose result has no values does not return, and is the last in its list. */
export type Step = { readonly result: Typed; readonly node: Node } & (
  | { readonly kind: "call"; readonly version: Version; readonly args: readonly Typed[] }
  | { readonly kind: "allocate"; readonly cls: ClassDef }
  /** `fields` has one entry for each class that the object may have. */
  | { readonly kind: "getField"; readonly object: Typed; readonly fields: readonly Field[] }
  | { readonly kind: "setField"; readonly object: Typed; readonly fields: readonly Field[]; readonly value: Typed }
  /** Whether the value is in this part of its type. */
  | { readonly kind: "test"; readonly value: Typed; readonly part: Type }
  /** Runs the case whose part holds the value. The parts cover its type. */
  | { readonly kind: "split"; readonly value: Typed; readonly cases: readonly Case[] }
  | { readonly kind: "primitive"; readonly name: Primitive; readonly args: readonly Typed[] }
  | { readonly kind: "raise" }
);

export interface TypedLink {
  readonly target: BlockState;
  readonly args: readonly Typed[];
}

export type TypedExit =
  | { readonly kind: "jump"; readonly link: TypedLink }
  /** On a boolean. */
  | { readonly kind: "branch"; readonly condition: Typed; readonly then: TypedLink; readonly otherwise: TypedLink }
  | { readonly kind: "return"; readonly value: Typed }
  | { readonly kind: "unreachable" };

/** The steps in order, those inside splits included. */
export function* allSteps(steps: readonly Step[]): Generator<Step> {
  for (const step of steps) {
    yield step;
    if (step.kind === "split") for (const { steps: inner } of step.cases) yield* allSteps(inner);
  }
}
