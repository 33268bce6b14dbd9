// Why values are floats.
//
// Floats flow from place to place, and from the operands of arithmetic to its result. The origins are the parts
// of that graph into which no float flows: a constant, an operation on integers, or a cycle such as `h = h * 31`,
// which began on integers and, once it had overflowed them, fed itself.

import type { Node } from "typescript";
import { Field, ITEM } from "../../annotator/classes.ts";
import { Slot } from "../../annotator/slots.ts";
import { allSteps, baseOf, type Step, type Typed } from "../../annotator/steps.ts";
import { describeType } from "../../annotator/types/describe.ts";
import { isSmallStep } from "../../annotator/types/intervals.ts";
import { numbersIn, withoutSpecials } from "../../annotator/types/parts.ts";
import { ANY_MISSING, constantOf, isNever, type Type } from "../../annotator/types/type.ts";
import { type Flow, nodeOf, type Place } from "../../annotator/value-flow.ts";
import type { Version } from "../../annotator/versions.ts";
import { describeConstant } from "../../flow/print.ts";
import { reversePostorder } from "../../flow/traversal.ts";
import ts from "../../flow/typescript.cjs";
import type { Reach } from "./calls.ts";
import { describeField } from "./names.ts";
import { definerOf, groupBy, isUsers, type Origin, type Seed, sourceOf, spread, type Trails } from "./trace.ts";
import { isFraction, type Reason } from "./wording.ts";

export const hasFloat = ({ number }: Type): boolean => number?.kind === "float";

/** The primitives and library functions that can give an integer, and why they may not. */
const ARITHMETIC = new Map<string, Reason | undefined>([
  ["/", "division"],
  ["*", "product"],
  ["+", "sum"],
  ["-", "difference"],
  ["negate", "negation"],
  ["remainder", "remainder"],
  ["power", "power"],
  ...["abs", "floor", "ceil", "trunc", "round", "sign", "min", "max"].map((name) => [name, undefined] as const),
]);

/** A step that makes a number from numbers. */
interface Computation {
  readonly reason: Reason | undefined;
  readonly operands: readonly Typed[];
  readonly node: Node | undefined;
}

/** Beside a float, a missing operand is turned into NaN. That is no reason for the result to be a float. */
function convertsMissing(step: Step): step is Step & { kind: "split" } {
  if (step.kind !== "split" || !hasFloat(step.result.type)) return false;
  return step.cases.every(({ part, result }) =>
    part.number ? result && baseOf(result) === baseOf(step.value) : isNever(withoutSpecials(part, ANY_MISSING)),
  );
}

/** A library function of plain values counts as one step, or its callers would seem to pass floats to each other. */
function computationOf(step: Step, isRuntime: boolean): Computation | undefined {
  const node = isRuntime ? undefined : step.node;
  if (step.kind === "primitive" && ARITHMETIC.has(step.name)) {
    return { reason: isRuntime ? undefined : ARITHMETIC.get(step.name), operands: step.args, node };
  }
  if (step.kind !== "call" || isRuntime || !step.version.isRuntime) return undefined;
  if (step.args.slice(1).some(({ type }) => type.classes.length > 0)) return undefined;
  const callee = ts.isCallExpression(step.node) ? step.node.expression : undefined;
  const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name.text : step.version.graph.code.name;
  const operands = ARITHMETIC.has(name) ? step.args.filter(({ type }) => type.number) : [];
  return { reason: ARITHMETIC.get(name), operands, node };
}

export interface FloatOrigins {
  /** Where the program has fractions on purpose. */
  readonly fractions: Trails;
  /** Where integers turned into floats. */
  readonly accidents: Trails;
}

export function traceFloats(
  versions: readonly Version[],
  allFlows: readonly Flow[],
  reach: ReadonlyMap<Version, Reach>,
): FloatOrigins {
  const computations = new Map<Place, Computation>();
  const unconverted = new Map<Typed, Typed>();
  const flows: Flow[] = [];
  for (const state of versions.flatMap((version) => version.liveStates())) {
    for (const step of allSteps(state.outcome?.steps ?? [])) {
      if (convertsMissing(step)) unconverted.set(step.result, step.value);
      const computation = hasFloat(step.result.type) && computationOf(step, state.version.isRuntime);
      if (!computation) continue;
      const operands = computation.operands.map((operand) => unconverted.get(operand) ?? operand);
      computations.set(step.result, { ...computation, operands });
      for (const from of operands) if (hasFloat(from.type)) flows.push({ from, to: step.result, state, step });
    }
  }
  for (const flow of allFlows) {
    if (hasFloat(flow.from.type) && hasFloat(flow.to.type) && !computations.has(flow.to)) flows.push(flow);
  }

  const places = new Set([...computations.keys(), ...flows.map(({ from }) => definerOf(from))]);
  const outgoing = groupBy(flows, ({ from }) => definerOf(from));
  const incoming = groupBy(flows, ({ to }) => to);
  const seeds: Seed[] = [...places].flatMap((place) => {
    const isFrozen = place instanceof Field && place.causes.some(({ node, stored }) => !node && hasFloat(stored));
    return isFrozen ? [[place, { origin: { reason: "frozenFloat", detail: describeField(place) } }] as const] : [];
  });
  const frozen = new Set(seeds.map(([place]) => place));
  for (const component of unfedComponents(places, outgoing, incoming)) {
    if (component.some((place) => frozen.has(place))) continue;
    const [first] = component;
    const constant = !(first instanceof Slot) && constantOf(first.type);
    if (constant) {
      for (const flow of outgoing.get(first) ?? []) {
        seeds.push([flow.to, { origin: originOfConstant(constant.value as number, flow, incoming), flow }]);
      }
    } else {
      for (const [place, origin] of blame(component, computations)) seeds.push([place, { origin }]);
    }
  }

  // What the library makes is put down to the user's call that stores it, or else to the one that receives it.
  const carry = (origin: Origin, flow: Flow): Origin => {
    if (origin.reason === "frozenFloat" && !isUsers(flow) && computations.has(flow.to)) return { reason: "builtIn" };
    if (origin.node || origin.reason !== "builtIn") return origin;
    if (isUsers(flow)) return { ...origin, node: nodeOf(flow) };
    const isStored = flow.to instanceof Field && flow.to.name === ITEM;
    return isStored ? { ...origin, node: reach.get(flow.state.version)?.userCall } : origin;
  };
  const kinds = groupBy(seeds, ([, { origin }]) => isFraction(origin.reason));
  return {
    fractions: spread(kinds.get(true) ?? [], flows, carry),
    accidents: spread(kinds.get(false) ?? [], flows, carry),
  };
}

/** The strongly connected components that nothing flows into, found as in Kosaraju's algorithm. */
function unfedComponents(
  places: ReadonlySet<Place>,
  outgoing: ReadonlyMap<Place, readonly Flow[]>,
  incoming: ReadonlyMap<Place, readonly Flow[]>,
): Place[][] {
  const successors = (place: Place): Place[] => outgoing.get(place)?.map(({ to }) => to) ?? [];
  const order = reversePostorder<Place | null>(null, (place) => (place ? successors(place) : [...places]));
  const fed = new Set<Place>();
  const components: Place[][] = [];
  for (const start of order) {
    if (!start || fed.has(start)) continue;
    const component = new Set([start]);
    for (const place of component) for (const { from } of incoming.get(place) ?? []) component.add(definerOf(from));
    components.push([...component]);
    const pending = [start];
    for (const place of pending) {
      if (fed.has(place)) continue;
      fed.add(place);
      for (const next of successors(place)) pending.push(next);
    }
  }
  return components;
}

function originOfConstant(value: number, flow: Flow, incoming: ReadonlyMap<Place, readonly Flow[]>): Origin {
  if (!isUsers(flow)) return { reason: "builtIn" };
  // The annotator supplies this NaN itself, where it converts `undefined`.
  if (Number.isNaN(value) && flow.part?.specials) return { reason: "undefinedOperand", node: nodeOf(flow) };
  const reason = Number.isFinite(value) && !Number.isInteger(value) ? "fraction" : "unusualConstant";
  return { reason, node: sourceOf(flow, incoming), detail: describeConstant(value) };
}

/** In a cycle every operation has a float operand by now. The first of these that it has is the likely culprit. */
const SUSPECTS: readonly Reason[] = ["division", "power", "product", "negation", "remainder", "sum", "difference"];

function blame(component: readonly Place[], computations: ReadonlyMap<Place, Computation>): [Place, Origin][] {
  const isSafeSum = ({ reason, operands }: Computation): boolean =>
    (reason === "sum" || reason === "difference") &&
    operands.some(({ type: { number } }) => number?.kind === "int" && isSmallStep(number));
  const suspects = component.filter((place) => {
    const computation = computations.get(place);
    return computation && !isSafeSum(computation);
  });
  // In an exact build any sum can overflow.
  const byReason = groupBy(suspects.length > 0 ? suspects : component, (place) => computations.get(place)?.reason);
  const reason = SUSPECTS.find((suspect) => byReason.has(suspect));
  if (!reason) return [[component[0], { reason: "builtIn", node: computations.get(component[0])?.node }]];
  return (byReason.get(reason) ?? []).map((place) => {
    const { node, operands = [] } = computations.get(place) ?? {};
    const isMissing = component.length === 1 && operands.some(({ type }) => type.specials & ANY_MISSING);
    if (isMissing && reason !== "division" && reason !== "power") return [place, { reason: "undefinedOperand", node }];
    const types = operands.map(({ type }) => describeType(numbersIn(type)));
    return [place, { reason, node, detail: component.length > 1 ? undefined : types.join(" and ") }];
  });
}
