import { type CompiledFunction, FunctionKind } from "../program.ts";
import type { Upvalue } from "./upvalues.ts";

/** Lox's nil is null. Two values are equal in Lox exactly when they are `===`. */
export type Value = number | boolean | null | string | Closure | BoundMethod | LoxClass | Instance;

export class Closure {
  constructor(
    readonly compiled: CompiledFunction,
    readonly upvalues: readonly Upvalue[],
  ) {}
}

export class BoundMethod {
  constructor(
    readonly receiver: Instance,
    readonly method: Closure,
  ) {}
}

const NO_SLOT = -1;

/**
 * The compiler numbers property names, so a class finds its members by indexing and never hashes.
 * It also lays out its instances: a field gets a slot when the first of them sets it.
 */
export class LoxClass {
  private methodsByName: (Closure | null)[] = [];
  private readonly slotsByName: number[] = [];
  /** The fields of a new instance: one unset entry for each slot. */
  readonly blankFields: (Value | undefined)[] = [];

  constructor(
    readonly name: string,
    public initializer: Closure,
  ) {}

  inherit(superclass: LoxClass): void {
    this.methodsByName = superclass.methodsByName.slice();
    this.initializer = superclass.initializer;
  }

  findMethod(name: number): Closure | null {
    return name < this.methodsByName.length ? this.methodsByName[name] : null;
  }

  addMethod(name: number, method: Closure): void {
    while (this.methodsByName.length <= name) this.methodsByName.push(null);
    this.methodsByName[name] = method;
    if (method.compiled.kind === FunctionKind.Initializer) this.initializer = method;
  }

  findSlot(name: number): number {
    return name < this.slotsByName.length ? this.slotsByName[name] : NO_SLOT;
  }

  addSlot(name: number): void {
    while (this.slotsByName.length <= name) this.slotsByName.push(NO_SLOT);
    this.slotsByName[name] = this.blankFields.length;
    this.blankFields.push(undefined);
  }
}

export class Instance {
  /** By slot. It lacks the slots that the class gained later, until one of them is set. */
  private readonly fields: (Value | undefined)[];

  constructor(readonly loxClass: LoxClass) {
    this.fields = loxClass.blankFields.slice();
  }

  getField(name: number): Value | undefined {
    const slot = this.loxClass.findSlot(name);
    return this.hasSlot(slot) ? this.fields[slot] : undefined;
  }

  setField(name: number, value: Value): void {
    let slot = this.loxClass.findSlot(name);
    if (!this.hasSlot(slot)) slot = this.makeRoomFor(name);
    this.fields[slot] = value;
  }

  private hasSlot(slot: number): boolean {
    return slot >= 0 && slot < this.fields.length;
  }

  private makeRoomFor(name: number): number {
    const { loxClass, fields } = this;
    if (loxClass.findSlot(name) === NO_SLOT) loxClass.addSlot(name);
    while (fields.length < loxClass.blankFields.length) fields.push(undefined);
    return loxClass.findSlot(name);
  }
}

export function isFalse(value: Value): boolean {
  return value === false || value === null;
}

/** The text that `print` shows. */
export function show(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return value === 0 && 1 / value < 0 ? "-0" : `${value}`;
  if (typeof value === "boolean") return value ? "true" : "false";
  if (value === null) return "nil";
  if (value instanceof LoxClass) return value.name;
  if (value instanceof Instance) return `${value.loxClass.name} instance`;
  const { compiled } = value instanceof BoundMethod ? value.method : value;
  return compiled.kind === FunctionKind.Native ? "<native fn>" : `<fn ${compiled.name}>`;
}
