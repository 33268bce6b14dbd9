// Writes the bytecode of one function, and improves it through a peephole one instruction wide.
//
// The last instruction may be rewritten only while nothing jumps to the point after it. So whatever
// makes that point a jump target goes through `label`, which closes the peephole.
// Jumps are relative, so finished code can be moved.

import { FUSIONS, Op } from "../opcodes.ts";
import type { Parser } from "./parser.ts";

const NONE = -1;

export interface Fragment {
  readonly code: number[];
  readonly lines: number[];
}

export class Emitter {
  readonly code: number[] = [];
  readonly lines: number[] = [];
  /** Where the last instruction starts, if it may still be rewritten. */
  private last = NONE;
  /** Where the value of an assignment is copied, if that assignment is the last instruction. */
  private assignmentCopy = NONE;

  /** Code is attributed to the line of the token that the parser consumed last. */
  constructor(private readonly parser: Parser) {}

  emit(op: Op, ...operands: number[]): void {
    this.emitOnLine(this.parser.previous.line, op);
    for (const operand of operands) this.write(operand, this.parser.previous.line);
  }

  emitOnLine(line: number, op: Op): void {
    this.assignmentCopy = NONE;
    // A fused instruction has a single line to report in an error.
    if (this.last !== NONE && this.lines[this.last] === line) {
      for (const { first, second, fused } of FUSIONS) {
        if (second === op && first === this.code[this.last]) {
          this.code[this.last] = fused;
          return;
        }
      }
    }
    this.last = this.code.length;
    this.write(op, line);
  }

  /** Emits a store that also leaves the stored value, as an assignment expression must. */
  emitAssignment(store: Op, operand: number): void {
    const copy = this.code.length;
    this.emit(store === Op.SetProperty ? Op.Tuck : Op.Duplicate);
    this.emit(store, operand);
    this.assignmentCopy = copy;
  }

  /** Drops the value of the expression just compiled. That of an assignment is simply never made. */
  emitDiscard(): void {
    if (this.assignmentCopy === NONE) {
      this.emit(Op.Pop);
    } else {
      this.code.splice(this.assignmentCopy, 1);
      this.lines.splice(this.assignmentCopy, 1);
      this.label();
    }
  }

  /** Emits a jump forward, and returns what `land` needs to complete it. */
  emitJump(op: Op): number {
    this.emit(op, 0);
    return this.code.length - 1;
  }

  /** Makes a jump arrive at the next instruction. */
  land(jump: number): void {
    this.code[jump] = this.label() - jump;
  }

  emitLoop(target: number): void {
    const jump = this.emitJump(Op.Jump);
    this.code[jump] = target - jump;
  }

  /** The position of the next instruction, as a place to jump to. */
  label(): number {
    this.last = NONE;
    this.assignmentCopy = NONE;
    return this.code.length;
  }

  /** Removes the code from a label on, to be pasted later. */
  cut(start: number): Fragment {
    const count = this.label() - start;
    return { code: this.code.splice(start, count), lines: this.lines.splice(start, count) };
  }

  paste({ code, lines }: Fragment): void {
    this.label();
    for (let i = 0; i < code.length; i++) this.write(code[i], lines[i]);
  }

  private write(word: number, line: number): void {
    this.code.push(word);
    this.lines.push(line);
  }
}
