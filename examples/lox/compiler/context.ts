import { Op } from "../opcodes.ts";
import { type Capture, CompiledFunction, FunctionKind, type Program } from "../program.ts";
import { Emitter } from "./emitter.ts";
import type { Parser } from "./parser.ts";

/** A function's limit on parameters, and a call's on arguments. */
export const MAX_ARITY = 255;

const NOT_FOUND = -1;

export const enum EnclosingClass {
  None,
  Base,
  Derived,
}

/** How to reach a variable. */
export interface Access {
  readonly get: Op;
  readonly set: Op;
  readonly operand: number;
}

class Local {
  defined = false;
  captured = false;

  constructor(
    readonly name: string,
    readonly depth: number,
  ) {}
}

/** The function being compiled: its code so far, and the variables in scope. */
export class Context {
  readonly emitter: Emitter;
  enclosingClass: EnclosingClass;
  /** In the order of their stack slots. */
  private readonly locals: Local[] = [];
  private readonly captures: Capture[] = [];
  private depth = 0;

  constructor(
    readonly parser: Parser,
    readonly program: Program,
    readonly kind: FunctionKind,
    private readonly outer: Context | null,
  ) {
    this.emitter = new Emitter(parser);
    this.enclosingClass = outer === null ? EnclosingClass.None : outer.enclosingClass;
    // Slot 0 holds the receiver of a method, or else the callee, which no name reaches.
    const isMethod = kind === FunctionKind.Method || kind === FunctionKind.Initializer;
    const receiver = new Local(isMethod ? "this" : "", 0);
    receiver.defined = true;
    this.locals.push(receiver);
  }

  beginScope(): void {
    this.depth++;
  }

  endScope(): void {
    this.depth--;
    while (this.newestLocal().depth > this.depth) {
      this.emitter.emit(this.newestLocal().captured ? Op.CloseUpvalue : Op.Pop);
      this.locals.pop();
    }
  }

  /** Claims a name in the current scope. Globals need no claim: they may be declared again. */
  declare(name: string): void {
    if (this.depth === 0) return;
    const slot = this.findLocal(name);
    if (slot !== NOT_FOUND && this.locals[slot].depth === this.depth) {
      this.parser.error("Already a variable with this name in this scope.");
    }
    this.locals.push(new Local(name, this.depth));
  }

  /** Gives the variable just declared the value on top of the stack. */
  define(name: string): void {
    if (this.depth === 0) this.emitter.emit(Op.DefineGlobal, this.program.globalNames.intern(name));
    else this.allowUse();
  }

  /** Lets code refer to the variable just declared. */
  allowUse(): void {
    this.newestLocal().defined = true;
  }

  resolve(name: string): Access {
    const slot = this.resolveLocal(name);
    if (slot !== NOT_FOUND) return { get: Op.GetLocal, set: Op.SetLocal, operand: slot };
    const upvalue = this.resolveUpvalue(name);
    if (upvalue !== NOT_FOUND) return { get: Op.GetUpvalue, set: Op.SetUpvalue, operand: upvalue };
    return { get: Op.GetGlobal, set: Op.SetGlobal, operand: this.program.globalNames.intern(name) };
  }

  emitLoad(name: string): void {
    const { get, operand } = this.resolve(name);
    this.emitter.emit(get, operand);
  }

  emitDefaultReturn(): void {
    if (this.kind === FunctionKind.Initializer) this.emitLoad("this");
    else this.emitter.emit(Op.Nil);
    this.emitter.emit(Op.Return);
  }

  finish(name: string, arity: number): CompiledFunction {
    this.emitDefaultReturn();
    const entry = this.program.append(this.emitter.code, this.emitter.lines);
    return new CompiledFunction(this.kind, name, arity, this.captures, entry);
  }

  private newestLocal(): Local {
    return this.locals[this.locals.length - 1];
  }

  private findLocal(name: string): number {
    for (let slot = this.locals.length - 1; slot >= 0; slot--) {
      if (this.locals[slot].name === name) return slot;
    }
    return NOT_FOUND;
  }

  private resolveLocal(name: string): number {
    const slot = this.findLocal(name);
    if (slot !== NOT_FOUND && !this.locals[slot].defined) {
      this.parser.error("Can't read local variable in its own initializer.");
    }
    return slot;
  }

  /** Finds a local of an outer function, and has each function in between capture it. */
  private resolveUpvalue(name: string): number {
    const outer = this.outer;
    if (outer === null) return NOT_FOUND;
    const slot = outer.resolveLocal(name);
    if (slot !== NOT_FOUND) {
      outer.locals[slot].captured = true;
      return this.capture(true, slot);
    }
    const upvalue = outer.resolveUpvalue(name);
    return upvalue === NOT_FOUND ? NOT_FOUND : this.capture(false, upvalue);
  }

  private capture(isLocal: boolean, index: number): number {
    const known = this.captures.findIndex((capture) => capture.isLocal === isLocal && capture.index === index);
    return known === NOT_FOUND ? this.captures.push({ isLocal, index }) - 1 : known;
  }
}
