// Chooses a local of the target language for each variable.
//
// Past a threshold, locals are reused by linear scan: a variable holds its local from its first step to its last,
// or to the end of a loop that it is live around.

import type { LowType, Value, Var } from "../rtyper/lowlevel/program.ts";
import type { Step } from "./structure.ts";

export interface Locals {
  readonly indexes: ReadonlyMap<Var, number>;
  /** By index. The function's parameters come first. */
  readonly types: readonly LowType[];
}

interface Extent {
  readonly start: number;
  end: number;
}

export function assignLocals(params: readonly Var[], steps: readonly Step[], reuseThreshold: number): Locals {
  const indexes = new Map<Var, number>();
  const types: LowType[] = [];
  const free: Record<LowType, number[]> = { i32: [], wide: [], f64: [], ref: [], box: [] };
  const lifetimes = [...lifetimesOf(params, steps)];
  const byEnd = lifetimes.toSorted(([, a], [, b]) => a.end - b.end);
  let ended = 0;
  for (const [variable, { start }] of lifetimes) {
    for (; byEnd[ended][1].end < start; ended++) {
      const [dead] = byEnd[ended];
      free[dead.type].push(indexes.get(dead)!);
    }
    // The local that has been free the longest is the least likely to stop Binaryen from moving code.
    const reused = types.length < reuseThreshold ? undefined : free[variable.type].shift();
    indexes.set(variable, reused ?? types.push(variable.type) - 1);
  }
  return { indexes, types };
}

/** In order of start. */
function lifetimesOf(params: readonly Var[], steps: readonly Step[]): Map<Var, Extent> {
  const lifetimes = new Map<Var, Extent>();
  const loopsLiveAround = new Map<Extent, Extent>();
  const openLoops: Extent[] = [];
  const openKinds: Step["kind"][] = [];
  let time = 0;

  function touch(values: readonly (Value | undefined)[]): void {
    time++;
    for (const value of values) {
      if (value?.kind !== "var") continue;
      const lifetime = lifetimes.get(value) ?? { start: time, end: time };
      lifetimes.set(value, lifetime);
      lifetime.end = time;
      const outermost = openLoops.find((loop) => loop.start >= lifetime.start);
      if (outermost) loopsLiveAround.set(lifetime, outermost);
    }
  }

  touch(params);
  for (const step of steps) {
    switch (step.kind) {
      case "instructions":
        for (const { args, result } of step.instructions) touch([...args, result]);
        break;
      case "moves":
        for (const { source, target } of step.moves) touch([source, target]);
        break;
      case "if":
      case "switch":
        touch([step.kind === "if" ? step.condition : step.value]);
        openKinds.push(step.kind);
        break;
      case "loop":
      case "block":
        if (step.kind === "loop") openLoops.push({ start: time, end: time });
        openKinds.push(step.kind);
        break;
      case "end":
        if (openKinds.pop() === "loop") openLoops.pop()!.end = time;
        break;
      case "return":
        touch([step.value]);
        break;
    }
  }
  for (const [lifetime, loop] of loopsLiveAround) lifetime.end = Math.max(lifetime.end, loop.end);
  return lifetimes;
}
