// Iterating over a program's own iterable.

import { missing, unsupported } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import { Cursor } from "./cursors.ts";

class ProtocolCursor<T> extends Cursor<T> {
  declare readonly $iterator: Iterator<T>;
  declare $value: T | undefined;

  constructor(iterator: Iterator<T>) {
    super();
    this.$iterator = iterator;
    this.$value = missing();
  }

  $has(_position: number): boolean {
    const result = this.$iterator.next();
    if (typeof result !== "object") return throwTypeError("Iterator result is not an object");
    if (result.done) return false;
    this.$value = result.value;
    return true;
  }

  $at(_position: number): T {
    return this.$value as T;
  }
}

specialize.ctrLocation()(ProtocolCursor);

export const protocolCursor = specialize.callLocation()(<T>(iterable: Iterable<T>): Cursor<T> => {
  const iterator = iterable[Symbol.iterator]();
  if (iterator instanceof Cursor) return iterator;
  if (iterator.return !== undefined) unsupported("an iterator with a `return` method");
  return new ProtocolCursor(iterator);
});
