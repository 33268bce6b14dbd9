import type { Value } from "./values.ts";

const CLOSED = -1;

/** A captured variable. It is open, and lives on the stack, until its scope ends. Then it moves in here. */
export class Upvalue {
  private value: Value = null;

  constructor(
    public slot: number,
    public nextOpen: Upvalue | null,
  ) {}

  get(stack: Value[]): Value {
    return this.slot === CLOSED ? this.value : stack[this.slot];
  }

  set(stack: Value[], value: Value): void {
    if (this.slot === CLOSED) this.value = value;
    else stack[this.slot] = value;
  }

  close(stack: Value[]): void {
    this.value = stack[this.slot];
    this.slot = CLOSED;
    this.nextOpen = null;
  }
}

/** The upvalues that still refer to the stack, in a list from the highest slot down. */
export class OpenUpvalues {
  private highest: Upvalue | null = null;

  /** Closures that capture the same variable get the same upvalue. */
  capture(slot: number): Upvalue {
    let above: Upvalue | null = null;
    let below = this.highest;
    while (below !== null && below.slot > slot) {
      above = below;
      below = below.nextOpen;
    }
    if (below !== null && below.slot === slot) return below;
    const upvalue = new Upvalue(slot, below);
    if (above === null) this.highest = upvalue;
    else above.nextOpen = upvalue;
    return upvalue;
  }

  closeFrom(stack: Value[], slot: number): void {
    for (let upvalue = this.highest; upvalue !== null && upvalue.slot >= slot; upvalue = this.highest) {
      this.highest = upvalue.nextOpen;
      upvalue.close(stack);
    }
  }
}
