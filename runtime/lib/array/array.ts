// The array's storage and indexing. index.ts adds its other methods.
//
// Item `i` is at `$start + i` in `$items`. Only `shift` ever makes `$start` other than 0, and each array site has
// field types of its own, so for every array that is not used as a queue `$start` is a constant that folds away.
//
// Whatever is stored in a vector joins its item type. Nothing here stores a placeholder: the items outside the
// array's bounds stay unwritten.

import {
  hole,
  holeAsMissing,
  inBounds,
  isFrozen,
  isHole,
  missing,
  newVector,
  unlikely,
  Vector,
  vectorCopy,
  vectorForget,
  vectorGet,
  vectorLength,
  vectorSet,
} from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { toNumber, toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";
import { asLength, capacityFor, checkedLength, failTooLong, indexNamed, MAX_LENGTH } from "./length.ts";
import type { List } from "./shared.ts";

function failKey(): never {
  return fatal("a computed key of an array must be an index or 'length'");
}

export function failFrozen(): never {
  return throwTypeError("Cannot change a frozen array");
}

function requireIndex(name: string): number {
  const index = indexNamed(name);
  return index >= 0 ? index : failKey();
}

export class JsArray<T> implements List<T> {
  declare $length: number;
  declare $start: number;
  declare $items: Vector<T>;

  constructor(...args: T[]) {
    this.$length = 0;
    this.$start = 0;
    this.$items = newVector(0);
    this.$construct(args);
  }

  static $call<T>(...args: T[]): JsArray<T> {
    const array = withLength<T>([], 0);
    array.$construct(args);
    return array;
  }

  static $freeze<T>(host: T[]): Pick<JsArray<T>, "$length" | "$start" | "$items"> {
    const items = Array.from({ length: host.length }, (_, index) => (index in host ? host[index] : hole<T>()));
    return { $length: items.length, $start: 0, $items: new Vector(items) };
  }

  /** The caller must `$put` every item. */
  $initialize(length: number): void {
    this.$length = length;
    this.$start = 0;
    this.$items = newVector(length);
  }

  /** The length of `args` is a constant, so `new Array(n)` does not make `n` part of the item type. */
  $construct(args: T[]): void {
    for (const arg of args) {
      if (args.length === 1 && typeof arg === "number") this.$extend(checkedLength(arg));
      else this.$append(arg);
    }
  }

  /** Unchecked, and may give a hole. */
  $raw(index: number): T {
    return vectorGet(this.$items, this.$start + index);
  }

  /** Unchecked. */
  $put(index: number, item: T): void {
    vectorSet(this.$items, this.$start + index, item);
  }

  $item(index: number): T {
    const item = this.$raw(index);
    return isHole(item) ? fatal("an array's hole was read as an item") : item;
  }

  $at(index: number): T {
    return holeAsMissing(this.$raw(index)) as T;
  }

  $swap(first: number, second: number): void {
    if (isFrozen(this)) failFrozen();
    const item = this.$raw(first);
    this.$put(first, this.$raw(second));
    this.$put(second, item);
  }

  /** A key of any other type than those tested here names nothing, since `$set` refuses it. */
  $get(key: unknown): T | undefined {
    if (inBounds(key, this.$length)) return holeAsMissing(vectorGet(this.$items, this.$start + (key as number)));
    unlikely();
    const isName = typeof key === "string" || (typeof key === "object" && key !== null);
    return isName ? this.$getNamed(toText(key)) : missing();
  }

  $getNamed(name: string): T | undefined {
    if (name === "length") return this.$length as T;
    const index = requireIndex(name);
    return index < this.$length ? this.$at(index) : missing();
  }

  $set(key: unknown, item: T): void {
    if (inBounds(key, this.$length)) return vectorSet(this.$items, this.$start + (key as number), item);
    unlikely();
    this.$setSlowly(key, item);
  }

  $setSlowly(key: unknown, item: T): void {
    if (typeof key === "number") return this.$setIndex(key, item);
    if (key === undefined) return failKey();
    const name = toText(key);
    if (name === "length") this.length = item;
    else this.$setIndex(requireIndex(name), item);
  }

  $setIndex(index: number, item: T): void {
    if (!inBounds(index, MAX_LENGTH)) return index >= MAX_LENGTH ? failTooLong() : failKey();
    if (index > this.$length) this.$extend(index);
    this.$store(index, item);
  }

  /** Takes an index up to and including the length. */
  $store(index: number, item: T): void {
    if (index < this.$length) this.$put(index, item);
    else this.$append(item);
  }

  $contains(key: unknown): boolean {
    if (inBounds(key, this.$length)) return !isHole(this.$raw(key as number));
    if (typeof key === "number" || key === undefined) return false;
    const name = toText(key);
    return name === "length" || this.$contains(requireIndex(name));
  }

  $delete(key: unknown): boolean {
    if (inBounds(key, this.$length)) this.$put(key as number, hole());
    else if (typeof key !== "number" && key !== undefined) this.$delete(requireIndex(toText(key)));
    return true;
  }

  get length(): number {
    return this.$length;
  }

  set length(value: unknown) {
    // A number is tested as it came, so that `a.length = 0` is known to make no holes.
    const length = typeof value === "number" ? value : toNumber(value);
    if (length > this.$length) this.$extend(checkedLength(length));
    else this.$truncate(checkedLength(length));
  }

  $append(item: T): void {
    const length = this.$length;
    if (this.$start + length >= vectorLength(this.$items)) {
      unlikely();
      this.$grow(length + 1);
    }
    this.$put(length, item);
    this.$length = asLength(length + 1);
  }

  $appendAll(items: Iterable<T>): void {
    if (Array.isArray(items)) this.$reserve(this.$length + items.length);
    for (const item of items) this.$append(item);
  }

  $reserve(length: number): void {
    if (this.$start + length > vectorLength(this.$items)) this.$grow(length);
  }

  $grow(length: number): void {
    const count = this.$length;
    const items = newVector<T>(asLength(capacityFor(length, count)));
    vectorCopy(items, 0, this.$items, this.$start, count);
    this.$items = items;
    this.$start = 0;
  }

  /** Lengthens the array with holes. */
  $extend(length: number): void {
    this.$reserve(length);
    for (let i = this.$length; i < length; i++) this.$put(i, hole());
    this.$length = asLength(length);
  }

  $truncate(length: number): void {
    const end = this.$length;
    for (let i = length; i < end; i++) vectorForget(this.$items, this.$start + i);
    this.$length = asLength(length);
  }

  /** Copies items within the array's capacity. */
  $move(to: number, from: number, count: number): void {
    vectorCopy(this.$items, this.$start + to, this.$items, this.$start + from, count);
  }

  /** Replaces `removed` items at `index` with a gap of `inserted` items, which the caller must fill. */
  $makeGap(index: number, removed: number, inserted: number): void {
    const oldLength = this.$length;
    const length = oldLength - removed + inserted;
    this.$reserve(length);
    this.$move(index + inserted, index + removed, asLength(oldLength - index - removed));
    this.$truncate(asLength(length));
  }

  /** A new array of the same item type. */
  $copy(from: number, count: number): JsArray<T> {
    const copy = withLength<T>([], count);
    vectorCopy(copy.$items, 0, this.$items, this.$start + from, count);
    return copy;
  }

  /** Indices are worked out before the items are touched, and a `valueOf` of the program's may run in between. */
  $requireLength(length: number): void {
    if (this.$length !== length) fatal("an array changed its length while an argument of its method was converted");
  }
}

/** Sizes a fresh `[]`. The caller writes the literal, so that the array belongs to the caller's version. */
export function withLength<T>(literal: T[], length: number): JsArray<T> {
  const array = literal as unknown as JsArray<T>;
  array.$initialize(asLength(length));
  return array;
}

specialize.ctrLocation()(JsArray);
perCall(JsArray.$call);
const { $initialize, $raw, $put, $get, $set, $at, $setSlowly, $getNamed, $grow } = JsArray.prototype;
[$initialize, $raw, $put, $get, $set, $at].forEach((method) => alwaysInline(method));
[$setSlowly, $getNamed, $grow].forEach((method) => neverInline(method));
