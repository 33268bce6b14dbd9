// Shows the collector every pointer that is live across a call that may collect.
//
// A function that may collect gets the top of the shadow stack as a hidden last parameter. Before such a call
// (a safe point) its live pointers go to the words from there on, and the callee gets the address past them.
// The collector scans all words below that, so each one either holds a live variable or is cleared.
//
// This works like a register allocator. Blocks are visited in reverse postorder with a `Frame`, which says
// what each slot holds and which variables are stale, meaning valid only in their slot. A variable keeps its
// slot for as long as it lives, is saved once, and is reloaded at its first use after a safe point. Where paths
// meet, the hot ones decide on the frame, and each link gets the loads and stores that it needs to conform:
// so the slow path of an allocation saves and reloads by itself, and the fast path does nothing.
// A reload assigns the variable again, and SSA form is repaired at the end.
//
// A call that collects only on its way to throwing is no safe point unless it is caught, since this frame
// is then dead. Such a callee has no safe point on any path that returns, so it leaves our slots alone.

import { constant, variable } from "../../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, LowProgram, Value, Var } from "../../rtyper/lowlevel/program.ts";
import { isAllocationHook, startsAfresh } from "../analysis/call-graph.ts";
import { Effects } from "../analysis/effects.ts";
import { rawAccess } from "../analysis/memory.ts";
import { caughtIn, emit, forEachUse, insertOnLink, operandOf } from "../graph/edit.ts";
import type { Edge } from "../graph/control-flow.ts";
import { Graph } from "../graph/graph.ts";
import { Liveness } from "../graph/liveness.ts";
import { findLoops } from "../graph/loops.ts";
import { repairSsa } from "../graph/ssa.ts";
import { getOrAdd, i32, zeroOf } from "../graph/values.ts";

export const SLOT_SIZE = 8;
const CLEARED = zeroOf("box");
const NO_BASE = constant("ref", 0);

interface Frame {
  /** A variable, CLEARED, or nothing where the contents are unknown. */
  slots: (Value | undefined)[];
  readonly stale: Set<Var>;
}

export function saveRoots(program: LowProgram): void {
  const effects = new Effects(program);
  for (const fn of program.functions) {
    if (effects.ofFunction(fn).mayCollect && !isAllocationHook(program, fn)) new Rooter(program, effects, fn).run();
  }
}

/** Whether the instruction is a call that is given the top of the shadow stack. */
export const takesShadowTop = (effects: Effects, instruction: Instruction): boolean =>
  (instruction.callee ?? instruction.imported) !== undefined && effects.of(instruction).mayCollect;

export function isSafePoint(effects: Effects, instruction: Instruction, block: Block): boolean {
  if (!takesShadowTop(effects, instruction)) return false;
  return effects.of(instruction).collectsOnReturn || instruction === caughtIn(block);
}

class Rooter {
  private readonly graph: Graph;
  private readonly liveness: Liveness;
  private readonly top: Value;
  /** For the header of each loop that has a hot safe point, the values that the loop uses. */
  private readonly collectingLoops = new Map<Block, Set<Value>>();
  private readonly entryFrames = new Map<Block, Frame>();
  private readonly exitFrames = new Map<Block, Frame>();
  private readonly definitionOrder = new Map<Var, number>();
  private readonly reloaded = new Set<Var>();

  constructor(
    private readonly program: LowProgram,
    private readonly effects: Effects,
    private readonly fn: LowFunction,
  ) {
    this.graph = Graph.of(fn);
    this.liveness = new Liveness(this.graph, ({ type }) => type === "ref" || type === "box");
    this.top = startsAfresh(program, fn) ? i32(program.shadowStackBase) : variable("i32", "shadowTop");
  }

  run(): void {
    const { graph, fn, top } = this;
    this.findCollectingLoops();
    for (const block of graph.blocks) this.rewriteBlock(block);
    for (const block of graph.blocks) for (const edge of graph.incoming(block)) this.conform(edge, block);
    if (top.kind === "var") fn.entry.params.push(top);
    if (this.reloaded.size > 0) repairSsa(fn, this.reloaded);
  }

  private findCollectingLoops(): void {
    const loops = findLoops(this.graph);
    for (const [block, innermost] of loops) {
      if (block.cold || !block.instructions.some((instruction) => isSafePoint(this.effects, instruction, block)))
        continue;
      for (let loop = innermost; loop; loop = loop.parent!)
        getOrAdd(this.collectingLoops, loop.header, () => new Set());
    }
    for (const [block, innermost] of loops) {
      for (let loop = innermost; loop && !block.cold; loop = loop.parent!) {
        const used = this.collectingLoops.get(loop.header);
        if (used) forEachUse(block, (value) => used.add(value));
      }
    }
  }

  private chooseEntryFrame(block: Block): Frame {
    const live = this.liveness.before(block);
    const incoming = this.graph.incoming(block);
    const forward = incoming.map((edge) => edge.source).filter((source) => !this.graph.isBackEdge(source, block));
    const hot = forward.filter((source) => !source.cold);
    const frames = (hot.length > 0 ? hot : forward).map((source) => this.exitFrames.get(source)!);
    const slots = (frames[0]?.slots ?? []).map((held, index) => {
      if (held === CLEARED) return incoming.length === 1 ? held : undefined;
      return live.has(held as Var) && frames.every((frame) => frame.slots[index] === held) ? held : undefined;
    });
    const saved = slots.filter((held) => held?.kind === "var");

    const usedInLoop = this.collectingLoops.get(block);
    if (usedInLoop) {
      // Saving before the loop spares doing it on each round.
      this.assignSlots(slots, live);
      return { slots, stale: new Set([...live].filter((each) => !usedInLoop.has(each))) };
    }
    if (this.graph.isLoopHeader(block)) return { slots, stale: new Set() };
    return { slots, stale: new Set(saved.filter((each) => frames.every((frame) => frame.stale.has(each)))) };
  }

  /** Gives the lowest free slots to the live variables without one. Older variables tend to live longer, and go first. */
  private assignSlots(slots: Frame["slots"], live: ReadonlySet<Var>): void {
    const saved = new Set(slots);
    const unsaved = [...live].filter((each) => !saved.has(each));
    unsaved.sort((a, b) => this.definitionOrder.get(a)! - this.definitionOrder.get(b)!);
    let index = 0;
    for (const each of unsaved) {
      while (live.has(slots[index] as Var)) index++;
      slots[index] = each;
    }
  }

  private rewriteBlock(block: Block): void {
    const entry = this.chooseEntryFrame(block);
    const frame: Frame = { slots: [...entry.slots], stale: new Set(entry.stale) };
    this.entryFrames.set(block, entry);
    this.exitFrames.set(block, frame);
    const safePoints = new Map<Instruction, Set<Var>>();
    this.liveness.across(block, (instruction, live) => {
      if (isSafePoint(this.effects, instruction, block)) safePoints.set(instruction, new Set(live));
    });

    const output: Instruction[] = [];
    for (const param of block.params) this.definitionOrder.set(param, this.definitionOrder.size);
    for (const instruction of block.instructions) {
      const { args, callee, result } = instruction;
      for (const arg of args) this.reload(arg, frame, output);
      if (takesShadowTop(this.effects, instruction)) {
        const live = safePoints.get(instruction);
        if (callee && isAllocationHook(this.program, callee)) args.pop();
        args.push(live ? this.save(live, frame, output) : this.top);
      }
      output.push(instruction);
      if (result) this.definitionOrder.set(result, this.definitionOrder.size);
    }
    const operand = operandOf(block.exit);
    if (operand) this.reload(operand, frame, output);
    block.instructions = output;
  }

  /** Prepares for a safe point, and gives the top for the callee. */
  private save(live: ReadonlySet<Var>, frame: Frame, output: Instruction[]): Value {
    const slots = [...frame.slots];
    this.assignSlots(slots, live);
    const count = slots.findLastIndex((held) => live.has(held as Var)) + 1;
    const wanted = slots.slice(0, count).map((held) => (live.has(held as Var) ? held : CLEARED));
    this.store(wanted, frame, output);
    frame.slots = wanted;
    frame.stale.clear();
    for (const each of live) frame.stale.add(each);
    if (this.top.kind === "const") return i32(this.top.value + count * SLOT_SIZE);
    return count === 0 ? this.top : emit(output, "i32.add", [this.top, i32(count * SLOT_SIZE)]);
  }

  private store(wanted: Frame["slots"], frame: Frame, output: Instruction[]): void {
    wanted.forEach((held, index) => {
      if (!held || held === frame.slots[index]) return;
      const word = held.type === "ref" ? emit(output, "ref.toBox", [held]) : held;
      output.push({ op: "store.box", args: [NO_BASE, this.top, word], access: rawAccess(index * SLOT_SIZE) });
    });
  }

  private reload(value: Value, frame: Frame, output: Instruction[]): void {
    if (value.kind === "const" || !frame.stale.delete(value)) return;
    // The low half of a boxed pointer is the address.
    const op = value.type === "ref" ? "load.ref" : "load.box";
    const access = rawAccess(frame.slots.indexOf(value) * SLOT_SIZE);
    output.push({ op, args: [NO_BASE, this.top], access, result: value });
    this.reloaded.add(value);
  }

  /** Takes the frame at the end of the edge's source to the one that `target` expects. */
  private conform({ source, link }: Edge, target: Block): void {
    const { slots, stale } = this.exitFrames.get(source)!;
    const frame: Frame = { slots, stale: new Set(stale) };
    const wanted = this.entryFrames.get(target)!;
    const output: Instruction[] = [];
    for (const arg of link.args) this.reload(arg, frame, output);
    for (const each of stale) {
      const staysPut = wanted.stale.has(each) && wanted.slots[slots.indexOf(each)] === each;
      const mustMove = !staysPut && this.liveness.before(target).has(each);
      if (mustMove) this.reload(each, frame, output);
    }
    this.store(wanted.slots, frame, output);
    if (output.length > 0) insertOnLink(link, output, source.cold || target.cold);
  }
}
