// Promises, timers and generators. Only a program that has one of them loads this file.

import timerPromises from "node:timers/promises";
import { unsupported } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { addMethods } from "../array/index.ts";
import { JsAsyncGenerator } from "../generators/async-generator.ts";
import { JsGenerator } from "../generators/generator.ts";
import { staticMethods } from "./combinators.ts";
import { JsPromise, newPromise } from "./promise.ts";
import { jsClearImmediate, jsClearTimeout, jsQueueMicrotask } from "./timers.ts";
import { jsSetImmediate, jsSetInterval, jsSetTimeout } from "./timers.ts";

addMethods(JsPromise, staticMethods);

/** The host has no globals for these two. What stands in their place is the prototype of such functions. */
const generators: [object, object][] = [
  [Object.getPrototypeOf(function* () {}), JsGenerator],
  [Object.getPrototypeOf(async function* () {}), JsAsyncGenerator],
];

for (const [host, ours] of generators) {
  addMethods(ours, { constructor: host.constructor, [Symbol.toStringTag]: host.constructor.name });
}

/** A promise of `value`, resolved when `start` calls back. */
const later = perCall((start: (wake: () => void) => void, value: unknown, options: unknown): object => {
  if (options !== undefined) unsupported("passing options to a timer");
  const promise = newPromise();
  start(() => promise.$resolve(value));
  return promise;
});

const jsTimerPromises = {
  setTimeout: (delay?: unknown, value?: unknown, options?: unknown): object =>
    later((wake) => jsSetTimeout(wake, delay), value, options),
  setImmediate: (value?: unknown, options?: unknown): object => later((wake) => jsSetImmediate(wake), value, options),
};

export { asyncIteratorOf } from "../generators/async-iterators.ts";
export { delegate, delegateAsync } from "../generators/delegation.ts";
export { checkedResult } from "../generators/iterators.ts";
export { noExecutor, outcomeOf, waitFor } from "./promise.ts";

export const replacements: [object, object][] = [
  ...generators,
  [Promise, JsPromise],
  [queueMicrotask, jsQueueMicrotask],
  [setTimeout, jsSetTimeout],
  [setInterval, jsSetInterval],
  [setImmediate, jsSetImmediate],
  [clearTimeout, jsClearTimeout],
  [clearInterval, jsClearTimeout],
  [clearImmediate, jsClearImmediate],
  [timerPromises, jsTimerPromises],
];
