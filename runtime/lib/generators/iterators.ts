// The checks of the iterator protocol.

import { throwTypeError } from "../errors.ts";

export type AnyIterator = Iterator<unknown, unknown, unknown>;
export type Result = IteratorResult<unknown, unknown>;

export function checkedResult(result: unknown): Result {
  if ((typeof result === "object" && result !== null) || typeof result === "function") return result as Result;
  return throwTypeError("Iterator result is not an object");
}

export function iteratorOf(iterable: Iterable<unknown>): AnyIterator {
  if (iterable === undefined || iterable === null || typeof iterable[Symbol.iterator] !== "function") {
    return throwTypeError("The value is not iterable");
  }
  return iterable[Symbol.iterator]();
}

export const canClose = (iterator: AnyIterator): boolean => iterator.return !== undefined && iterator.return !== null;

/** Whether it is a generator whose `$` methods may stand for `next`, `throw` and `return`. */
export const isPlainGenerator = (iterator: AnyIterator & { $isPlain?(): boolean }): boolean =>
  iterator.$isPlain !== undefined && iterator.$isPlain();
