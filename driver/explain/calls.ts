// Who calls whom, and a guess from that at how often each version runs.

import type { Node } from "typescript";
import { allSteps } from "../../annotator/steps.ts";
import type { Version } from "../../annotator/versions.ts";
import { reversePostorder } from "../../flow/traversal.ts";
import ts from "../../flow/typescript.cjs";

export interface Call {
  readonly callee: Version;
  readonly node: Node;
}

export function callsIn(version: Version): Call[] {
  return version
    .liveStates()
    .flatMap(({ outcome }) => [...allSteps(outcome?.steps ?? [])])
    .flatMap((step) => (step.kind === "call" ? { callee: step.version, node: step.node } : []));
}

/** How many loops of its own function run this node repeatedly. */
export function loopsAround(node: Node): number {
  let count = 0;
  for (let inner = node; inner.parent && !ts.isFunctionLike(inner.parent); inner = inner.parent) {
    const { parent } = inner;
    if (!ts.isIterationStatement(parent, false)) continue;
    const isIterated = (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) && parent.expression === inner;
    if (!isIterated && !(ts.isForStatement(parent) && parent.initializer === inner)) count++;
  }
  return count;
}

export interface Reach {
  /** The most loops that are under way when the version is called. Recursion counts as one. */
  readonly loops: number;
  /** For a version of the library: a call in the user's code that leads to it. */
  readonly userCall?: Node;
}

export function findReach(entry: Version): Map<Version, Reach> {
  const calls = new Map<Version, Call[]>();
  const order = reversePostorder(entry, (version) => {
    const found = callsIn(version);
    calls.set(version, found);
    return found.map(({ callee }) => callee);
  });
  const positions = new Map(order.map((version, index) => [version, index]));
  const goesBack = (caller: Version, callee: Version): boolean =>
    (positions.get(callee) ?? 0) <= (positions.get(caller) ?? 0);
  const recursive = new Set<Version>();
  for (const [caller, made] of calls)
    for (const { callee } of made) if (goesBack(caller, callee)) recursive.add(callee);

  const reach = new Map<Version, Reach>([[entry, { loops: 0 }]]);
  for (const caller of order) {
    const { loops = 0, userCall } = reach.get(caller) ?? {};
    for (const { callee, node } of calls.get(caller) ?? []) {
      if (goesBack(caller, callee)) continue;
      const known = reach.get(callee);
      reach.set(callee, {
        loops: Math.max(known?.loops ?? 0, loops + loopsAround(node) + +recursive.has(callee)),
        userCall: known?.userCall ?? (caller.isRuntime ? userCall : node),
      });
    }
  }
  return reach;
}
