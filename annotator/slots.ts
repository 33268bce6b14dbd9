import type { Node } from "typescript";
import { widen } from "./types/intervals.ts";
import { contains, intervalOf, makeType, NEVER, type Type, union } from "./types/type.ts";

/** Something that must be worked out again when what it read changes. */
export interface Reader {
  reflow(): void;
}

/** One step in the growth of a slot. */
export interface Cause {
  /** The operation that stored the value. Undefined for frozen data. */
  readonly node: Node | undefined;
  readonly stored: Type;
  readonly result: Type;
}

/** How often one operation may stretch a slot's interval before it is taken to be counting. */
const PATIENCE = 2;

/** A place where types are joined: a field, a parameter or a result. Its type only grows. */
export class Slot {
  type = NEVER;
  readonly causes: Cause[] = [];
  private readonly readers = new Set<Reader>();

  read(reader: Reader): Type {
    this.readers.add(reader);
    return this.type;
  }

  notify(): void {
    for (const reader of this.readers) reader.reflow();
  }

  /** `mayCycle` is false where the value cannot depend on this slot, so that its interval is kept exact. */
  store(stored: Type, node: Node | undefined, mayCycle = true): void {
    if (contains(this.type, stored)) return;
    let result = union(this.type, stored);
    const [before, after] = [intervalOf(this.type), intervalOf(result)];
    if (mayCycle && before && after && this.causes.filter((cause) => cause.node === node).length >= PATIENCE) {
      result = makeType(result.specials, widen(before, after), result.strings, result.classes, result.object);
    }
    if (!contains(result, this.type) || !contains(result, stored)) throw new Error("an annotation shrank");
    this.type = result;
    this.causes.push({ node, stored, result });
    this.notify();
  }
}
