// The user's values that are floats or mixed unions: grouped by their origins, and ranked by a guess at their cost.

import type { Node } from "typescript";
import type { Annotation } from "../../annotator/index.ts";
import { baseOf, type Typed } from "../../annotator/steps.ts";
import { constantOf, NEVER, type Type, union } from "../../annotator/types/type.ts";
import { flowsOf } from "../../annotator/value-flow.ts";
import type { Version } from "../../annotator/versions.ts";
import { type Operation, Variable } from "../../flow/graph.ts";
import ts from "../../flow/typescript.cjs";
import { findReach, loopsAround } from "./calls.ts";
import { hasFloat, traceFloats } from "./floats.ts";
import { isMixed, traceMixtures } from "./mixtures.ts";
import { textOf } from "./names.ts";
import { groupBy, isSameOrigin, type Trail } from "./trace.ts";

/** A "float" began as integers, whereas a "fraction" has to be a float. */
export type Problem = "mixed" | "float" | "fraction";

/** One use of a value. */
export interface Use {
  readonly version: Version;
  /** The variable's name, or the expression. */
  readonly name: string;
  readonly node: Node;
  readonly problem: Problem;
  readonly trails: readonly Trail[];
  readonly type: Type;
  /** As an index, or in a bit operation, where it has to be converted. */
  readonly needsInteger: boolean;
  readonly loops: number;
  readonly callerLoops: number;
}

export interface Finding {
  /** The costliest use of each value, costliest first. The first one's trails explain the finding. */
  readonly uses: Use[];
  cost: number;
}

const COSTS: Readonly<Record<Problem, number>> = { mixed: 2, float: 2, fraction: 0.1 };
const CONVERSION_COST = 4;
/** Deeper nests are not taken to run more often. */
const MAX_LOOPS = 3;

export const isWorthFixing = ({ problem, needsInteger }: Use): boolean => problem !== "fraction" || needsInteger;

function costOf({ problem, needsInteger, loops, callerLoops }: Use): number {
  const runs = 8 ** Math.min(loops, MAX_LOOPS) * 3 ** Math.min(callerLoops, MAX_LOOPS);
  return runs * (COSTS[problem] + (needsInteger ? CONVERSION_COST : 0));
}

export function slownessOf(type: Type): "mixed" | "float" | undefined {
  return isMixed(type) ? "mixed" : hasFloat(type) && !constantOf(type) ? "float" : undefined;
}

function wantsInteger(operation: Operation, position: number): boolean {
  if (operation.op === "getElement" || operation.op === "setElement") return position === 1;
  return "operator" in operation && /^([&|^~]|<<|>>>?)$/.test(operation.operator);
}

/** `x | 0` is the very fix that we suggest, so what it converts needs no more attention. */
const isTruncation = ({ node }: Operation): boolean =>
  ts.isBinaryExpression(node) && /^(\||>>>?)$/.test(node.operatorToken.getText()) && node.right.getText() === "0";

/** The uses of slow values in the user's versions among these. */
export function findUses(annotation: Annotation, versions: readonly Version[]): Use[] {
  const reach = findReach(annotation.entry);
  const flows = [...flowsOf(annotation.versions)];
  const { fractions, accidents } = traceFloats(annotation.versions, flows, reach);
  const mixtures = traceMixtures(flows);
  const diagnose = (value: Typed): Pick<Use, "problem" | "trails"> => {
    const place = baseOf(value);
    if (isMixed(value.type))
      return { problem: "mixed", trails: mixtures.flatMap((kind) => kind.get(place)?.[0] ?? []) };
    const trails = fractions.get(place);
    return trails ? { problem: "fraction", trails } : { problem: "float", trails: accidents.get(place) ?? [] };
  };

  const uses: Use[] = [];
  for (const version of versions.filter(({ isRuntime }) => !isRuntime)) {
    const operations = version.graph.blocks.flatMap((block) => block.operations);
    const makers = new Map(operations.map(({ result, node }) => [result, node]));
    const truncated = new Set(operations.filter(isTruncation).map(({ args }) => args[0]));
    for (const { block, outcome } of version.liveStates()) {
      const isCold = outcome?.exit.kind === "unreachable";
      const note = (variable: Variable, operation: Operation, needsInteger: boolean): void => {
        const value = outcome?.values.get(variable);
        const maker = makers.get(variable.origin);
        if (!value || !slownessOf(value.type) || (truncated.has(variable) && !variable.origin.name)) return;
        const name = variable.origin.name ?? (maker && textOf(maker));
        if (name === undefined) return;
        const { node } = operation;
        const [loops, callerLoops] = isCold ? [0, 0] : [loopsAround(node), reach.get(version)?.loops ?? 0];
        const { type } = value;
        const converts = needsInteger && !type.strings && !isTruncation(operation);
        uses.push({ version, name, node, type, needsInteger: converts, loops, callerLoops, ...diagnose(value) });
      };
      for (const operation of block.operations) {
        note(operation.result, operation, false);
        operation.args.forEach((arg, position) => {
          if (arg instanceof Variable) note(arg, operation, wantsInteger(operation, position));
        });
      }
    }
  }
  return uses;
}

/** A value joins the costliest finding with which it shares an origin. */
export function rankFindings(uses: readonly Use[]): Finding[] {
  const values = [...groupBy(uses, ({ version }) => version.graph).values()]
    .flatMap((inFunction) => [...groupBy(inFunction, ({ problem, name }) => `${problem} ${name}`).values()])
    .map((same) => {
      const worst = same.reduce((a, b) => (costOf(b) > costOf(a) ? b : a));
      const type = same.reduce((all, use) => union(all, use.type), NEVER);
      return { use: { ...worst, type }, cost: same.reduce((sum, use) => sum + costOf(use), 0) };
    })
    .sort((a, b) => b.cost - a.cost || a.use.name.length - b.use.name.length);

  const findings: Finding[] = [];
  const byOrigin = new Map<Node | undefined, Finding[]>();
  for (const { use, cost } of values) {
    const isAlike = ({ uses: [first] }: Finding): boolean =>
      first.problem === use.problem &&
      first.trails.some((a) => use.trails.some((b) => isSameOrigin(a.origin, b.origin)));
    let finding = use.trails.flatMap(({ origin }) => byOrigin.get(origin.node) ?? []).find(isAlike);
    if (!finding) {
      findings.push((finding = { uses: [], cost: 0 }));
      for (const { origin } of use.trails) byOrigin.set(origin.node, [...(byOrigin.get(origin.node) ?? []), finding]);
    }
    finding.uses.push(use);
    finding.cost += cost;
  }
  return findings.sort((a, b) => b.cost - a.cost);
}
