// Turns a chain of tests of one value against constants into a switch. Sharing of common subexpressions must
// have run, so that each test of a type id uses the same load.

import { isPure, OPS } from "../rtyper/lowlevel/ops.ts";
import type { Block, Exit, Instruction, Link, LowFunction, Value } from "../rtyper/lowlevel/program.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { copyLink, emit, linkTo, newBlock } from "./graph/edit.ts";
import { definitionsIn } from "./graph/graph.ts";
import { i32 } from "./graph/values.ts";

const MIN_CASES = 4;
/** The most that is computed early to absorb one block of a chain. */
const MAX_HOISTED = 16;

type Case = Extract<Exit, { kind: "switch" }>["cases"][number];

interface Test {
  readonly subject: Value;
  readonly cases: Case[];
  readonly otherwise: Link;
}

export function recoverSwitches(fn: LowFunction): boolean {
  const flow = ControlFlow.of(fn);
  const { blocks } = flow;
  const definitions = definitionsIn(blocks);
  const absorbed = new Set<Block>();
  let changed = false;
  for (const block of blocks) {
    const first = absorbed.has(block) ? undefined : testOf(block.exit, definitions);
    if (!first) continue;
    const tests = [first];
    const chain: Block[] = [];
    for (;;) {
      const { target } = tests.at(-1)!.otherwise;
      const test = flow.incoming(target).length === 1 && isHoistable(target) && testOf(target.exit, definitions);
      if (!test || test.subject !== first.subject) break;
      tests.push(test);
      chain.push(target);
    }
    // The first test for a value wins.
    const cases = new Map<number, Case>();
    for (const entry of tests.flatMap((test) => test.cases)) if (!cases.has(entry.value)) cases.set(entry.value, entry);
    if (cases.size < MIN_CASES || (block.exit.kind === "switch" && chain.length === 0)) continue;

    for (const link of chain) {
      absorbed.add(link);
      block.instructions.push(...link.instructions);
    }
    endWithSwitch(block, { subject: first.subject, cases: [...cases.values()], otherwise: tests.at(-1)!.otherwise });
    changed = true;
  }
  return changed;
}

function isHoistable({ params, instructions }: Block): boolean {
  const isSafe = ({ op }: Instruction): boolean => isPure(OPS[op]) && !OPS[op].partial;
  return params.length === 0 && instructions.length <= MAX_HOISTED && instructions.every(isSafe);
}

function testOf(exit: Exit, definitions: ReadonlyMap<Value, Instruction>): Test | undefined {
  if (exit.kind === "switch") return { subject: exit.value, cases: exit.cases, otherwise: exit.otherwise };
  if (exit.kind !== "branch") return undefined;
  const { condition, then, otherwise } = exit;
  const equalities = equalitiesOf(condition, definitions);
  // Folding turns a test for zero into a branch on the value itself.
  if (!equalities) return { subject: condition, cases: [{ value: 0, link: otherwise }], otherwise: then };
  const cases = equalities.values.map((value) => ({ value, link: copyLink(then) }));
  return { subject: equalities.subject, cases, otherwise };
}

/** Reads a condition as `subject == a || subject == b || ...`. */
function equalitiesOf(
  condition: Value,
  definitions: ReadonlyMap<Value, Instruction>,
): { subject: Value; values: number[] } | undefined {
  let subject: Value | undefined;
  const values: number[] = [];
  const terms = new Set([condition]);
  for (const term of terms) {
    const { op, args: [left, right] = [] } = definitions.get(term) ?? {};
    if (op === "i32.or") {
      terms.add(left).add(right);
      continue;
    }
    const isEquality = op === "i32.eq" || op === "wide.eq" || op === "f64.eq" || op === "ref.eq";
    if (!isEquality || right.kind !== "const" || right.value !== (right.value | 0)) return undefined;
    if ((subject ??= left) !== left) return undefined;
    values.push(right.value | 0);
  }
  return { subject: subject!, values };
}

function endWithSwitch(block: Block, { subject, cases, otherwise }: Test): void {
  const { instructions } = block;
  if (subject.type === "i32") {
    block.exit = { kind: "switch", value: subject, cases, otherwise };
  } else if (subject.type === "ref") {
    // Rotating the zeros that all distances share to the top makes the cases dense, and loses no bit.
    const lowest = cases.reduce((least, { value }) => Math.min(least, value), Infinity);
    const bits = cases.reduce((all, { value }) => all | (value - lowest), 0);
    const shift = 31 - Math.clz32(bits & -bits);
    const distance = emit(instructions, "i32.sub", [emit(instructions, "ref.toI32", [subject]), i32(lowest)]);
    const value = emit(instructions, "i32.or", [
      emit(instructions, "i32.shrUnsigned", [distance, i32(shift)]),
      emit(instructions, "i32.shl", [distance, i32(32 - shift)]),
    ]);
    const dense = cases.map((entry) => ({ value: (entry.value - lowest) >>> shift, link: entry.link }));
    block.exit = { kind: "switch", value, cases: dense, otherwise };
  } else {
    // No case matches unless the number survives a round trip through i32.
    const isWide = subject.type === "wide";
    const value = emit(instructions, isWide ? "wide.toI32" : "f64.toI32", [subject]);
    const widened = emit(instructions, isWide ? "i32.toWide" : "i32.toF64", [value]);
    const condition = emit(instructions, isWide ? "wide.eq" : "f64.eq", [widened, subject]);
    const dispatch = newBlock({ exit: { kind: "switch", value, cases, otherwise }, cold: block.cold });
    block.exit = { kind: "branch", condition, then: linkTo(dispatch), otherwise: copyLink(otherwise) };
  }
}
