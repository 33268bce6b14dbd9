// The checks of the iterator protocol. It reads `next` once for all steps, and any other method once for its call.

import { callMethod, readMethod } from "../../intrinsics/index.ts";
import { throwTypeError } from "../errors.ts";

export type AnyIterator = Iterator<unknown, unknown, unknown>;
export type Result = IteratorResult<unknown, unknown>;

export function checkedResult(result: unknown): Result {
  if ((typeof result === "object" && result !== null) || typeof result === "function") return result as Result;
  return throwTypeError("Iterator result is not an object");
}

export function iteratorOf(iterable: Iterable<unknown>): AnyIterator {
  const method = iterable === undefined || iterable === null ? undefined : readMethod(iterable, Symbol.iterator);
  if (method === undefined || method === null) return throwTypeError("The value is not iterable");
  return callMethod(iterable, Symbol.iterator, method, []) as AnyIterator;
}

export function closeIterator(iterator: AnyIterator): void {
  const method = readMethod(iterator, "return");
  if (method !== undefined && method !== null) checkedResult(callMethod(iterator, "return", method, []));
}

/** Whether it is a generator whose `$` methods may stand for `next`, `throw` and `return`. */
export const isPlainGenerator = (iterator: AnyIterator & { $isPlain?(): boolean }): boolean =>
  iterator.$isPlain !== undefined && iterator.$isPlain();
