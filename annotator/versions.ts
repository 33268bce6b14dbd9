// A version is one analysed copy of a function. The policy decides how many each function gets.

import type { Diagnostic } from "../flow/diagnostics.ts";
import { type Block, FIRST_ARGUMENT, type FlowGraph, type Variable } from "../flow/graph.ts";
import type { ClassDef } from "./classes.ts";
import { type Reader, Slot } from "./slots.ts";
import type { Step, Typed, TypedExit, TypedLink } from "./steps.ts";

/** The latest analysis of a block. Each run replaces the whole of it. */
export interface Outcome {
  readonly params: readonly Typed[];
  readonly values: ReadonlyMap<Variable, Typed>;
  readonly steps: readonly Step[];
  readonly exit: TypedExit;
  readonly handler?: TypedLink;
  readonly problems: readonly Diagnostic[];
}

export class BlockState implements Reader {
  readonly inputs: Slot[];
  /** Undefined until the block is reached. */
  outcome: Outcome | undefined;
  isDirty = false;
  analyses = 0;
  /** In the latest analysis. */
  stepCount = 0;

  constructor(
    readonly version: Version,
    readonly block: Block,
    /** The position of its block in the graph. */
    readonly index: number,
    /** For a copy of a block, the name that it is for. See elaborate/keyed-copies.ts. */
    readonly copy?: string,
    /** Its position among the version's states, where copies come last. */
    private readonly position = index,
  ) {
    this.inputs = block.params.map(() => new Slot());
  }

  reflow(): void {
    if (this.isDirty) return;
    this.isDirty = true;
    this.version.firstDirty = Math.min(this.version.firstDirty, this.position);
    this.version.schedule(this.version);
  }

  /** Follows the links of the latest analysis. */
  get successors(): TypedLink[] {
    const { exit, handler } = this.outcome ?? {};
    const links = exit?.kind === "jump" ? [exit.link] : exit?.kind === "branch" ? [exit.then, exit.otherwise] : [];
    return handler ? [...links, handler] : links;
  }
}

export class Version {
  readonly states: BlockState[];
  readonly returns = new Slot();
  /** For a guard: the types of its arguments when it returns something falsy, and something truthy. */
  readonly witnesses: [Slot[], Slot[]];
  /** What this version allocates, by the operation that does it. */
  readonly sites = new Map<string, ClassDef>();
  /** No block before this one needs work. */
  firstDirty = Infinity;
  private readonly byBlock: Map<Block, BlockState>;
  private copies: Map<string, BlockState> | undefined;

  constructor(
    readonly id: number,
    /** The class of the function or closure. */
    readonly callee: ClassDef,
    readonly graph: FlowGraph,
    readonly key: string,
    readonly depth: number,
    readonly schedule: (version: Version) => void,
  ) {
    this.states = graph.blocks.map((block, index) => new BlockState(this, block, index));
    this.byBlock = new Map(this.states.map((state) => [state.block, state]));
    const slots = (): Slot[] => (graph.isGuard ? graph.entry.params.slice(FIRST_ARGUMENT).map(() => new Slot()) : []);
    this.witnesses = [slots(), slots()];
  }

  /** Its inputs are the callee, `this` and the arguments. */
  get entry(): BlockState {
    return this.states[0];
  }

  get isRuntime(): boolean {
    return this.graph.code.live.module.runtime !== undefined;
  }

  stateOf(block: Block, copy?: string): BlockState {
    const state = this.byBlock.get(block);
    if (!state) throw new Error(`a link leaves the graph of ${this.graph.code.name}`);
    if (copy === undefined) return state;
    const key = `${state.index} ${copy}`;
    const known = (this.copies ??= new Map()).get(key);
    if (known) return known;
    const made = new BlockState(this, block, state.index, copy, this.states.length);
    this.states.push(made);
    this.copies.set(key, made);
    return made;
  }

  /** The caller must analyse it, and clear `isDirty` first. */
  takeDirty(): BlockState | undefined {
    while (this.firstDirty < this.states.length) {
      const state = this.states[this.firstDirty++];
      if (state.isDirty) return state;
    }
    return undefined;
  }

  /** The blocks that the latest analysis reaches, in the graph's order if there are no copies. Each has a way in from an earlier one. */
  liveStates(): BlockState[] {
    const live = new Set([this.entry]);
    for (const state of live) for (const { target } of state.successors) live.add(target);
    return this.copies ? [...live] : this.states.filter((state) => live.has(state));
  }
}
