// Lowers the annotator's steps.

import type { Case, Primitive, Step, Typed } from "../../annotator/steps.ts";
import { numbersIn, without } from "../../annotator/types/parts.ts";
import { isNever, type Type } from "../../annotator/types/type.ts";
import type { Version } from "../../annotator/versions.ts";
import { operationPosition } from "../../flow/positions.ts";
import type { Block, Value } from "../lowlevel/program.ts";
import { convert } from "../representations/conversions.ts";
import { type Held, representationOf, STORAGE } from "../representations/representation.ts";
import { loadTypeId, testPart, typeIdsOf } from "../representations/type-tests.ts";
import type { Lowering } from "./context.ts";
import { callImport, MACHINE_RULES } from "./machine.ts";
import { asBoolean, NUMBER_RULES, type Rule } from "./numbers.ts";
import { allocate, getField, setField, VECTOR_RULES } from "./objects.ts";

const RULES: Record<Primitive, Rule> = { ...NUMBER_RULES, ...VECTOR_RULES, ...MACHINE_RULES, callImport };

/** From this many cases on, a split jumps on the type id. */
const SWITCH_CASES = 4;

export function lowerSteps(cx: Lowering, steps: readonly Step[]): void {
  for (const step of steps) {
    cx.b.position &&= operationPosition(step.node);
    cx.define(step.result, lowerStep(cx, step));
  }
  const last = steps.at(-1);
  if (last && isNever(last.result.type) && last.kind === "call") cx.b.current.cold = true;
}

function lowerStep(cx: Lowering, step: Step): Held | undefined {
  switch (step.kind) {
    case "call":
      return call(cx, step.version, step.args);
    case "allocate":
      return allocate(cx, step.cls);
    case "getField":
      return getField(cx, step.object, step.fields);
    case "setField":
      return void setField(cx, step.object, step.fields, step.value);
    case "test":
      return asBoolean(testPart(cx.b, cx.program.layouts, heldOf(cx, step.value), step.value.type, step.part));
    case "split":
      return split(cx, step.value, step.cases, step.result.type);
    case "primitive":
      return RULES[step.name](cx, step.args, step.result.type);
    case "raise":
      return void cx.raise();
  }
}

/** For a value whose type has several parts, and so is no constant. */
function heldOf(cx: Lowering, value: Typed): Held {
  return cx.held(value) ?? { value: cx.as(value, "box"), as: "box" };
}

/** The values for slots of these types, leaving out the constant ones. */
export function valuesFor(cx: Lowering, slots: readonly { type: Type }[], args: readonly Typed[]): Value[] {
  return slots.flatMap(({ type }, index) => {
    const as = representationOf(type);
    return as ? [cx.as(args[index], as)] : [];
  });
}

function call(cx: Lowering, version: Version, args: readonly Typed[]): Held | undefined {
  const value = cx.b.call(cx.program.functionOf(version), valuesFor(cx, version.entry.inputs, args));
  if (isNever(version.returns.type)) cx.b.current.cold = true;
  cx.guard();
  const as = representationOf(version.returns.type);
  return value && as && { value, as };
}

function split(cx: Lowering, value: Typed, cases: readonly Case[], type: Type): Held | undefined {
  const { b } = cx;
  const blocks = dispatch(cx, value, cases);
  const returning = cases.filter(({ result }) => result);
  const as = representationOf(type);
  const end = b.newBlock(as && returning.length > 1 ? [STORAGE[as].low] : []);
  let held: Held | undefined = as && end.params[0] && { value: end.params[0], as };
  cases.forEach(({ steps, result }, index) => {
    b.current = blocks[index];
    if (!result) b.current.cold = true;
    lowerSteps(cx, steps);
    if (result && returning.length === 1) held = cx.held(result);
    if (result) b.jump(end, as && returning.length > 1 ? [cx.as(result, as)] : []);
  });
  b.current = end;
  return held;
}

/** Branches to a new block for each case. */
function dispatch(cx: Lowering, value: Typed, cases: readonly Case[]): Block[] {
  const { b } = cx;
  const { layouts } = cx.program;
  const held = heldOf(cx, value);
  const blocks = cases.map(() => b.newBlock());
  let remaining = value.type;
  const peel = (part: Type, target: Block): void => {
    const next = b.newBlock();
    b.branch(testPart(b, layouts, held, remaining, part), target, next);
    b.current = next;
    remaining = without(remaining, part);
  };

  if (cases.length >= SWITCH_CASES && value.type.classes.length > 0) {
    // A part of the type that no case takes cannot turn up.
    const numeric = cases.findIndex(({ part }) => part.number);
    if (numeric >= 0) peel(numbersIn(remaining), blocks[numeric]);
    else remaining = without(remaining, numbersIn(remaining));
    const entries = cases.flatMap(({ part }, index) =>
      typeIdsOf(layouts, part).map((id) => ({ value: id, link: { target: blocks[index], args: [] } })),
    );
    const typeId = loadTypeId(b, convert(b, held, remaining, "ref"));
    b.exit({ kind: "switch", value: typeId, cases: entries.slice(0, -1), otherwise: entries[entries.length - 1].link });
    return blocks;
  }
  // Failures are tested first, so that the last of the ordinary cases needs no test.
  const order = [...cases.keys()].sort((x, y) => +!!cases[x].result - +!!cases[y].result);
  const last = order.pop() ?? 0;
  for (const index of order) peel(cases[index].part, blocks[index]);
  b.jump(blocks[last]);
  return blocks;
}
