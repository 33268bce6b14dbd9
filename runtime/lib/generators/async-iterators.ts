// What `for await` and the `yield*` of an async generator iterate over.

import { perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { type JsPromise, newPromise, promiseOf } from "../async/promise.ts";
import { type AnyIterator, canClose, checkedResult, iteratorOf } from "./iterators.ts";

/** Settles with the result that `step` gives, once the value in it has settled. */
function unwrapping(step: () => unknown): JsPromise<object> {
  const promise = newPromise<object>();
  try {
    const result = checkedResult(step());
    const done = !!result.done;
    const value = promiseOf(result.value);
    value.$subscribe(() => {
      if (value.$isRejected()) promise.$rejectLike(value);
      else promise.$fulfill({ value: value.$value, done });
    });
  } catch (error) {
    promise.$reject(error);
  }
  return promise;
}

class AsyncFromSync {
  declare readonly $iterator: AnyIterator;

  constructor(iterator: AnyIterator) {
    this.$iterator = iterator;
  }

  next(value?: unknown): object {
    return unwrapping(() => this.$iterator.next(value));
  }

  return(value?: unknown): object {
    const iterator = this.$iterator;
    return canClose(iterator) ? unwrapping(() => iterator.return!(value)) : promiseOf({ value, done: true });
  }

  throw(error?: unknown): object {
    const iterator = this.$iterator;
    const canThrow = iterator.throw !== undefined && iterator.throw !== null;
    return canThrow ? unwrapping(() => iterator.throw!(error)) : Promise.reject(error);
  }
}

specialize.ctrLocation()(AsyncFromSync);

/** Its methods give promises of results. */
export const asyncIteratorOf = perCall((iterable: Iterable<unknown>): AnyIterator => {
  const source = iterable as Partial<AsyncIterable<unknown>>;
  const method = source[Symbol.asyncIterator];
  const isSync = method === undefined || method === null;
  return (isSync ? new AsyncFromSync(iteratorOf(iterable)) : source[Symbol.asyncIterator]!()) as AnyIterator;
});
