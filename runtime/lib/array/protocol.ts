// Iterating over a program's own iterable.

import { callMethod, missing, readMethod, unsupported } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { checkedResult, closeIterator, isPlainGenerator } from "../generators/iterators.ts";
import { Cursor } from "./cursors.ts";

class ProtocolCursor<T> extends Cursor<T> {
  declare readonly $iterator: Iterator<T>;
  declare readonly $next: unknown;
  declare $value: T | undefined;

  constructor(iterator: Iterator<T>) {
    super();
    this.$iterator = iterator;
    this.$next = readMethod(iterator, "next");
    this.$value = missing();
  }

  $has(_position: number): boolean {
    const result = checkedResult(callMethod(this.$iterator, "next", this.$next, []));
    if (result.done) return false;
    this.$value = result.value as T;
    return true;
  }

  $at(_position: number): T {
    return this.$value as T;
  }

  $close(): void {
    closeIterator(this.$iterator);
  }
}

specialize.ctrLocation()(ProtocolCursor);

/** `closes` is false only if the compiler saw no property named `return` in the program. */
export const protocolCursor = perCall(<T>(iterable: Iterable<T>, closes: boolean): Cursor<T> => {
  const iterator = iterable[Symbol.iterator]();
  if (iterator instanceof Cursor) return iterator;
  if (!closes && iterator.return !== undefined) unsupported("an iterator that gets its `return` method indirectly");
  return isPlainGenerator(iterator) ? (iterator as unknown as Cursor<T>) : new ProtocolCursor(iterator);
});
