// Inlining, callees first. Each function is simplified before its size counts, and before it is copied anywhere.
// Calls inside a copied body were already considered in the callee and are left alone, so recursion ends.
//
// A small program may grow wherever that could help. A large one spends most of its time in a small part of its
// code, and all of it has to be compiled, so it grows in its loops alone.

import { blocksOf } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, Link, LowFunction, LowProgram, Value } from "../rtyper/lowlevel/program.ts";
import { callsIn, externallyCalled, isAllocationHook } from "./analysis/call-graph.ts";
import { Effects } from "./analysis/effects.ts";
import { isAllocation, isBarrier } from "./analysis/memory.ts";
import type { Context } from "./context.ts";
import { expandInstructions } from "./graph/edit.ts";
import { expandCall } from "./graph/expand-call.ts";
import { definitionsIn, Graph } from "./graph/graph.ts";
import { findLoops, type Loop } from "./graph/loops.ts";

// Sizes are roughly in machine instructions.
const TINY = 16;
const SMALL = 32;
const PER_LOOP_LEVEL = 48;
const MAX_LOOP_LEVELS = 2;
const PER_CONSTANT_ARGUMENT = 4;
/** For a call across which a new object passes, since inlining may then remove it. */
const FOR_NEW_OBJECT = 48;
const CALLED_ONCE = 400;
/** A body is simplified again in each function that it lands in, so a long chain of calls is cut into pieces. */
const MAX_NESTING = 5;
/** Beyond tiny callees, a function grows by at most this much and three times its own size. */
const FREE_GROWTH = 1000;
/** The same for each loop of a large program, which may also grow by its own size. */
const LOOP_GROWTH = 150;
/** In blocks. */
const LARGE_PROGRAM = 14_000;
/** Beyond this, a function takes only callees that are no larger than the call. */
const MAX_SIZE = 20_000;

export interface InlineOptions {
  /** Whether to let the program grow for speed. */
  readonly eager: boolean;
  readonly isLarge?: boolean;
  /** Functions were simplified by an earlier round, so only those that grow need it again. */
  readonly isRepeat?: boolean;
  readonly simplify: (fn: LowFunction, context: Context) => void;
}

interface Body {
  readonly blocks: readonly Block[];
  readonly size: number;
  readonly callees: readonly LowFunction[];
  readonly returnsNewObject: boolean;
}

export const isLargeProgram = ({ functions }: LowProgram): boolean =>
  functions.reduce((count, fn) => count + blocksOf(fn).length, 0) > LARGE_PROGRAM;

export function inlineCalls(program: LowProgram, { eager, isLarge = false, isRepeat, simplify }: InlineOptions): void {
  const context = { program, effects: new Effects(program) };
  const inliner = new Inliner(context, eager, isLarge);
  for (const component of context.effects.calls.components) {
    for (const fn of component) {
      if (inliner.inlineInto(fn) || !isRepeat) simplify(fn, context);
      inliner.finish(fn);
    }
    context.effects.update(component);
  }
}

function sizeOfInstruction(instruction: Instruction): number {
  if (instruction.callee) return 3 + instruction.args.length;
  if (isAllocation(instruction)) return instruction.op === "gc.new" ? 8 : 20;
  return isBarrier(instruction) ? 3 : 1;
}

/** Cold code counts half: it takes room, but not in the processor's caches. */
export function sizeOf(blocks: readonly Block[]): number {
  let total = 0;
  for (const { instructions, exit, cold } of blocks) {
    const tests = exit.kind === "switch" ? exit.cases.length : exit.kind === "branch" ? 1 : 0;
    total += instructions.reduce((size, instruction) => size + sizeOfInstruction(instruction), tests) / (cold ? 2 : 1);
  }
  return total;
}

/** Each without the loops inside it. */
export function sizesOfLoops(loops: ReadonlyMap<Block, Loop>): Map<Loop, number> {
  const sizes = new Map<Loop, number>();
  for (const [block, loop] of loops) sizes.set(loop, (sizes.get(loop) ?? 0) + sizeOf([block]));
  return sizes;
}

class Inliner {
  private readonly bodies = new Map<LowFunction, Body>();
  /** How many levels of callees beyond tiny ones each function has taken in. */
  private readonly nesting = new Map<LowFunction, number>();
  private readonly callCounts = new Map<LowFunction, number>();

  constructor(
    private readonly context: Context,
    private readonly eager: boolean,
    private readonly isLarge: boolean,
  ) {
    for (const fn of externallyCalled(context.program)) this.count(fn, 1);
    for (const { callee } of context.program.functions.flatMap(callsIn)) this.count(callee!, 1);
  }

  /** Makes the function available for inlining. */
  finish(fn: LowFunction): void {
    const callees = callsIn(fn).map((call) => call.callee!);
    if (fn.inline === "never" || callees.includes(fn) || isAllocationHook(this.context.program, fn)) return;
    const blocks = blocksOf(fn);
    const definitions = definitionsIn(blocks);
    const returnsNewObject = blocks.some(({ exit }) => exit.kind === "return" && isNew(exit.value, definitions));
    this.bodies.set(fn, { blocks, size: sizeOf(blocks), callees, returnsNewObject });
  }

  inlineInto(fn: LowFunction): boolean {
    const graph = Graph.of(fn);
    const chosen = this.choose(fn, graph);
    for (const block of chosen.size > 0 ? graph.blocks : []) {
      expandInstructions(block, (call, current, handler) =>
        chosen.has(call) ? this.expand(call, current, handler) : undefined,
      );
    }
    return chosen.size > 0;
  }

  private count(callee: LowFunction, change: number): void {
    this.callCounts.set(callee, (this.callCounts.get(callee) ?? 0) + change);
  }

  private choose(fn: LowFunction, graph: Graph): Set<Instruction> {
    const loops = findLoops(graph);
    const definitions = definitionsIn(graph.blocks);
    const sites = graph.blocks.flatMap((block) =>
      block.instructions.flatMap((call) => {
        const body = call.callee && this.bodies.get(call.callee);
        const loop = loops.get(block);
        return body ? { call, body, cold: block.cold, loop, depth: loop?.depth ?? 0 } : [];
      }),
    );
    sites.sort((a, b) => b.depth - a.depth || a.body.size - b.body.size);

    const chosen = new Set<Instruction>();
    let size = sizeOf(graph.blocks);
    let allowance = FREE_GROWTH + 3 * size;
    const room = new Map([...sizesOfLoops(loops)].map(([loop, own]) => [loop, LOOP_GROWTH + own]));
    for (const { call, body, cold, loop, depth } of sites) {
      const growth = body.size - sizeOfInstruction(call);
      if (growth > 0 && size + growth > MAX_SIZE) continue;
      if (growth > 0 && call.callee!.inline !== "always") {
        if (cold) continue;
        if (body.size > TINY) {
          const nesting = 1 + (this.nesting.get(call.callee!) ?? 0);
          if (nesting > MAX_NESTING) continue;
          if (growth > allowance || body.size > this.sizeLimit(call, body, depth, definitions)) continue;
          if (this.isLarge && this.callCounts.get(call.callee!) !== 1) {
            if (!loop || growth > room.get(loop)!) continue;
            room.set(loop, room.get(loop)! - growth);
          }
          allowance -= growth;
          this.nesting.set(fn, Math.max(nesting, this.nesting.get(fn) ?? 0));
        }
      }
      size += growth;
      chosen.add(call);
    }
    return chosen;
  }

  private sizeLimit(call: Instruction, body: Body, depth: number, definitions: Map<Value, Instruction>): number {
    if (this.callCounts.get(call.callee!) === 1) return CALLED_ONCE;
    if (!this.eager) return TINY;
    const passesNewObject = body.returnsNewObject || call.args.some((arg) => isNew(arg, definitions));
    return (
      SMALL +
      PER_LOOP_LEVEL * Math.min(depth, MAX_LOOP_LEVELS) +
      PER_CONSTANT_ARGUMENT * call.args.filter((arg) => arg.kind === "const").length +
      (passesNewObject ? FOR_NEW_OBJECT : 0)
    );
  }

  private expand(call: Instruction, current: Block, handler: Link | undefined): Block {
    const callee = call.callee!;
    const body = this.bodies.get(callee)!;
    this.count(callee, -1);
    // The calls in the last copy take the place of the original's.
    if (this.callCounts.get(callee) !== 0) for (const inner of body.callees) this.count(inner, 1);
    return expandCall(call, body.blocks, current, handler, this.context.effects);
  }
}

function isNew(value: Value | undefined, definitions: ReadonlyMap<Value, Instruction>): boolean {
  const definition = value && definitions.get(value);
  return definition !== undefined && isAllocation(definition);
}
