// The whole-program fixpoint. Slots only grow, and a block is analysed again whenever a slot or class that it
// read changes. When no block is dirty, the latest analysis of every reachable block holds for the whole program.

import type { Node } from "typescript";
import { type Code, type FlowGraph, UNWRITTEN } from "../flow/graph.ts";
import type { FlowGraphs } from "../flow/graphs.ts";
import { Cell } from "../flow/image.ts";
import { Bookkeeper } from "./bookkeeper.ts";
import type { ClassDef } from "./classes.ts";
import { analyzeConstruction, type Construction } from "./definite-fields.ts";
import type { Effort } from "./effort.ts";
import { analyzeBlock } from "./elaborate/block.ts";
import { UnboundedSums } from "./index-sums.ts";
import type { Library } from "./library.ts";
import type { Slot } from "./slots.ts";
import type { Specialization } from "./specialization.ts";
import type { Type } from "./types/type.ts";
import { type BlockState, Version } from "./versions.ts";

export interface AnnotatorOptions {
  readonly specialization: Specialization;
  /** Do without the three checked assumptions. */
  readonly exact: boolean;
  /** Make each refusal a stop at run time. */
  readonly deferErrors: boolean;
  readonly effort: Effort;
}

const COSTLY_STEPS = 30;

export class Annotator {
  readonly bookkeeper: Bookkeeper;
  /** Holds the exception in flight, so its type is that of everything that the program throws. */
  readonly thrown = new Cell("exception", UNWRITTEN);
  readonly unboundedSums = new UnboundedSums();
  /** For each class of frame, suspension point and field, what the field holds there. */
  readonly suspendedTypes = new Map<string, Slot>();
  private readonly versions = new Map<ClassDef, Map<string, Version>>();
  private readonly constructions = new Map<Code | undefined, Map<object | null, Construction>>();
  private readonly copies = new Map<FlowGraph, number>();
  private versionCount = 0;
  /** Versions that a call has just reached. Finishing them first saves their callers many rounds. */
  private readonly urgent: Version[] = [];
  private readonly waiting = new Set<Version>();
  /** Costly blocks that keep changing. They wait for all others, so that one analysis takes in many changes. */
  private readonly postponed = new Set<BlockState>();

  constructor(
    readonly graphs: FlowGraphs,
    readonly library: Library,
    readonly options: AnnotatorOptions,
  ) {
    this.bookkeeper = new Bookkeeper(graphs, library);
  }

  versionsOf(callee: ClassDef): ReadonlyMap<string, Version> {
    return this.versions.get(callee) ?? new Map();
  }

  /** How many versions have this graph. */
  copiesOf(graph: FlowGraph): number {
    return this.copies.get(graph) ?? 0;
  }

  version(callee: ClassDef, graph: FlowGraph, key: string, depth: number): Version {
    const all = this.versions.get(callee) ?? new Map<string, Version>();
    let version = all.get(key);
    if (!version) {
      version = new Version(this.versionCount++, callee, graph, key, depth, (dirty) => this.waiting.add(dirty));
      this.versions.set(callee, all.set(key, version));
      if (!this.copies.has(graph)) this.options.effort.addBlocks(graph.blocks.length);
      this.copies.set(graph, this.copiesOf(graph) + 1);
      version.entry.reflow();
    }
    return version;
  }

  /** Passes the callee, `this` and the arguments to a version. */
  enter(version: Version, args: readonly Type[], node: Node | undefined): void {
    version.entry.inputs.forEach((input, index) => input.store(args[index], node));
    if (version.entry.isDirty) this.urgent.push(version);
  }

  /** `fn` is a live function, or the class of a closure. */
  construction(fn: object, prototype: object | null): Construction {
    const initializer = typeof fn === "function" ? this.graphs.codeOf(this.library.replace(fn)) : (fn as ClassDef).code;
    const known = this.constructions.get(initializer) ?? new Map<object | null, Construction>();
    const result = known.get(prototype) ?? analyzeConstruction(this.graphs, this.library, initializer, prototype);
    this.constructions.set(initializer, known.set(prototype, result));
    return result;
  }

  run(): void {
    do {
      const batch = [...this.postponed];
      this.postponed.clear();
      for (const state of batch) this.analyze(state);
      for (const next of this.waiting) {
        this.waiting.delete(next);
        this.urgent.push(next);
        this.finishUrgent();
      }
    } while (this.postponed.size > 0);
  }

  private finishUrgent(): void {
    while (this.urgent.length > 0) {
      const state = this.urgent[this.urgent.length - 1].takeDirty();
      if (!state) this.urgent.pop();
      else if (state.analyses > 1 && state.stepCount > COSTLY_STEPS) this.postponed.add(state);
      else this.analyze(state);
    }
  }

  private analyze(state: BlockState): void {
    state.isDirty = false;
    state.analyses++;
    state.stepCount = 0;
    state.outcome = analyzeBlock(this, state);
  }
}
