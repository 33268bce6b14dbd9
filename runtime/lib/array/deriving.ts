// The array methods that build a new array from their receiver. All but `slice` copy item by item, which leaves
// the result with an item type of its own.

import { hole } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { relativeIndex, toInteger, toNumber } from "../conversions.ts";
import { type JsArray, withLength } from "./array.ts";
import { type Callback, requireFunction } from "./callbacks.ts";
import { asLength, failTooLong, MAX_LENGTH } from "./length.ts";

type Spreadable = ArrayLike<unknown> & { [Symbol.isConcatSpreadable]?: unknown };

function appendLike(result: JsArray<unknown>, part: Spreadable): void {
  const length = toInteger(part.length);
  if (length > MAX_LENGTH) failTooLong();
  for (let i = 0; i < length; i++) result.$append(i in part ? part[i] : hole());
}

/** Keeps holes. */
function appendSpread(result: JsArray<unknown>, part: unknown): void {
  const isSpreadable =
    typeof part === "object" && part !== null ? (part as Spreadable)[Symbol.isConcatSpreadable] : undefined;
  if (isSpreadable !== undefined) return isSpreadable ? appendLike(result, part as Spreadable) : result.$append(part);
  if (!Array.isArray(part)) return result.$append(part);
  const array = part as unknown as JsArray<unknown>;
  const length = array.$length;
  result.$reserve(result.$length + length);
  for (let i = 0; i < length; i++) result.$append(array.$raw(i));
}

/**
 * Drops holes. Each level of nesting is another container and so another version, in which a constant `depth`
 * is still a constant: the result's type has only the items of the right level.
 */
function appendFlat(result: JsArray<unknown>, array: JsArray<unknown>, depth: number): void {
  const length = array.$length;
  for (let i = 0; i < length; i++) {
    if (!array.$contains(i)) continue;
    const item = array.$item(i);
    if (depth >= 1 && Array.isArray(item)) appendFlat(result, item as unknown as JsArray<unknown>, depth - 1);
    else result.$append(item);
  }
}

export const derivingMethods = {
  slice<T>(this: JsArray<T>, start?: unknown, end?: unknown): JsArray<T> {
    const length = this.$length;
    const from = asLength(relativeIndex(start, length, 0));
    const to = relativeIndex(end, length, length);
    this.$requireLength(length);
    return this.$copy(from, to > from ? asLength(to - from) : 0);
  },

  concat$1<T>(this: JsArray<T>, part: unknown): JsArray<unknown> {
    const result = withLength<unknown>([], 0);
    result.$reserve(this.$length + (Array.isArray(part) ? part.length : 1));
    appendSpread(result, this);
    appendSpread(result, part);
    return result;
  },

  concat<T>(this: JsArray<T>, ...parts: unknown[]): JsArray<unknown> {
    const result = withLength<unknown>([], 0);
    appendSpread(result, this);
    for (const part of parts) appendSpread(result, part);
    return result;
  },

  map<T, U>(this: JsArray<T>, convert: Callback<T, U>, thisArg?: unknown): JsArray<U> {
    requireFunction(convert);
    const length = this.$length;
    const result = withLength<U>([], length);
    for (let i = 0; i < length; i++) {
      if (this.$contains(i)) result.$put(i, convert.call(thisArg, this.$item(i), i, this));
      else result.$put(i, hole());
    }
    return result;
  },

  filter<T>(this: JsArray<T>, test: Callback<T>, thisArg?: unknown): JsArray<T> {
    requireFunction(test);
    const length = this.$length;
    const result = withLength<T>([], 0);
    for (let i = 0; i < length; i++) {
      if (!this.$contains(i)) continue;
      const item = this.$item(i);
      if (test.call(thisArg, item, i, this)) result.$append(item);
    }
    return result;
  },

  flat(this: JsArray<unknown>, depth: unknown = 1): JsArray<unknown> {
    const result = withLength<unknown>([], 0);
    appendFlat(result, this, typeof depth === "number" ? depth : toNumber(depth));
    return result;
  },

  flatMap<T>(this: JsArray<T>, convert: Callback<T>, thisArg?: unknown): JsArray<unknown> {
    requireFunction(convert);
    const length = this.$length;
    const result = withLength<unknown>([], 0);
    for (let i = 0; i < length; i++) {
      if (!this.$contains(i)) continue;
      const part = convert.call(thisArg, this.$item(i), i, this);
      if (Array.isArray(part)) appendFlat(result, part as unknown as JsArray<unknown>, 0);
      else result.$append(part);
    }
    return result;
  },
};

perCall(derivingMethods.flat);
