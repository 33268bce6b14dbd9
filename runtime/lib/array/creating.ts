// The static methods of Array, and the other ways of making an array from something else.

import { forEachOwn, mayHaveMember, missing, unsupported } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { toInteger } from "../conversions.ts";
import { closeIterator, iteratorOf } from "../generators/iterators.ts";
import { type JsArray, withLength } from "./array.ts";
import { requireFunction } from "./callbacks.ts";
import type { LazyItems } from "./lazy-items.ts";
import { checkedLength } from "./length.ts";

type Mapper = (item: unknown, index: number) => unknown;
type Source = Partial<Iterable<unknown>> & ArrayLike<unknown>;

export const lengthOfArrayLike = perCall((source: ArrayLike<unknown>): number => {
  const length = toInteger(source.length);
  return length > 0 ? checkedLength(length) : 0;
});

/** False for `{ length: n }`, which must not be indexed: that would make a dictionary of it. */
const hasItems = perCall((source: ArrayLike<unknown>): boolean => {
  let found = false;
  if (typeof source !== "object") return found;
  forEachOwn(source, (key) => {
    if (key !== "length") found = true;
  });
  return found;
});

/** Given another constructor, `from` and `of` would make an instance of that. */
function requireOwnThis(receiver: unknown): void {
  if (typeof receiver === "function" && receiver !== Array)
    unsupported("calling `Array.from` or `Array.of` on another function");
}

export const staticMethods = {
  isArray(value: unknown): boolean {
    return value instanceof Array;
  },

  of: perCall(function <T>(this: unknown, ...items: T[]): T[] {
    requireOwnThis(this);
    return items;
  }),

  from: perCall(function (this: unknown, source: Source, mapper?: Mapper, thisArg?: unknown): JsArray<unknown> {
    requireOwnThis(this);
    if (mapper !== undefined) requireFunction(mapper);
    const result = withLength<unknown>([], 0);
    if (typeof source === "string" || source[Symbol.iterator] !== undefined) {
      for (const item of source as Iterable<unknown>) {
        result.$append(mapper === undefined ? item : mapper.call(thisArg, item, result.$length));
      }
      return result;
    }
    const length = lengthOfArrayLike(source);
    const indexed = hasItems(source);
    result.$reserve(length);
    for (let i = 0; i < length; i++) {
      const item = indexed ? source[i] : missing();
      result.$append(mapper === undefined ? item : mapper.call(thisArg, item, i));
    }
    return result;
  }),
};

/** What an array pattern takes from an iterable: `count` items at most, or all of them for -1. */
export const firstItems = perCall(<T>(iterable: Iterable<T>, count: number): T[] => {
  const items: T[] = [];
  if (count === 0) {
    closeIterator(iteratorOf(iterable));
    return items;
  }
  for (const item of iterable) {
    items.push(item);
    if (items.length === count) break;
  }
  return items;
});

const isLazy = (items: unknown): items is LazyItems<unknown> => mayHaveMember(items, "$finish");

/** Closes the iterator behind an array pattern, if there is one. */
export function finishItems(items: unknown): void {
  if (isLazy(items)) items.$finish();
}

/** What the rest of an array pattern takes. Unlike `slice`, it turns holes into `undefined`. */
export const itemsFrom = perCall(<T>(array: JsArray<T>, start: number): T[] => {
  if (isLazy(array)) return array.$rest() as T[];
  const items: T[] = [];
  for (let i = start; i < array.$length; i++) items.push(array.$at(i));
  return items;
});
