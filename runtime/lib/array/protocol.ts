// Iterating over a program's own iterable.

import { missing, unsupported } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import type { JsGenerator } from "../generators/generator.ts";
import { isPlainGenerator, Resumable } from "../generators/resumable.ts";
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

/** `closes` is false only if the compiler saw no property named `return` in the program. */
export const protocolCursor = specialize.callLocation()(<T>(iterable: Iterable<T>, closes: boolean): Cursor<T> => {
  const iterator = iterable[Symbol.iterator]();
  if (iterator instanceof Cursor) return iterator;
  if (!closes && iterator.return !== undefined) unsupported("an iterator that gets its `return` method indirectly");
  return isPlainGenerator(iterator) ? (iterator as unknown as Cursor<T>) : new ProtocolCursor(iterator);
});

/** For a loop that is left early. */
export function closeCursor(cursor: unknown): void {
  if (cursor instanceof Resumable) (cursor as JsGenerator<unknown>).$return(missing());
  if (!(cursor instanceof ProtocolCursor)) return;
  const iterator = cursor.$iterator;
  if (iterator.return === undefined || iterator.return === null) return;
  const result = iterator.return();
  if (typeof result !== "object" || result === null) throwTypeError("Iterator result is not an object");
}

/** For a loop that is left by an exception, which wins over any other. */
export function closeCursorQuietly(cursor: unknown): void {
  try {
    closeCursor(cursor);
  } catch {
    // The loop throws its own again.
  }
}
