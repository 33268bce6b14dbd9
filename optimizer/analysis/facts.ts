// What is known about values at a point of a function: from how they were made, and from the tests passed on
// the way there. A walk of the dominator tree adds facts on the way down and takes them back on the way up.

import { linksOf } from "../../rtyper/lowlevel/program.ts";
import type { Block, Exit, Instruction, Link, Value } from "../../rtyper/lowlevel/program.ts";
import { FIXED_END } from "../../runtime/gc/layout.ts";
import type { Graph } from "../graph/graph.ts";
import { isAllocation } from "./memory.ts";
import {
  allBut,
  between,
  contains,
  exactly,
  FALSE,
  FULL,
  intersect,
  isSingle,
  isWithin,
  NUMBERS,
  SAFE,
} from "./ranges.ts";
import { rangeOfConstant, rangeOfOp, step, truthOf, unite, type Range } from "./ranges.ts";

/** How many definitions back a test is followed. */
const MAX_DEPTH = 6;
const NOT_ZERO = allBut("i32", 0);
const NOT_FIXED = between(FIXED_END, FULL.ref.high);

export class Facts {
  readonly definitions = new Map<Value, Instruction>();
  private readonly ranges = new Map<Value, Range | undefined>();
  private readonly trail: { value: Value; before: Range | undefined }[] = [];

  /** Calls `visit` with the facts at the start of each block. It must `define` the block's instructions. */
  walk(graph: Graph, visit: (block: Block) => void): void {
    const received = new Map<Value, Range>();
    graph.walk((block) => {
      const forget = this.scope();
      const incoming = graph.incoming(block);
      if (incoming.length === 1) this.assumeTaken(incoming[0].exit, incoming[0].link);
      if (!graph.isLoopHeader(block)) for (const param of block.params) this.set(param, received.get(param));
      visit(block);
      for (const link of linksOf(block.exit)) {
        if (link.args.length === 0) continue;
        const forgetLink = this.scope();
        this.assumeTaken(block.exit, link);
        link.target.params.forEach((param, index) => {
          const range = this.rangeOf(link.args[index]);
          received.set(param, unite(received.get(param) ?? range, range));
        });
        forgetLink();
      }
      return forget;
    });
  }

  /** Gives a function that forgets everything learned from now on. */
  scope(): () => void {
    const { length } = this.trail;
    return () => {
      while (this.trail.length > length) {
        const { value, before } = this.trail.pop()!;
        this.ranges.set(value, before);
      }
    };
  }

  rangeOf(value: Value): Range {
    return value.kind === "const" ? rangeOfConstant(value) : (this.ranges.get(value) ?? FULL[value.type]);
  }

  define(instruction: Instruction): void {
    if (!instruction.result) return;
    this.definitions.set(instruction.result, instruction);
    this.set(instruction.result, this.compute(instruction));
  }

  /** Narrows the value by what has been learned about its operands since it was made. */
  reconsider(value: Value): void {
    const definition = this.definitions.get(value);
    const range = definition && this.compute(definition);
    if (range) this.set(value, intersect(this.rangeOf(value), range));
  }

  /** Looks at the condition's operands again, since more may be known about them than when it was computed. */
  truthOf(condition: Value): boolean | undefined {
    const definition = this.definitions.get(condition);
    const recomputed = definition && this.compute(definition);
    return truthOf(this.rangeOf(condition)) ?? (recomputed && truthOf(recomputed));
  }

  /** The link that a branch or switch is certain to take when it tests `operand`. */
  decide(exit: Exit, operand: Value): Link | undefined {
    if (exit.kind === "branch") {
      const truth = this.truthOf(operand);
      return truth === undefined ? undefined : truth ? exit.then : exit.otherwise;
    }
    if (exit.kind !== "switch") return undefined;
    const range = this.rangeOf(operand);
    const possible = exit.cases.find(({ value }) => contains(range, value));
    return !possible ? exit.otherwise : isSingle(range) ? possible.link : undefined;
  }

  assumeTaken(exit: Exit, link: Link): void {
    if (exit.kind === "branch") {
      this.narrow(exit.condition, link === exit.then ? NOT_ZERO : FALSE, MAX_DEPTH);
    } else if (exit.kind === "switch") {
      const taken = exit.cases.find((entry) => entry.link === link);
      const holes = taken ? undefined : exit.cases.map((entry) => entry.value);
      const range = taken ? exactly(taken.value) : between(FULL.i32.low, FULL.i32.high, holes);
      this.narrow(exit.value, range, MAX_DEPTH);
    }
  }

  private compute(instruction: Instruction): Range | undefined {
    if (isAllocation(instruction)) return NOT_FIXED;
    if (instruction.callee) return undefined;
    if (instruction.access?.range) return instruction.access.range;
    const [a, b, c] = instruction.args.map((arg) => this.rangeOf(arg));
    return rangeOfOp(instruction.op, a, b, c);
  }

  private set(value: Value, range: Range | undefined): void {
    if (!range) return;
    this.trail.push({ value, before: this.ranges.get(value) });
    this.ranges.set(value, range);
  }

  /** Learns that `value` is within `limit`, and what follows for the values that it was made from. */
  private narrow(value: Value, limit: Range, depth: number): void {
    if (value.kind === "const" || value.type === "f64" || depth === 0) return;
    // With nothing in common this point is never reached, and any facts will do.
    const range = intersect(this.rangeOf(value), limit);
    if (!range) return;
    this.set(value, range);
    const definition = this.definitions.get(value);
    if (!definition) return;
    const [a, b, c] = definition.args;
    if (definition.op === "i32.toWide" || definition.op === "ref.toBox" || definition.op === "box.toRef") {
      this.narrow(a, range, depth - 1);
    } else if (definition.op === "wide.round") {
      if (isWithin(range, SAFE)) this.narrow(a, range, depth - 1);
    } else if (definition.op === "select") {
      const neverThen = !intersect(this.rangeOf(b), range);
      if (!neverThen && intersect(this.rangeOf(c), range)) return;
      this.narrow(a, neverThen ? FALSE : NOT_ZERO, depth - 1);
      this.narrow(neverThen ? c : b, range, depth - 1);
    } else {
      const truth = truthOf(range);
      if (truth !== undefined) this.assumeOutcome(definition, truth, depth - 1);
    }
  }

  private assumeOutcome({ op, args: [a, b] }: Instruction, truth: boolean, depth: number): void {
    switch (op) {
      case "i32.and":
      case "i32.or":
        if (truth === (op === "i32.and")) for (const each of [a, b]) this.narrow(each, truth ? NOT_ZERO : FALSE, depth);
        return;
      case "box.isNumber":
        return this.narrow(a, truth ? NUMBERS : FULL.ref, depth);
      case "i32.eq":
      case "wide.eq":
      case "ref.eq":
      case "box.eq":
        return this.assumeEquality(a, b, truth, depth);
      case "i32.ne":
      case "wide.ne":
        return this.assumeEquality(a, b, !truth, depth);
      case "i32.lt":
      case "wide.lt":
      case "ref.below":
        return truth ? this.assumeOrder(a, b, true, depth) : this.assumeOrder(b, a, false, depth);
      case "i32.le":
      case "wide.le":
        return truth ? this.assumeOrder(a, b, false, depth) : this.assumeOrder(b, a, true, depth);
      case "i32.ltUnsigned":
      case "wide.ltUnsigned": {
        const [lower, upper] = truth ? [a, b] : [b, a];
        if (this.rangeOf(upper).low < 0) return;
        this.narrow(lower, between(0, Infinity), depth);
        return this.assumeOrder(lower, upper, truth, depth);
      }
    }
  }

  private assumeEquality(a: Value, b: Value, equal: boolean, depth: number): void {
    const range = this.rangeOf(b);
    if (equal) {
      this.narrow(b, this.rangeOf(a), depth);
      this.narrow(a, range, depth);
    } else if (isSingle(range) && !(b.type === "box" && range.low === NUMBERS.low)) {
      this.narrow(a, allBut(a.type, range.low), depth);
    }
  }

  private assumeOrder(lower: Value, upper: Value, strict: boolean, depth: number): void {
    const { low } = this.rangeOf(lower);
    const { high } = this.rangeOf(upper);
    this.narrow(lower, between(-Infinity, strict ? step(high, -1) : high), depth);
    this.narrow(upper, between(strict ? step(low, 1) : low, Infinity), depth);
  }
}
