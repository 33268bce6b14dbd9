// The methods of arrays, called on something that only has a length and items. Those that change it, or
// make a changed copy of it, run on a copy.

import { applyFunction, inBounds } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { toInteger } from "../conversions.ts";
import { JsArray } from "./array.ts";
import { type Callback, requireFunction } from "./callbacks.ts";
import { asLength, failTooLong, MAX_LENGTH } from "./length.ts";

type Like = { length: number; [index: number]: unknown };
type Reducer = (total: unknown, item: unknown, index: number, list: unknown) => unknown;

/** The standard allows lengths that no array has. */
const lengthOf = perCall((source: Like): number => {
  const length = toInteger(source.length);
  return length > MAX_LENGTH ? failTooLong() : length > 0 ? asLength(length) : 0;
});

const copyOf = perCall((source: Like, start: number, end: number): unknown[] => {
  const items: unknown[] = [];
  for (let i = start; i < end; i++) {
    if (i in source) items.push(source[i]);
    else items.length++;
  }
  return items;
});

/** For the methods that read every item at once. */
export const readArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): unknown =>
  applyFunction(method, copyOf(source, 0, lengthOf(source)), args),
);

/** Stands in for the source as the `this` of a method that reads items one by one. */
class View extends JsArray<unknown> {
  declare readonly $source: Like;

  constructor(source: Like) {
    super();
    this.$source = source;
    this.$length = lengthOf(source);
  }

  override $contains(index: unknown): boolean {
    return (index as number) in this.$source;
  }

  override $get(index: unknown): unknown {
    return inBounds(index, this.$length) ? this.$source[index as number] : undefined;
  }

  override $item(index: number): unknown {
    return this.$source[index];
  }

  override $copy(from: number, count: number): JsArray<unknown> {
    return copyOf(this.$source, from, from + count) as unknown as JsArray<unknown>;
  }
}

export const viewArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): unknown =>
  applyFunction(method, new View(source), args),
);

/** For those with a callback, which is shown the source and not the view. */
export const searchArrayLike = perCall(
  (method: unknown, source: Like, callback: Callback<unknown>, thisArg?: unknown): unknown => {
    const view = new View(source);
    requireFunction(callback);
    return applyFunction(method, view, [(item: unknown, index: number) => callback.call(thisArg, item, index, source)]);
  },
);

export const reduceArrayLike = perCall(
  (method: unknown, source: Like, reducer: Reducer, ...initial: unknown[]): unknown => {
    const view = new View(source);
    requireFunction(reducer);
    const step: Reducer = (total, item, index) => reducer(total, item, index, source);
    return applyFunction(method, view, [step, ...initial]);
  },
);

const writeBack = perCall((source: Like, items: unknown[], length: number): void => {
  for (let i = 0; i < items.length || i < length; i++) {
    if (i in items) source[i] = items[i];
    else delete source[i];
  }
});

/** For those that change the length. */
export const resizeArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): unknown => {
  const items = copyOf(source, 0, lengthOf(source));
  const length = items.length;
  const result = applyFunction(method, items, args);
  writeBack(source, items, length);
  source.length = items.length;
  return result;
});

/** For those that change items and give the array itself. */
export const rearrangeArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): Like => {
  const items = copyOf(source, 0, lengthOf(source));
  applyFunction(method, items, args);
  writeBack(source, items, items.length);
  return source;
});

export const pushArrayLike = perCall((_method: unknown, source: Like, ...args: unknown[]): number => {
  let length = lengthOf(source);
  for (const item of args) source[length++] = item;
  return (source.length = length);
});
