// What `for await` and the `yield*` of an async generator iterate over.

import { callMethod, readMethod } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { type JsPromise, newPromise, promiseOf } from "../async/promise.ts";
import { type AnyIterator, checkedResult, iteratorOf } from "./iterators.ts";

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
  declare readonly $next: unknown;

  constructor(iterator: AnyIterator) {
    this.$iterator = iterator;
    this.$next = readMethod(iterator, "next");
  }

  next(...args: unknown[]): object {
    return unwrapping(() => callMethod(this.$iterator, "next", this.$next, args));
  }

  return(...args: unknown[]): object {
    try {
      const method = readMethod(this.$iterator, "return");
      if (method === undefined || method === null) return promiseOf({ value: args[0], done: true });
      return unwrapping(() => callMethod(this.$iterator, "return", method, args));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  throw(thrown: unknown): object {
    return unwrapping(() => {
      const method = readMethod(this.$iterator, "throw");
      if (method === undefined || method === null) throw thrown;
      return callMethod(this.$iterator, "throw", method, [thrown]);
    });
  }
}

specialize.ctrLocation()(AsyncFromSync);

/** Its methods give promises of results. */
export const asyncIteratorOf = perCall((iterable: Iterable<unknown>): AnyIterator => {
  const method = readMethod(iterable, Symbol.asyncIterator);
  if (method === undefined || method === null) return new AsyncFromSync(iteratorOf(iterable)) as AnyIterator;
  return callMethod(iterable, Symbol.asyncIterator, method, []) as AnyIterator;
});
