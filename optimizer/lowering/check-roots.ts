// Proves that the roots transform has done its job, from its output alone:
//
// - No pointer variable is live across a safe point. So what is needed afterwards must be reloaded.
// - A reload reads a slot that was saved, and that the collector saw at every safe point since.
// - Each slot that the collector sees was saved, and kept up to date since. It never sees garbage.

import type { Block, Instruction, LowFunction, LowProgram, Value } from "../../rtyper/lowlevel/program.ts";
import { isAllocationHook, startsAfresh } from "../analysis/call-graph.ts";
import { Effects } from "../analysis/effects.ts";
import { isLoad, isStore } from "../analysis/memory.ts";
import { definitionsIn, Graph } from "../graph/graph.ts";
import { Liveness } from "../graph/liveness.ts";
import { i32, sameValue } from "../graph/values.ts";
import { isSafePoint, SLOT_SIZE, takesShadowTop } from "./roots.ts";

/** One bit for each slot of the frame that holds a word that the collector can trust. */
type Slots = bigint;

/** For the time before the exception transform, while it is still plain which calls are caught. */
export function checkRoots(program: LowProgram): void {
  const effects = new Effects(program);
  for (const fn of program.functions) {
    if (effects.ofFunction(fn).mayCollect && !isAllocationHook(program, fn)) checkFunction(program, effects, fn);
  }
}

function checkFunction(program: LowProgram, effects: Effects, fn: LowFunction): void {
  const graph = Graph.of(fn);
  const fail = (instruction: Instruction, problem: string): never => {
    throw new Error(`in ${fn.name}, at ${instruction.callee?.name ?? instruction.op}: ${problem}`);
  };

  const liveness = new Liveness(graph, ({ type }) => type === "ref" || type === "box");
  for (const block of graph.blocks) {
    liveness.across(block, (instruction, [held]) => {
      if (!held || !isSafePoint(effects, instruction, block)) return;
      fail(instruction, `the pointer ${held.name ?? "in a temporary"} is held across a collection`);
    });
  }

  const top = startsAfresh(program, fn) ? i32(program.shadowStackBase) : fn.entry.params.at(-1);
  const definitions = definitionsIn(graph.blocks);
  const bytesAboveTop = (value: Value): number | undefined => {
    if (top?.kind === "const") return value.kind === "const" ? value.value - top.value : undefined;
    const { op, args = [] } = definitions.get(value) ?? {};
    return value === top
      ? 0
      : op === "i32.add" && args[0] === top && args[1].kind === "const"
        ? args[1].value
        : undefined;
  };

  const after = (instruction: Instruction, block: Block, good: Slots): Slots => {
    const { args, access } = instruction;
    if (access && top && sameValue(args[1], top) && args[0].kind === "const" && args[0].value === 0) {
      const slot = 1n << BigInt(Math.floor(access.offset / SLOT_SIZE));
      if (isLoad(instruction) && !(good & slot)) fail(instruction, "a slot is read that the collector may have missed");
      return isStore(instruction) ? good | slot : good;
    }
    if (!takesShadowTop(effects, instruction)) return good;
    const bytes = bytesAboveTop(args[args.length - 1]) ?? fail(instruction, "the shadow stack's top is not passed");
    const seen = (1n << BigInt(bytes / SLOT_SIZE)) - 1n;
    if (seen & ~good) fail(instruction, "the collector is shown a slot that may hold garbage");
    return isSafePoint(effects, instruction, block) ? seen : good;
  };

  // Sets only shrink, so a fault that is found early is still one at the fixpoint.
  const atExit = new Map<Block, Slots>();
  for (let changed = true; changed;) {
    changed = false;
    for (const block of graph.blocks) {
      let good = block === fn.entry ? 0n : -1n;
      for (const { source } of graph.incoming(block)) good &= atExit.get(source) ?? -1n;
      for (const instruction of block.instructions) good = after(instruction, block, good);
      changed ||= atExit.get(block) !== good;
      atExit.set(block, good);
    }
  }
}
