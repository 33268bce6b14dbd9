// What the nine typed arrays have in common. An array is a window on a block of bytes, and has an ArrayBuffer
// object only once a program asks for it. Each method gets a version for each class, in which the size of an
// item is a constant and `$item`, `$convert` and `$store` are inlined.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import {
  type Bytes,
  copyBytes,
  inBounds,
  isKnownInt,
  missing,
  newVector,
  quotient,
  unlikely,
  vectorGet,
  vectorSet,
} from "../../intrinsics/index.ts";
import { alwaysInline, neverInline } from "../../marks.ts";
import { type Callback, requireFunction } from "../array/callbacks.ts";
import { sharedMethods } from "../array/shared.ts";
import { type Comparator, sortVector } from "../array/sort.ts";
import { relativeIndex, toInteger, toNumber, toText } from "../conversions.ts";
import { throwRangeError, throwTypeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";
import { hasSign } from "../math/bits.ts";
import { allocate, asSize, bufferOver, frozenBytes, isTypedArray, JsArrayBuffer, View } from "./buffer.ts";

export type TypedClass = new (source?: unknown, byteOffset?: unknown, length?: unknown) => TypedArray;

/** Beyond this many items, `fill` copies what it has filled so far. */
const SHORT_FILL = 32;

function failOnProperty(): never {
  return fatal("a computed key of a typed array that is not a number is not supported yet");
}

/** The number that a key of another type spells. Any other name would be a property, which cannot be added here. */
const numberNamed = neverInline((key: unknown): number => {
  const text = toText(key);
  const number = toNumber(text);
  return toText(number) === text ? number : failOnProperty();
});

/** Negative if `a` goes first: -0 before 0, and NaN after everything. */
function numericOrder(a: number, b: number): number {
  if (a < b) return -1;
  if (isKnownInt(a) || a > b) return 1;
  return (a === b ? hasSign(a) && !hasSign(b) : a === a) ? -1 : 1;
}

function failOnOffset(offset: number): never {
  return throwRangeError(`Start offset ${offset} is outside the bounds of the buffer`);
}

function failOnLength(length: number): never {
  return throwRangeError(`Invalid typed array length: ${length}`);
}

/** How many items a view has that starts at byte `offset` of a buffer of `available` bytes. */
function viewLength(available: number, offset: number, length: unknown, itemSize: number, name: string): number {
  if (offset < 0) failOnOffset(offset);
  if ((offset & (itemSize - 1)) !== 0) {
    throwRangeError(`start offset of ${name} should be a multiple of ${itemSize}`);
  }
  if (length !== undefined) {
    const count = toInteger(length);
    if (count < 0 || offset + count * itemSize > available) failOnLength(count);
    return asSize(count);
  }
  if ((available & (itemSize - 1)) !== 0) throwRangeError(`byte length of ${name} should be a multiple of ${itemSize}`);
  if (offset > available) failOnOffset(offset);
  return asSize(quotient(available - asSize(offset), itemSize));
}

export abstract class TypedArray extends View {
  declare readonly $bytes: Bytes;
  /** Counts items, not bytes. */
  declare readonly $start: number;
  declare readonly $length: number;
  declare $buffer: JsArrayBuffer | null;

  // These are on the prototypes.
  declare readonly BYTES_PER_ELEMENT: number;
  /** Which of the nine classes this is, or extends. */
  declare readonly $kind: TypedClass;
  declare readonly $tag: string;
  declare readonly reverse: () => this;

  /** The item at an index that is in bounds. */
  abstract $item(index: number): number;
  /** Writes a result of `$convert` at an index that is in bounds. */
  abstract $store(index: number, item: number): void;

  constructor(source?: unknown, byteOffset?: unknown, length?: unknown) {
    super();
    const itemSize = this.BYTES_PER_ELEMENT;
    if (source instanceof JsArrayBuffer) {
      const offset = toInteger(byteOffset);
      const count = viewLength(source.byteLength, offset, length, itemSize, this.$kind.name);
      this.$bytes = source.$bytes;
      this.$start = asSize(quotient(asSize(offset), itemSize));
      this.$length = asSize(count);
      this.$buffer = source;
    } else if (typeof source === "object" && source !== null) {
      const items = source instanceof TypedArray || Array.isArray(source) ? source : Array.from(source as unknown[]);
      this.$bytes = allocate(items.length * itemSize);
      this.$start = 0;
      this.$length = asSize(items.length);
      this.$buffer = null;
      this.set(items);
    } else {
      const count = toInteger(source);
      if (count < 0) failOnLength(count);
      this.$bytes = allocate(count * itemSize);
      this.$start = 0;
      this.$length = asSize(count);
      this.$buffer = null;
    }
  }

  static $call(): never {
    return throwTypeError("A typed array constructor requires 'new'");
  }

  static $freeze(host: Uint8Array): object {
    const $start = host.byteOffset / host.BYTES_PER_ELEMENT;
    return { $bytes: frozenBytes(host.buffer), $start, $length: host.length, $buffer: host.buffer };
  }

  static from(
    this: TypedClass,
    source: unknown,
    change?: (item: unknown, index: number) => unknown,
    thisArg?: unknown,
  ): TypedArray {
    if (change !== undefined) requireFunction(change);
    const items = Array.from(source as unknown[]);
    const result = new this(items.length);
    for (let i = 0; i < items.length; i++)
      result.$set(i, change === undefined ? items[i] : change.call(thisArg, items[i], i));
    return result;
  }

  static of(this: TypedClass, ...items: unknown[]): TypedArray {
    const result = new this(items.length);
    result.set(items);
    return result;
  }

  /** Seven of the classes hold integers, and `$store` keeps the bits that fit. */
  $convert(value: unknown): number {
    return (value as number) | 0;
  }

  $get(key: unknown): number | undefined {
    if (inBounds(key, this.$length)) return this.$item(key as number);
    unlikely();
    return typeof key === "number" || key === undefined || key === null ? missing() : this.$getNamed(key);
  }

  $getNamed(key: unknown): number | undefined {
    const index = numberNamed(key);
    return inBounds(index, this.$length) ? this.$item(index) : missing();
  }

  $set(key: unknown, value: unknown): void {
    const item = this.$convert(value);
    if (inBounds(key, this.$length)) return this.$store(key as number, item);
    unlikely();
    if (typeof key !== "number") this.$setNamed(key, item);
  }

  $setNamed(key: unknown, item: number): void {
    if (key === undefined || key === null) return failOnProperty();
    const index = numberNamed(key);
    if (inBounds(index, this.$length)) this.$store(index, item);
  }

  $contains(key: unknown): boolean {
    return inBounds(typeof key === "number" ? key : numberNamed(key), this.$length);
  }

  /** Copies `count` items of `source`, which is of the same kind, as bytes. */
  $copyFrom(at: number, source: TypedArray, from: number, count: number): void {
    const size = this.BYTES_PER_ELEMENT;
    const target = ITEMS_OFFSET + asSize(asSize(this.$start + at) * size);
    const origin = ITEMS_OFFSET + asSize(asSize(source.$start + from) * size);
    copyBytes(this.$bytes, target, source.$bytes, origin, asSize(asSize(count) * size));
  }

  $clone(): TypedArray {
    const copy = new this.$kind(this.$length);
    copy.$copyFrom(0, this, 0, this.$length);
    return copy;
  }

  get length(): number {
    return this.$length;
  }

  get byteLength(): number {
    return asSize(this.$length * this.BYTES_PER_ELEMENT);
  }

  get byteOffset(): number {
    return asSize(this.$start * this.BYTES_PER_ELEMENT);
  }

  get [Symbol.toStringTag](): string | undefined {
    return isTypedArray(this) ? this.$tag : undefined;
  }

  get buffer(): JsArrayBuffer {
    const known = this.$buffer;
    if (known !== null) return known;
    return (this.$buffer = bufferOver(this.$bytes));
  }

  set(source: ArrayLike<unknown> | TypedArray, offset?: unknown): void {
    const wanted = toInteger(offset);
    const length = toInteger(source.length);
    const count = length > 0 ? length : 0;
    if (wanted < 0 || wanted + count > this.$length) throwRangeError("offset is out of bounds");
    const at = asSize(wanted);
    if (!(source instanceof TypedArray)) {
      for (let i = 0; i < count; i++) this.$store(at + i, this.$convert(source[i]));
    } else if (source.$kind === this.$kind) {
      this.$copyFrom(at, source, 0, count);
    } else {
      const items = source.$buffer !== null && source.$buffer === this.$buffer ? source.$clone() : source;
      for (let i = 0; i < count; i++) this.$store(at + i, this.$convert(items.$item(i)));
    }
  }

  subarray(start?: unknown, end?: unknown): TypedArray {
    const first = relativeIndex(start, this.$length, 0);
    const last = relativeIndex(end, this.$length, this.$length);
    const offset = asSize((this.$start + first) * this.BYTES_PER_ELEMENT);
    return new (this.constructor as TypedClass)(this.buffer, offset, last > first ? asSize(last - first) : 0);
  }

  slice(start?: unknown, end?: unknown): TypedArray {
    const first = relativeIndex(start, this.$length, 0);
    const last = relativeIndex(end, this.$length, this.$length);
    const count = last > first ? asSize(last - first) : 0;
    const copy = this.$sibling(count);
    copy.$copyFrom(0, this, first, count);
    return copy;
  }

  /** A new array of the same class, whose constructor may be a program's own. */
  $sibling(length: number): TypedArray {
    const sibling = new (this.constructor as TypedClass)(length);
    if (sibling.$length < length) throwTypeError("Derived TypedArray constructor created an array which was too small");
    return sibling;
  }

  fill(value: unknown, start?: unknown, end?: unknown): this {
    const item = this.$convert(value);
    const first = relativeIndex(start, this.$length, 0);
    const count = relativeIndex(end, this.$length, this.$length) - first;
    for (let i = 0; i < count && i < SHORT_FILL; i++) this.$store(first + i, item);
    for (let filled = SHORT_FILL; filled < count;) {
      const more = count - filled < filled ? count - filled : filled;
      this.$copyFrom(first + filled, this, first, more);
      filled = asSize(filled + more);
    }
    return this;
  }

  copyWithin(target: unknown, start: unknown, end?: unknown): this {
    const length = this.$length;
    const at = relativeIndex(target, length, 0);
    const from = relativeIndex(start, length, 0);
    const count = relativeIndex(end, length, length) - from;
    if (count > 0) this.$copyFrom(at, this, from, count < length - at ? count : length - at);
    return this;
  }

  map(change: Callback<number>, thisArg?: unknown): TypedArray {
    requireFunction(change);
    const length = this.$length;
    const result = this.$sibling(length);
    for (let i = 0; i < length; i++) result.$store(i, result.$convert(change.call(thisArg, this.$item(i), i, this)));
    return result;
  }

  filter(test: Callback<number>, thisArg?: unknown): TypedArray {
    requireFunction(test);
    const length = this.$length;
    const kept = new this.$kind(length);
    let count = 0;
    for (let i = 0; i < length; i++) {
      const item = this.$item(i);
      if (test.call(thisArg, item, i, this)) kept.$store(count++, item);
    }
    const result = this.$sibling(asSize(count));
    result.$copyFrom(0, kept, 0, count);
    return result;
  }

  sort(compare?: Comparator<number>): this {
    if (compare !== undefined && typeof compare !== "function") {
      throwTypeError("The comparison function must be either a function or undefined");
    }
    const length = this.$length;
    const items = newVector<number>(length);
    for (let i = 0; i < length; i++) vectorSet(items, i, this.$item(i));
    if (compare === undefined) sortVector(items, length, numericOrder);
    else sortVector(items, length, compare);
    for (let i = 0; i < length; i++) this.$store(i, vectorGet(items, i));
    return this;
  }

  toSorted(compare?: Comparator<number>): TypedArray {
    return this.$clone().sort(compare);
  }

  toReversed(): TypedArray {
    return this.$clone().reverse();
  }

  with(position: unknown, value: unknown): TypedArray {
    const given = toInteger(position);
    const index = given < 0 ? given + this.$length : given;
    const item = this.$convert(value);
    if (!inBounds(index, this.$length)) return throwRangeError("Invalid typed array index");
    const copy = this.$clone();
    copy.$store(index, item);
    return copy;
  }
}

alwaysInline(TypedArray.prototype.$get);
alwaysInline(TypedArray.prototype.$set);

for (const key of Reflect.ownKeys(sharedMethods)) {
  const value: unknown = Reflect.get(sharedMethods, key);
  Object.defineProperty(TypedArray.prototype, key, { value, writable: true, configurable: true });
}
