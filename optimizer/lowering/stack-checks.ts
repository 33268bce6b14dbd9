// Makes runaway recursion throw before the machine's stack or the shadow stack overflows.
//
// The bytes left are a hidden parameter, so nothing needs restoring on return or on an exception. A function
// that has the parameter subtracts its frame and passes the rest on. Functions that lead to no check do not
// get it: the deepest chain of those is a constant, which a check keeps in reserve.

import { blocksOf, variable } from "../../rtyper/lowlevel/program.ts";
import type { Instruction, LowFunction, LowProgram, Value } from "../../rtyper/lowlevel/program.ts";
import { CallGraph, callsIn, hooksOf, reachableFrom, startsAfresh } from "../analysis/call-graph.ts";
import { branchTo, emit, jumpTo, linkTo, newBlock } from "../graph/edit.ts";
import { Graph } from "../graph/graph.ts";
import { Liveness } from "../graph/liveness.ts";
import { i32 } from "../graph/values.ts";

const FRAME_OVERHEAD = 64;
const BYTES_PER_VALUE = 8;

export function insertStackChecks(program: LowProgram): void {
  const calls = new CallGraph(program);
  // The collector must not be interrupted by an exception.
  const exempt = reachableFrom(hooksOf(program));
  const isChecked = (fn: LowFunction): boolean => calls.mayOverflow(fn) && !exempt.has(fn);
  const reentriesIn = (fn: LowFunction): Instruction[] =>
    program.isLibrary
      ? blocksOf(fn).flatMap((block) => block.instructions.filter((each) => each.imported?.reenters))
      : [];
  const meetsHost = (fn: LowFunction): boolean =>
    (program.isLibrary && fn === program.entry) || reentriesIn(fn).length > 0;
  const budgeted = new Set<LowFunction>();
  /** For a function without the parameter, all the stack that a call to it may take. */
  const needs = new Map<LowFunction, number>();

  for (const component of calls.components) {
    for (const fn of component) {
      if (isChecked(fn) || meetsHost(fn) || calls.callees(fn).some((callee) => budgeted.has(callee))) budgeted.add(fn);
    }
    for (const fn of component) {
      const frame = estimateFrame(fn);
      const reserve = calls.callees(fn).reduce((most, callee) => Math.max(most, needs.get(callee) ?? 0), 0);
      if (!budgeted.has(fn)) {
        needs.set(fn, frame + reserve);
        continue;
      }
      const left = charge(program, fn, frame, isChecked(fn) ? reserve : undefined);
      for (const { callee, args } of callsIn(fn)) if (budgeted.has(callee!)) args.push(left);
      for (const { args } of reentriesIn(fn)) args.push(left);
    }
  }
}

/** Never less than the function's shadow slots, which hold some of the values that are live at once. */
function estimateFrame(fn: LowFunction): number {
  const graph = Graph.of(fn);
  const liveness = new Liveness(graph, () => true);
  let most = 0;
  for (const block of graph.blocks) {
    most = Math.max(most, liveness.before(block).size + block.params.length);
    liveness.across(block, ({ args }, live) => (most = Math.max(most, live.size + args.length)));
  }
  return FRAME_OVERHEAD + BYTES_PER_VALUE * most;
}

/** Gives the function a new entry block that works out the bytes left, and checks them if there is a `reserve`. */
function charge(program: LowProgram, fn: LowFunction, frame: number, reserve: number | undefined): Value {
  const body = fn.entry;
  const entry = (fn.entry = newBlock({ params: body.params, exit: jumpTo(linkTo(body)) }));
  body.params = [];
  let budget = variable("i32", "stackBudget");
  if (startsAfresh(program, fn)) budget = emit(entry.instructions, "global.get", [], { global: "stackBudget" });
  else entry.params.push(budget);
  const left = emit(entry.instructions, "i32.sub", [budget, i32(frame)]);
  if (reserve !== undefined) {
    const overflow = newBlock({ cold: true });
    overflow.instructions.push({ op: "call", args: [], callee: program.hooks.throwStackOverflow });
    entry.exit = branchTo(emit(entry.instructions, "i32.le", [i32(reserve), left]), body, overflow);
  }
  return left;
}
