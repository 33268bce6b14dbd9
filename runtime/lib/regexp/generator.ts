// Turns a tree into instructions.
//
// Each node is generated with the filter of all that follows it. A choice is pushed only if the next symbol lets
// both ways succeed, and a run of characters is given back only to where the rest can go on, so most patterns never
// backtrack. Inside a lookbehind the nodes are matched from right to left, and nothing is filtered.

import { Assembler } from "./assembler.ts";
import { compact } from "./compact.ts";
import * as op from "./instructions.ts";
import type { Code } from "./program.ts";
import { type CharSet, difference, intersection, NOTHING, span, union } from "./sets.ts";
import {
  Alternation,
  Anchor,
  ANY_SYMBOL,
  Boundary,
  Capture,
  Character,
  type Enclosure,
  latin1Of,
  Lookaround,
  type Node,
  Reference,
  Repetition,
  Sequence,
} from "./tree.ts";
import { emitWindow } from "./window.ts";

/** The filter of code that cannot fail. It is known by its identity. */
const CERTAIN = span(0, op.END);
/** From this many options on, a table finds the first that can match. */
const MIN_SWITCH_OPTIONS = 5;
const FIRST_SURROGATE = 0xd800;

class Generator extends Assembler {
  headroom = 0;
  private isBackward = false;
  /** How many choices, loops and lookarounds are around the node being generated. */
  private conditions = 0;

  constructor(
    public registerCount: number,
    private readonly isUnicode: boolean,
    private readonly hasReferences: boolean,
    private readonly leading: Node | null,
  ) {
    super();
  }

  generate(node: Node, following: CharSet): void {
    if (node instanceof Character) this.withSet(this.isBackward ? op.ONE_BACK : op.ONE, node.set);
    else if (node instanceof Sequence) this.sequence(node, following);
    else if (node instanceof Capture) this.capture(node, following);
    else if (node instanceof Anchor) this.withSet(node.isStart ? op.AT_START : op.AT_END, node.lineEnds);
    else if (node instanceof Boundary) {
      this.withSet(op.BOUNDARY, node.word);
      this.emit(node.isNegated ? 0 : 1);
    } else if (node instanceof Reference) {
      this.withOperand(op.REFERENCE, node.group);
      this.emit(this.isBackward ? 1 : 0);
    } else {
      this.conditions = (this.conditions + 1) | 0;
      if (node instanceof Alternation) this.alternation(node, following);
      else if (node instanceof Repetition) this.repetition(node, following);
      else if (node instanceof Lookaround) this.lookaround(node);
      this.conditions = (this.conditions - 1) | 0;
    }
  }

  /** Gives the operand's address. */
  private withOperand(instruction: number, operand: number): number {
    this.emit(instruction);
    return this.emit(operand);
  }

  private withSet(instruction: number, set: CharSet): void {
    this.emit(instruction);
    this.emitSet(set);
  }

  /** Makes room for what an instruction pushes. */
  private reserve(entries: number): void {
    this.headroom = (this.headroom + (entries << 1)) | 0;
  }

  private newRegisters(count: number): number {
    const first = this.registerCount;
    this.registerCount = (first + count) | 0;
    return first;
  }

  private filterOf(node: Node, following: CharSet): CharSet {
    return this.isBackward ? ANY_SYMBOL : node.before(following);
  }

  /** Gives the address of the operand that says where the other way starts. */
  private choose(filter: CharSet, otherFilter: CharSet): number {
    this.reserve(1);
    this.withSet(op.CHOOSE, filter);
    this.emitSet(otherFilter);
    return this.emit(0);
  }

  private save(register: number): void {
    this.reserve(1);
    this.withOperand(op.SAVE, register);
  }

  private clear(first: number, last: number): void {
    this.reserve((last - first + 1) | 0);
    this.withOperand(op.CLEAR, first);
    this.emit(last);
  }

  private clearGroups({ firstGroup, lastGroup }: Enclosure): void {
    if (firstGroup <= lastGroup) this.clear(op.startRegister(firstGroup), op.endRegister(lastGroup));
  }

  /** The one code unit that the node matches, or -1. */
  private unitOf(node: Node): number {
    const only = node instanceof Character ? node.set.only : -1;
    return only < (this.isUnicode ? FIRST_SURROGATE : 0x10000) ? only : -1;
  }

  private sequence({ terms }: Sequence, following: CharSet): void {
    if (this.isBackward) {
      for (let index = terms.length - 1; index >= 0; index--) this.generate(terms[index], ANY_SYMBOL);
      return;
    }
    const filters = [following];
    for (let index = terms.length - 1; index > 0; index--) filters.push(terms[index].before(filters.at(-1)!));
    /** The address of the count of the TEXT that came last, if one did. */
    let count = -1;
    for (const term of terms) {
      const filter = filters.pop()!;
      const unit = this.unitOf(term);
      if (unit < 0) {
        count = -1;
        this.generate(term, filter);
        continue;
      }
      if (count < 0) count = this.withOperand(op.TEXT, 0);
      this.write(count, (this.emit(unit) - count) | 0);
    }
  }

  private capture({ body, group }: Capture, following: CharSet): void {
    this.groupEdge(this.isBackward ? op.endRegister(group) : op.startRegister(group));
    this.generate(body, following);
    this.groupEdge(this.isBackward ? op.startRegister(group) : op.endRegister(group));
  }

  /** A group that every match passes through once needs no undoing, unless a reference can see it. */
  private groupEdge(register: number): void {
    if (this.conditions > 0 || this.hasReferences) this.save(register);
    else this.withOperand(op.MARK, register);
  }

  private alternation({ options }: Alternation, following: CharSet): void {
    const remaining = [NOTHING];
    for (let index = options.length - 1; index > 0; index--) {
      remaining.push(union(remaining.at(-1)!, this.filterOf(options[index], following)));
    }
    const table = options.length >= MIN_SWITCH_OPTIONS && !this.isBackward ? this.emptySwitch() : -1;
    const exits: number[] = [];
    for (const option of options) {
      const filter = this.filterOf(option, following);
      const others = remaining.pop()!;
      const isLast = remaining.length === 0;
      const start = this.here;
      const next = isLast ? -1 : this.choose(filter, others);
      if (table >= 0) {
        this.direct(table, difference(isLast ? ANY_SYMBOL : filter, others), this.here);
        this.direct(table, filter, start);
      }
      this.generate(option, following);
      if (isLast) break;
      exits.push(this.withOperand(op.JUMP, 0));
      this.land(next);
    }
    for (const exit of exits) this.land(exit);
  }

  /** Gives the address of its table. */
  private emptySwitch(): number {
    this.emit(op.SWITCH);
    for (let symbol = 0; symbol < op.SYMBOL_COUNT; symbol++) this.emit(0);
    return (this.here - op.SYMBOL_COUNT) | 0;
  }

  /** Sends those of the symbols that go nowhere yet to an address. */
  private direct(table: number, symbols: CharSet, address: number): void {
    for (let index = 0; index < symbols.bounds.length; index += 2) {
      const end = (table + symbols.bound(index + 1)) | 0;
      for (let entry = (table + symbols.bound(index)) | 0; entry < end; entry++) {
        if (this.read(entry) === 0) this.write(entry, address);
      }
    }
  }

  /**
   * Leaving drops the body's choices, and with them what would undo its groups. Those are unset on the way in, so
   * clearing them there leaves just that on the stack.
   */
  private lookaround(node: Lookaround): void {
    const { isBackward } = this;
    const register = this.newRegisters(2);
    this.isBackward = node.isBehind;
    this.clearGroups(node);
    this.withOperand(op.ENTER, register);
    const otherwise = node.isNegated ? this.choose(this.filterOf(node.body, ANY_SYMBOL), ANY_SYMBOL) : -1;
    this.generate(node.body, CERTAIN);
    this.withOperand(op.LEAVE, register);
    this.isBackward = isBackward;
    if (!node.isNegated) return;
    this.emit(op.FAIL);
    this.land(otherwise);
  }

  private run(set: CharSet, least: number, most: number): void {
    this.withSet(op.RUN, set);
    this.emit(least);
    this.emit(most);
  }

  private repetition(node: Repetition, following: CharSet): void {
    const { body, least, most } = node;
    if (most === 0) return;
    if (this.isBackward) return this.loop(node, least, ANY_SYMBOL);
    if (!(body instanceof Character)) return this.loop(node, least, following);
    const isSettled = least === most || intersection(body.starts, following).isEmpty;
    if (node.isGreedy || isSettled) {
      this.run(body.set, least, most);
      if (following === CERTAIN) return;
      // If the rest fails wherever this run can end, it also fails for each later start within the run.
      if (node === this.leading && most === op.UNBOUNDED && !this.hasReferences && !(this.isUnicode && least === 0)) {
        this.withOperand(op.MARK, op.SKIP_REGISTER);
      }
      if (isSettled) return;
      this.reserve(2);
      this.withSet(op.RETREAT, following);
    } else if (least > 1 && most === op.UNBOUNDED) {
      this.run(body.set, least, least);
      this.loop(node, 0, following);
    } else {
      this.loop(node, least, following);
    }
  }

  private loop(node: Repetition, least: number, following: CharSet): void {
    const { body, most } = node;
    const isCounted =
      least > 1 || (most > 1 && most !== op.UNBOUNDED) || (least === 1 && (body.canBeEmpty || most === 1));
    const repeats = most > 1 || isCounted;
    const afterRound = this.isBackward ? ANY_SYMBOL : repeats ? union(body.starts, following) : following;
    const roundFilter = this.filterOf(body, afterRound);
    const counter = isCounted ? this.newRegisters(1) : -1;
    const roundStart = body.canBeEmpty ? this.newRegisters(1) : -1;

    if (isCounted) this.clear(counter, counter);
    let toRound = least === 1 && !isCounted ? this.withOperand(op.JUMP, 0) : -1;
    let toExit = -1;
    const head = this.here;
    if (isCounted) {
      this.reserve(1);
      this.withOperand(op.COUNT, counter);
      this.emit(least);
      this.emit(most);
      toRound = this.emit(0);
      toExit = this.emit(0);
    } else if (repeats) {
      const plain = node.firstGroup > node.lastGroup ? plainRounds(body, following) : NOTHING;
      if (!plain.isEmpty) this.run(plain, 0, op.UNBOUNDED);
    }
    let leaving = node.isGreedy ? this.choose(roundFilter, following) : this.choose(following, roundFilter);
    if (!node.isGreedy) {
      const staying = leaving;
      leaving = this.withOperand(op.JUMP, 0);
      this.land(staying);
    }
    if (toRound >= 0) this.land(toRound);

    if (roundStart >= 0) this.save(roundStart);
    const setsItsGroups = body instanceof Capture && node.firstGroup === node.lastGroup && !this.hasReferences;
    if (repeats && !setsItsGroups) this.clearGroups(node);
    this.generate(body, roundStart >= 0 && afterRound === CERTAIN ? ANY_SYMBOL : afterRound);
    if (roundStart >= 0) {
      this.withOperand(op.PROGRESS, roundStart);
      this.emit(counter);
      this.emit(least);
    }
    if (repeats) this.withOperand(op.REPEAT, head);
    this.land(leaving);
    if (toExit >= 0) this.land(toExit);
  }
}

/** The characters at which a loop has no choice but to take just that character, as most in `"(?:[^"\\]|\\.)*"`. */
function plainRounds(body: Node, following: CharSet): CharSet {
  let single = body instanceof Character ? body.set : NOTHING;
  let others = following;
  if (body instanceof Alternation && !body.canBeEmpty) {
    for (const option of body.options) {
      if (option instanceof Character) single = union(single, option.set);
      else others = union(others, option.starts);
    }
  }
  return difference(others.has(op.WIDE) ? latin1Of(single) : single, latin1Of(others));
}

/** The first node that can take characters, looking into groups that every match passes through. */
function firstTaker(node: Node): Node | null {
  if (node instanceof Capture) return firstTaker(node.body);
  if (node instanceof Anchor || node instanceof Boundary || node instanceof Lookaround) return null;
  if (!(node instanceof Sequence)) return node;
  for (const term of node.terms) {
    const taker = firstTaker(term);
    if (taker !== null) return taker;
  }
  return null;
}

export function generate(root: Node, groupCount: number, isUnicode: boolean, hasReferences: boolean): Code {
  const generator = new Generator(op.startRegister((groupCount + 1) | 0), isUnicode, hasReferences, firstTaker(root));
  generator.generate(root, CERTAIN);
  generator.emit(op.ACCEPT);
  const filter = root.before(ANY_SYMBOL);
  const firstUnit = filter.only < op.WIDE ? filter.only : -1;
  const filterOperand = generator.emitSet(filter);
  const skipTable = generator.here;
  const windowWidth = emitWindow(root, generator);
  const words = generator.finish();
  const { registerCount, headroom } = generator;
  return { words, filter: generator.read(filterOperand), firstUnit, windowWidth, skipTable, registerCount, headroom };
}

compact(Generator, plainRounds, firstTaker);
