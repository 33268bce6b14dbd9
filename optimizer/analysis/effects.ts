// What each function may do, callees included.
//
// Nearly every function has some path to a fatal stop or a thrown error, and those paths print and allocate.
// A caller that goes on normally is not affected by them, so `writes` and `collectsOnReturn` count only
// blocks from which the function can still return.

import { OPS } from "../../rtyper/lowlevel/ops.ts";
import { RAW_REGION } from "../../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, LowProgram } from "../../rtyper/lowlevel/program.ts";
import { ControlFlow } from "../graph/control-flow.ts";
import { caughtIn } from "../graph/edit.ts";
import { getOrAdd } from "../graph/values.ts";
import { CallGraph, isAllocationHook } from "./call-graph.ts";

/** One bit for each region. */
export type Regions = bigint;
export const ALL_REGIONS: Regions = -1n;
export const regionBit = (region: number): Regions => (region === RAW_REGION ? ALL_REGIONS : 1n << BigInt(region));

export interface Summary {
  returns: boolean;
  mayThrow: boolean;
  mayCollect: boolean;
  collectsOnReturn: boolean;
  /** Before returning normally. Before throwing, anything may have been written. */
  writes: Regions;
  /** It certainly returns, and leaves no trace but its result. */
  removable: boolean;
}

const HARMLESS: Readonly<Summary> = {
  returns: true,
  mayThrow: false,
  mayCollect: false,
  collectsOnReturn: false,
  writes: 0n,
  removable: true,
};
const NECESSARY: Readonly<Summary> = { ...HARMLESS, removable: false };
const WRITES_ANYWHERE: Readonly<Summary> = { ...NECESSARY, writes: ALL_REGIONS };
const REENTERS: Readonly<Summary> = { ...WRITES_ANYWHERE, mayCollect: true, collectsOnReturn: true };
const EXITS: Readonly<Summary> = { ...NECESSARY, returns: false };

/** The summaries stay true while passes simplify the program, and `update` makes them sharp again. */
export class Effects {
  readonly calls: CallGraph;
  private readonly summaries = new Map<LowFunction, Summary>();
  private readonly stores = new Map<number, Summary>();

  constructor(private readonly program: LowProgram) {
    this.calls = new CallGraph(program);
    for (const component of this.calls.components) this.update(component);
  }

  ofFunction(fn: LowFunction): Readonly<Summary> {
    // A summary is absent only while the function's own cycle is being summed up.
    return this.summaries.get(fn) ?? NECESSARY;
  }

  of({ op, callee, imported, access }: Instruction): Readonly<Summary> {
    if (callee) return this.ofFunction(callee);
    if (imported) return imported.reenters ? REENTERS : WRITES_ANYWHERE;
    const info = OPS[op];
    if (info.mayCollect) {
      const { allocateSlow, allocateItemsSlow } = this.program.hooks;
      const mayThrow = this.ofFunction(allocateSlow).mayThrow || this.ofFunction(allocateItemsSlow).mayThrow;
      return { ...(info.writes ? WRITES_ANYWHERE : HARMLESS), mayThrow, mayCollect: true, collectsOnReturn: true };
    }
    if (!info.writes) return HARMLESS;
    if (access) return getOrAdd(this.stores, access.region, () => ({ ...NECESSARY, writes: regionBit(access.region) }));
    if (op === "wasi.proc_exit") return EXITS;
    return info.abstract || op === "global.set" ? NECESSARY : WRITES_ANYWHERE;
  }

  /** The functions of a cycle share one summary, except for `returns`. */
  update(component: readonly LowFunction[]): void {
    for (const fn of component) this.summaries.delete(fn);
    const shared: Summary = { ...HARMLESS };
    const returning = component.map((fn) => this.addEffects(fn, shared));
    const recovers = returning.some((blocks) => [...blocks].some((block) => block.exit.kind === "catch"));
    if (recovers) {
      shared.writes = ALL_REGIONS;
      shared.collectsOnReturn = shared.mayCollect;
    }
    component.forEach((fn, index) => this.summaries.set(fn, { ...shared, returns: returning[index].size > 0 }));
  }

  /** Gives the blocks from which the function can return. */
  private addEffects(fn: LowFunction, summary: Summary): Set<Block> {
    const flow = ControlFlow.of(fn);
    const { blocks } = flow;
    const returning = new Set(blocks.filter((block) => block.exit.kind === "return"));
    for (const block of returning) for (const { source } of flow.incoming(block)) returning.add(source);

    summary.mayThrow ||= this.calls.mayOverflow(fn);
    if (isAllocationHook(this.program, fn)) {
      summary.mayCollect = summary.collectsOnReturn = true;
      summary.removable = false;
    }
    const seen = new Set<Block>();
    for (const block of blocks) {
      const returns = returning.has(block);
      const mayLoop = flow.incoming(block).some(({ source }) => !seen.has(source));
      seen.add(block);
      summary.removable &&= returns && !mayLoop;
      summary.mayThrow ||= block.exit.kind === "raise";
      const caught = caughtIn(block);
      for (const instruction of block.instructions) {
        const effects = this.of(instruction);
        if (effects === HARMLESS) continue;
        summary.mayThrow ||= effects.mayThrow && instruction !== caught;
        summary.mayCollect ||= effects.mayCollect;
        summary.removable &&= effects.removable;
        if (!returns) continue;
        summary.collectsOnReturn ||= effects.collectsOnReturn;
        summary.writes |= effects.writes;
      }
    }
    return returning;
  }
}
