// Finds out where a quality of a value, such as being a float, comes from.
//
// Asking that of each value separately would take quadratic time. So origins spread forwards instead, breadth
// first and all at once, and each place keeps the nearest few, each with the way by which it came.

import type { Node } from "typescript";
import { Field } from "../../annotator/classes.ts";
import { Slot } from "../../annotator/slots.ts";
import { baseOf } from "../../annotator/steps.ts";
import { constantOf } from "../../annotator/types/type.ts";
import { type Flow, nodeOf, type Place } from "../../annotator/value-flow.ts";
import { FIRST_ARGUMENT } from "../../flow/graph.ts";
import { isAssignmentOperator, isErased, walk } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import { declaredParameters, describeField, nameOfVersion, parametersOf } from "./names.ts";
import type { Reason } from "./wording.ts";

export interface Origin {
  readonly reason: Reason;
  /** In the user's code. Undefined for data from build time, and while the value has not left the library. */
  readonly node?: Node;
  /** What the wording of the reason quotes: operand types, a constant or a name. */
  readonly detail?: string;
}

/** An origin, and the last flow on the way from it to some place. */
export interface Trail {
  readonly origin: Origin;
  readonly flow?: Flow;
  readonly before?: Trail;
}

export type Trails = ReadonlyMap<Place, readonly Trail[]>;
export type Seed = readonly [place: Place, trail: Trail];

const ORIGINS_PER_PLACE = 3;

export const definerOf = (place: Place): Place => (place instanceof Slot ? place : baseOf(place));
export const isUsers = ({ state }: Flow): boolean => !state.version.isRuntime;

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const isSameOrigin = (a: Origin, b: Origin): boolean =>
  a.node === b.node && a.reason === b.reason && (a.node !== undefined || a.detail === b.detail);

/** `carry` may give the origin another form as it passes along a flow. */
export function spread(
  seeds: readonly Seed[],
  flows: readonly Flow[],
  carry: (origin: Origin, flow: Flow) => Origin = (origin) => origin,
): Trails {
  const outgoing = groupBy(flows, ({ from }) => definerOf(from));
  const trails = new Map<Place, Trail[]>();
  const queue: Seed[] = [];
  const arrive = (place: Place, trail: Trail): void => {
    const known = trails.get(place) ?? [];
    if (known.length >= ORIGINS_PER_PLACE || known.some(({ origin }) => isSameOrigin(origin, trail.origin))) return;
    trails.set(place, [...known, trail]);
    queue.push([place, trail]);
  };
  for (const [place, trail] of seeds) arrive(place, trail);
  for (const [place, before] of queue) {
    for (const flow of outgoing.get(place) ?? []) arrive(flow.to, { origin: carry(before.origin, flow), flow, before });
  }
  return trails;
}

/** The fields, parameters and results that a value passed through, in that order. */
export function stationsOn(trail: Trail): string[] {
  const stations: string[] = [];
  for (let at: Trail | undefined = trail; at?.flow && at.origin === trail.origin; at = at.before) {
    const station = stationOf(at.flow);
    if (station) stations.push(station);
  }
  return [...new Set(stations.reverse())];
}

function stationOf(flow: Flow): string | undefined {
  const { to, step, state } = flow;
  if (to instanceof Field) return isUsers(flow) || to.owner.kind === "vector" ? describeField(to) : undefined;
  if (to === state.version.returns)
    return isUsers(flow) ? `the result of \`${nameOfVersion(state.version)}\`` : undefined;
  if (step?.kind !== "call" || step.version.isRuntime || !(to instanceof Slot)) return undefined;
  const parameter = parametersOf(step.version)[step.version.entry.inputs.indexOf(to) - FIRST_ARGUMENT];
  return parameter && `the parameter \`${parameter.name}\` of \`${nameOfVersion(step.version)}\``;
}

/** The best source for what a flow carries. Flows between blocks have none of their own, nor have constants. */
export function sourceOf(flow: Flow, incoming: ReadonlyMap<Place, readonly Flow[]>): Node {
  const constant = constantOf(flow.from.type);
  if (flow.step || flow.to === flow.state.version.returns) {
    const node = nodeOf(flow);
    const { parent } = node;
    const isTarget =
      parent &&
      ts.isBinaryExpression(parent) &&
      parent.left === node &&
      isAssignmentOperator(parent.operatorToken.kind);
    const whole = isTarget ? parent : node;
    return (constant && findLiteral(whole, constant.value)) ?? whole;
  }
  const { version } = flow.state;
  if (constant) return findLiteral(version.graph.code.node, constant.value, variableFedBy(flow)) ?? nodeOf(flow);
  const seen = new Set<Flow>();
  for (let at: Flow | undefined = flow; at && !seen.has(at); at = incoming.get(definerOf(at.from))?.[0]) {
    seen.add(at);
    const { from, state } = at;
    const parameter = declaredParameters(version)[version.entry.inputs.indexOf(from as Slot) - FIRST_ARGUMENT];
    const maker = state.outcome?.steps.find(({ result }) => result === definerOf(from));
    if (parameter || maker) return maker?.node ?? parameter.name;
  }
  return nodeOf(flow);
}

function variableFedBy({ state, to }: Flow): string | undefined {
  const target = state.successors.find((link) => link.target.inputs.includes(to as Slot))?.target;
  return target?.block.params[target.inputs.indexOf(to as Slot)].origin.name;
}

/** Where the value is written out below `root`, by preference as what `variable` is given. */
function findLiteral(root: Node, value: unknown, variable?: string): Node | undefined {
  const isVariable = (node: Node): boolean => ts.isIdentifier(node) && node.text === variable;
  const literals: Node[] = [];
  const assigned: Node[] = [];
  walk(root, (node) => {
    if (isErased(node)) return false;
    const isBare = ts.isVariableDeclaration(node) && !node.initializer && isVariable(node.name);
    if (isBare && value === undefined) assigned.push(node);
    if (!spells(node, value)) return true;
    const { parent } = node;
    const target = ts.isVariableDeclaration(parent) ? parent.name : ts.isBinaryExpression(parent) && parent.left;
    (target && isVariable(target) ? assigned : literals).push(node);
    return false;
  });
  return assigned[0] ?? literals[0];
}

function spells(node: Node, value: unknown): boolean {
  if (ts.isPrefixUnaryExpression(node)) {
    return node.operator === ts.SyntaxKind.MinusToken && typeof value === "number" && spells(node.operand, -value);
  }
  if (typeof value === "string") return ts.isStringLiteralLike(node) && node.text === value;
  if (ts.isNumericLiteral(node)) return Object.is(Number(node.text), value);
  return (ts.isIdentifier(node) ? node.text : ts.tokenToString(node.kind)) === String(value);
}
