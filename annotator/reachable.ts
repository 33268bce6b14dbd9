// Once the fixpoint is reached: which versions are still called, and what is wrong in them.

import type { Node } from "typescript";
import type { Diagnostic, Note } from "../flow/diagnostics.ts";
import { spanOf } from "../flow/syntax.ts";
import { allSteps } from "./steps.ts";
import type { Version } from "./versions.ts";

/** For each reachable version, the call on a shortest way to it. */
export type Callers = Map<Version, { caller: Version; node: Node } | undefined>;

const MAX_CHAIN = 5;

export function findReachable(roots: readonly Version[]): Callers {
  const callers: Callers = new Map(roots.map((root) => [root, undefined]));
  for (const caller of callers.keys()) {
    for (const { outcome } of caller.liveStates()) {
      for (const step of allSteps(outcome?.steps ?? [])) {
        if (step.kind === "call" && !callers.has(step.version)) callers.set(step.version, { caller, node: step.node });
      }
    }
  }
  return callers;
}

/** Says how the code was reached. A problem inside the runtime is reported at the program's call into it. */
function locate(problem: Diagnostic, version: Version, callers: Callers): Diagnostic {
  const notes: Note[] = [];
  let { span } = problem;
  let isOurs = version.isRuntime;
  let callee = version;
  for (let call = callers.get(callee); call && notes.length < MAX_CHAIN; call = callers.get(callee)) {
    if (!call.caller.isRuntime && isOurs) {
      span = spanOf(call.node);
      isOurs = false;
    } else if (!call.caller.isRuntime) {
      notes.push({ message: "reached through this call", span: spanOf(call.node) });
    }
    callee = call.caller;
  }
  return { ...problem, span, notes };
}

export function collectProblems(callers: Callers): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const version of callers.keys()) {
    for (const { outcome } of version.liveStates()) {
      for (const problem of outcome?.problems ?? []) {
        const located = locate(problem, version, callers);
        const key = `${located.span?.file.fileName}:${String(located.span?.start).padStart(9)}:${located.message}`;
        if (!found.has(key)) found.set(key, located);
      }
    }
  }
  return [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, problem]) => problem);
}
