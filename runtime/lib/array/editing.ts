// The array methods that change their receiver, and the ones that make the same change to a copy.

import {
  hole,
  inBounds,
  isFrozen,
  isHole,
  missing,
  newVector,
  vectorForget,
  vectorGet,
  vectorSet,
} from "../../intrinsics/index.ts";
import { relativeIndex, toInteger, toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";
import { stringCompare } from "../string/core.ts";
import { failFrozen, type JsArray, withLength } from "./array.ts";
import { requireFunction } from "./callbacks.ts";
import { asLength, MAX_LENGTH } from "./length.ts";
import { type Comparator, sortVector } from "./sort.ts";

function compareAsText(a: unknown, b: unknown): number {
  return stringCompare(toText(a), toText(b));
}

function sort<T>(array: JsArray<T>, compare: Comparator<T> | undefined): JsArray<T> {
  if (compare !== undefined) requireFunction(compare);
  const length = array.$length;
  if (isFrozen(array) && length > 1) failFrozen();
  const sorted = newVector<T>(length);
  // Putting back the very values that were found keeps `undefined` out of item types that lack it.
  const absent: T[] = [];
  let count = 0;
  let hasHoles = false;
  for (let i = 0; i < length; i++) {
    const item = array.$raw(i);
    if (isHole(item)) hasHoles = true;
    else if (item === undefined) absent.push(item);
    else vectorSet(sorted, count++, item);
  }
  sortVector(sorted, asLength(count), compare ?? compareAsText);

  // The comparator may have shortened the array.
  for (let i = 0; i < count; i++) array.$store(asLength(i), vectorGet(sorted, i));
  for (const item of absent) array.$store(asLength(count++), item);
  if (hasHoles) for (let i = asLength(count); i < length && i < array.$length; i++) array.$put(i, hole());
  return array;
}

/** Fills the gap that `$makeGap` left. */
function putAll<T>(array: JsArray<T>, from: number, items: T[]): void {
  let index = from;
  for (const item of items) array.$put(asLength(index++), item);
}

function splice<T>(array: JsArray<T>, start: unknown, count: unknown, items: T[]): JsArray<T> {
  const length = array.$length;
  const from = asLength(relativeIndex(start, length, 0));
  const wanted = toInteger(count);
  array.$requireLength(length);
  const rest = asLength(length - from);
  const taken = wanted >= rest ? rest : wanted > 0 ? asLength(wanted) : 0;
  if (isFrozen(array)) failFrozen();
  const removed = array.$copy(from, taken);
  array.$makeGap(from, taken, items.length);
  putAll(array, from, items);
  return removed;
}

/**
 * An omitted count means "all" and an undefined one "none". A direct call tells them apart by its number of
 * arguments; a rest array could do so for any call, but would mix the indices' type into the items'.
 */
function requireCount(count: unknown, items: unknown[]): void {
  if (count === undefined && items.length === 0) fatal("splicing with spread arguments needs a count");
}

/** A copy in which holes have become `undefined`. */
function denseCopy<T>(array: JsArray<T>): JsArray<T> {
  const length = array.$length;
  const copy = withLength<T>([], length);
  for (let i = 0; i < length; i++) copy.$put(i, array.$at(i));
  return copy;
}

function toSpliced<T>(array: JsArray<T>, start: unknown, count: unknown, items: T[]): JsArray<T> {
  const copy = denseCopy(array);
  splice(copy, start, count, items);
  return copy;
}

export const editingMethods = {
  push$1<T>(this: JsArray<T>, item: T): number {
    if (isFrozen(this)) failFrozen();
    this.$append(item);
    return this.$length;
  },

  push$2<T>(this: JsArray<T>, first: T, second: T): number {
    if (isFrozen(this)) failFrozen();
    this.$append(first);
    this.$append(second);
    return this.$length;
  },

  push<T>(this: JsArray<T>, ...items: T[]): number {
    if (isFrozen(this)) failFrozen();
    this.$appendAll(items);
    return this.$length;
  },

  pop<T>(this: JsArray<T>): T | undefined {
    if (isFrozen(this)) failFrozen();
    const last = this.$length - 1;
    if (last < 0) return missing();
    const item = this.$at(last);
    vectorForget(this.$items, this.$start + last);
    this.$length = asLength(last);
    return item;
  },

  /** Takes constant time. The room at the front is recovered when the array next grows or runs empty. */
  shift<T>(this: JsArray<T>): T | undefined {
    if (isFrozen(this)) failFrozen();
    const left = this.$length - 1;
    if (left < 0) return missing();
    const item = this.$at(0);
    vectorForget(this.$items, this.$start);
    this.$start = left > 0 ? asLength(this.$start + 1) : 0;
    this.$length = asLength(left);
    return item;
  },

  unshift<T>(this: JsArray<T>, ...items: T[]): number {
    if (isFrozen(this)) failFrozen();
    this.$makeGap(0, 0, items.length);
    putAll(this, 0, items);
    return this.$length;
  },

  splice$0<T>(this: JsArray<T>): JsArray<T> {
    return this.$copy(0, 0);
  },

  splice$1<T>(this: JsArray<T>, start: unknown): JsArray<T> {
    return splice(this, start, MAX_LENGTH, []);
  },

  splice$2<T>(this: JsArray<T>, start: unknown, count: unknown): JsArray<T> {
    return splice(this, start, count, []);
  },

  splice<T>(this: JsArray<T>, start: unknown, count: unknown, ...items: T[]): JsArray<T> {
    requireCount(count, items);
    return splice(this, start, count, items);
  },

  toSpliced$0<T>(this: JsArray<T>): JsArray<T> {
    return denseCopy(this);
  },

  toSpliced$1<T>(this: JsArray<T>, start: unknown): JsArray<T> {
    return toSpliced(this, start, MAX_LENGTH, []);
  },

  toSpliced$2<T>(this: JsArray<T>, start: unknown, count: unknown): JsArray<T> {
    return toSpliced(this, start, count, []);
  },

  toSpliced<T>(this: JsArray<T>, start: unknown, count: unknown, ...items: T[]): JsArray<T> {
    requireCount(count, items);
    return toSpliced(this, start, count, items);
  },

  fill<T>(this: JsArray<T>, item: T, start?: unknown, end?: unknown): JsArray<T> {
    const length = this.$length;
    const from = relativeIndex(start, length, 0);
    const to = relativeIndex(end, length, length);
    this.$requireLength(length);
    if (isFrozen(this) && from < to) failFrozen();
    for (let i = from; i < to; i++) this.$put(asLength(i), item);
    return this;
  },

  copyWithin<T>(this: JsArray<T>, target: unknown, start?: unknown, end?: unknown): JsArray<T> {
    const length = this.$length;
    const to = asLength(relativeIndex(target, length, 0));
    const from = asLength(relativeIndex(start, length, 0));
    const wanted = relativeIndex(end, length, length) - from;
    this.$requireLength(length);
    const room = length - to;
    if (isFrozen(this) && wanted > 0) failFrozen();
    if (wanted > 0) this.$move(to, from, asLength(wanted < room ? wanted : room));
    return this;
  },

  sort<T>(this: JsArray<T>, compare?: Comparator<T>): JsArray<T> {
    return sort(this, compare);
  },

  toSorted<T>(this: JsArray<T>, compare?: Comparator<T>): JsArray<T> {
    return sort(denseCopy(this), compare);
  },

  toReversed<T>(this: JsArray<T>): JsArray<T> {
    const length = this.$length;
    const copy = withLength<T>([], length);
    for (let i = 0; i < length; i++) copy.$put(i, this.$at(asLength(length - 1 - i)));
    return copy;
  },

  with<T>(this: JsArray<T>, position: unknown, item: T): JsArray<T> {
    const length = this.$length;
    const given = toInteger(position);
    this.$requireLength(length);
    const index = given < 0 ? given + length : given;
    if (!inBounds(index, length)) return throwRangeError("Invalid index");
    const copy = denseCopy(this);
    copy.$put(index, item);
    return copy;
  },
};
