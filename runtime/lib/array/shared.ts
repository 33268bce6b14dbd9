// The methods that arrays and typed arrays have in common, written over the few primitives of `List`.
// A callback or a conversion may change the list, so each step asks again whether its item is there.

import { assumeInt, missing } from "../../intrinsics/index.ts";
import { identityOf, sameValueZero } from "../collections/keys.ts";
import { relativeIndex, toInteger, toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import { type Callback, requireFunction } from "./callbacks.ts";
import { ListEntries, ListKeys, ListValues } from "./cursors.ts";
import { MAX_POSITION } from "./length.ts";

/** A class supplies the first four members. `sharedMethods` has defaults for the others. */
export interface List<T> {
  readonly $length: number;
  $get(key: unknown): T | undefined;
  $set(key: unknown, item: T): void;
  $contains(key: unknown): boolean;
  /** The item at an index for which `$contains` holds. Its type should not include `missing()`. */
  $item(index: number): T;
  /** The item at an index that is in bounds; `missing()` for a hole. */
  $at(index: number): T;
  $swap(first: number, second: number): void;
}

type Reducer<T, Total> = (total: Total, item: T, index: number, list: unknown) => Total;

/** The arrays whose `join` is under way. It holds identities because holding the arrays would merge their types. */
const joining: number[] = [];

function nestedText(identity: number, item: unknown): string {
  joining.push(identity);
  try {
    return toText(item);
  } finally {
    joining.pop();
  }
}

function join<T>(list: List<T>, separator: unknown): string {
  const length = list.$length;
  const between = separator === undefined ? "," : toText(separator);
  let text = "";
  for (let i = 0; i < length; i++) {
    if (i > 0) text += between;
    const item = list.$get(i);
    if (item === undefined || item === null) continue;
    if (typeof item === "object") {
      // Only an object can lead back here, so arrays of primitives pay nothing for cycles.
      const identity = identityOf(list);
      if (joining.includes(identity)) return "";
      text += nestedText(identity, item);
    } else {
      text += toText(item);
    }
  }
  return text;
}

function searchBack<T>(list: List<T>, wanted: T, from: number): number {
  for (let i = from; i >= 0; i--) if (list.$contains(i) && list.$item(i) === wanted) return i;
  return -1;
}

function failEmptyReduce(): never {
  return throwTypeError("Reduce of empty array with no initial value");
}

function reduceFrom<T, Total>(list: List<T>, reducer: Reducer<T, Total>, initial: Total, from: number): Total {
  const length = list.$length;
  let total = initial;
  for (let i = from; i < length; i++) if (list.$contains(i)) total = reducer(total, list.$item(i), i, list);
  return total;
}

function reduceBackFrom<T, Total>(list: List<T>, reducer: Reducer<T, Total>, initial: Total, from: number): Total {
  let total = initial;
  for (let i = from; i >= 0; i--) if (list.$contains(i)) total = reducer(total, list.$item(i), i, list);
  return total;
}

export const sharedMethods = {
  $item<T>(this: List<T>, index: number): T {
    return this.$get(index) as T;
  },

  $swap<T>(this: List<T>, first: number, second: number): void {
    const item = this.$item(first);
    this.$set(first, this.$item(second));
    this.$set(second, item);
  },

  $iterate<T>(this: List<T>): List<T> {
    return this;
  },

  $has<T>(this: List<T>, index: number): boolean {
    return index < this.$length;
  },

  $at<T>(this: List<T>, index: number): T {
    return this.$item(index);
  },

  $after(index: number): number {
    return assumeInt(index + 1, 0, MAX_POSITION);
  },

  keys<T>(this: List<T>): ListKeys<T> {
    return new ListKeys(this);
  },

  values<T>(this: List<T>): ListValues<T> {
    return new ListValues(this);
  },

  entries<T>(this: List<T>): ListEntries<T> {
    return new ListEntries(this);
  },

  at<T>(this: List<T>, position: unknown): T | undefined {
    const length = this.$length;
    const index = toInteger(position);
    return this.$get(index < 0 ? index + length : index);
  },

  indexOf<T>(this: List<T>, wanted: T, from?: unknown): number {
    const length = this.$length;
    if (from !== undefined && length === 0) return -1;
    for (let i = relativeIndex(from, length, 0); i < length; i++) {
      if (this.$contains(i) && this.$item(i) === wanted) return i;
    }
    return -1;
  },

  lastIndexOf$1<T>(this: List<T>, wanted: T): number {
    return searchBack(this, wanted, this.$length - 1);
  },

  lastIndexOf<T>(this: List<T>, wanted: T, ...from: unknown[]): number {
    const last = this.$length - 1;
    if (last < 0) return -1;
    const given = from.length > 0 ? toInteger(from[0]) : last;
    const index = given < 0 ? given + last + 1 : given;
    if (index < 0) return -1;
    return searchBack(this, wanted, index < last ? assumeInt(index, 0, MAX_POSITION) : last);
  },

  includes<T>(this: List<T>, wanted: T, from?: unknown): boolean {
    const length = this.$length;
    if (from !== undefined && length === 0) return false;
    for (let i = relativeIndex(from, length, 0); i < length; i++) if (sameValueZero(this.$get(i), wanted)) return true;
    return false;
  },

  join<T>(this: List<T>, separator?: unknown): string {
    return join(this, separator);
  },

  toString(this: { join(): string }): string {
    return this.join();
  },

  forEach<T>(this: List<T>, visit: Callback<T>, thisArg?: unknown): void {
    requireFunction(visit);
    const length = this.$length;
    for (let i = 0; i < length; i++) if (this.$contains(i)) visit.call(thisArg, this.$item(i), i, this);
  },

  some<T>(this: List<T>, test: Callback<T>, thisArg?: unknown): boolean {
    requireFunction(test);
    const length = this.$length;
    for (let i = 0; i < length; i++) if (this.$contains(i) && test.call(thisArg, this.$item(i), i, this)) return true;
    return false;
  },

  every<T>(this: List<T>, test: Callback<T>, thisArg?: unknown): boolean {
    requireFunction(test);
    const length = this.$length;
    for (let i = 0; i < length; i++) if (this.$contains(i) && !test.call(thisArg, this.$item(i), i, this)) return false;
    return true;
  },

  // The four `find` methods visit holes too.

  find<T>(this: List<T>, test: Callback<T | undefined>, thisArg?: unknown): T | undefined {
    requireFunction(test);
    const length = this.$length;
    for (let i = 0; i < length; i++) {
      const item = this.$get(i);
      if (test.call(thisArg, item, i, this)) return item;
    }
    return missing();
  },

  findIndex<T>(this: List<T>, test: Callback<T | undefined>, thisArg?: unknown): number {
    requireFunction(test);
    const length = this.$length;
    for (let i = 0; i < length; i++) if (test.call(thisArg, this.$get(i), i, this)) return i;
    return -1;
  },

  findLast<T>(this: List<T>, test: Callback<T | undefined>, thisArg?: unknown): T | undefined {
    requireFunction(test);
    for (let i = this.$length - 1; i >= 0; i--) {
      const item = this.$get(i);
      if (test.call(thisArg, item, i, this)) return item;
    }
    return missing();
  },

  findLastIndex<T>(this: List<T>, test: Callback<T | undefined>, thisArg?: unknown): number {
    requireFunction(test);
    for (let i = this.$length - 1; i >= 0; i--) if (test.call(thisArg, this.$get(i), i, this)) return i;
    return -1;
  },

  reduce$2<T, Total>(this: List<T>, reducer: Reducer<T, Total>, initial: Total): Total {
    requireFunction(reducer);
    return reduceFrom(this, reducer, initial, 0);
  },

  reduce<T>(this: List<T>, reducer: Reducer<T, T>, ...initial: T[]): T {
    requireFunction(reducer);
    // Unlike `initial[0]`, a loop adds nothing to the total's type when there is no such argument.
    for (const total of initial) return reduceFrom(this, reducer, total, 0);
    const length = this.$length;
    for (let i = 0; i < length; i++) if (this.$contains(i)) return reduceFrom(this, reducer, this.$item(i), i + 1);
    return failEmptyReduce();
  },

  reduceRight$2<T, Total>(this: List<T>, reducer: Reducer<T, Total>, initial: Total): Total {
    requireFunction(reducer);
    return reduceBackFrom(this, reducer, initial, this.$length - 1);
  },

  reduceRight<T>(this: List<T>, reducer: Reducer<T, T>, ...initial: T[]): T {
    requireFunction(reducer);
    const last = this.$length - 1;
    for (const total of initial) return reduceBackFrom(this, reducer, total, last);
    for (let i = last; i >= 0; i--) if (this.$contains(i)) return reduceBackFrom(this, reducer, this.$item(i), i - 1);
    return failEmptyReduce();
  },

  reverse<T>(this: List<T>): List<T> {
    const length = this.$length;
    const half = length >> 1;
    for (let i = 0; i < half; i++) this.$swap(i, assumeInt(length - 1 - i, 0, MAX_POSITION));
    return this;
  },
};

Object.assign(sharedMethods, { [Symbol.iterator]: sharedMethods.values });
