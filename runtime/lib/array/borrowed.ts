// The methods of arrays, called on something that only has a length and items. Most run on a copy.

import { applyFunction } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { fatal } from "../io/fatal.ts";
import { type Callback, requireFunction } from "./callbacks.ts";
import { lengthOfArrayLike } from "./creating.ts";

type Like = { length: number; [index: number]: unknown };

const perCall = specialize.callLocation();

const has = perCall((source: Like, index: number): boolean => typeof source === "string" || index in source);

const copyOf = perCall((source: Like): unknown[] => {
  const length = lengthOfArrayLike(source);
  const items: unknown[] = [];
  for (let i = 0; i < length; i++) {
    if (has(source, i)) items.push(source[i]);
    else items.length++;
  }
  return items;
});

/** For the methods that change nothing. */
export const readArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): unknown =>
  applyFunction(method, copyOf(source), args),
);

/** For those that take a callback, which would not see a change that it made to the source. */
export const searchArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): unknown => {
  const items = copyOf(source);
  const result = applyFunction(method, items, args);
  let isSame = items.length === lengthOfArrayLike(source);
  for (let i = 0; isSame && i < items.length; i++) isSame = Object.is(items[i], source[i]);
  return isSame
    ? result
    : fatal("changing an array-like object from a callback of a borrowed method is not supported yet");
});

const writeBack = perCall((source: Like, items: unknown[], length: number): void => {
  for (let i = 0; i < items.length || i < length; i++) {
    if (i in items) source[i] = items[i];
    else delete source[i];
  }
});

/** For those that change the length. */
export const resizeArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): unknown => {
  const items = copyOf(source);
  const length = items.length;
  const result = applyFunction(method, items, args);
  writeBack(source, items, length);
  source.length = items.length;
  return result;
});

/** For those that change items and give the array itself. */
export const rearrangeArrayLike = perCall((method: unknown, source: Like, ...args: unknown[]): Like => {
  const items = copyOf(source);
  applyFunction(method, items, args);
  writeBack(source, items, items.length);
  return source;
});

export const pushArrayLike = perCall((_method: unknown, source: Like, ...args: unknown[]): number => {
  let length = lengthOfArrayLike(source);
  for (const item of args) source[length++] = item;
  return (source.length = length);
});

export const forEachArrayLike = perCall(
  (_method: unknown, source: Like, callback: Callback<unknown>, thisArg?: unknown): void => {
    const length = lengthOfArrayLike(source);
    requireFunction(callback);
    for (let i = 0; i < length; i++) if (has(source, i)) callback.call(thisArg, source[i], i, source);
  },
);
