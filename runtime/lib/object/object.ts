import { createObject, forEachSymbol, freeze, isFrozen, outsideSubset, prototypeOf } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { Arguments } from "../array/arguments.ts";
import { failNotAnEntry } from "../collections/map.ts";
import { toText } from "../conversions.ts";
import { isRegExp } from "../string/matching.ts";
import { isDate } from "../date/recognize.ts";
import { throwTypeError } from "../errors.ts";
import { isTypedArray } from "../typed/buffer.ts";
import { isWrapper, wrap } from "../wrappers.ts";
import { copyProperties, failNullish, forEachProperty, hasProperty, ownKeys } from "./properties.ts";
import { hasAncestor } from "./prototypes.ts";

export class JsObject {
  constructor(value?: unknown) {
    if ((new.target as object) === Object) return JsObject.$call(value) as JsObject;
  }

  static $call(value?: unknown): object {
    if (value === undefined || value === null) return {};
    if (typeof value === "object" || typeof value === "function") return value;
    return wrap(value);
  }

  static keys(object: unknown): string[] {
    return ownKeys(object);
  }

  static values(object: unknown): unknown[] {
    const values: unknown[] = [];
    forEachProperty(object, (_key, value) => {
      values.push(value);
    });
    return values;
  }

  static entries(object: unknown): [string, unknown][] {
    const entries: [string, unknown][] = [];
    forEachProperty(object, (key, value) => {
      entries.push([key, value]);
    });
    return entries;
  }

  static fromEntries(entries: Iterable<readonly [string, unknown]>): object {
    const object: Record<string, unknown> = {};
    for (const entry of entries) {
      if (typeof entry !== "object") failNotAnEntry();
      object[entry[0]] = entry[1];
    }
    return object;
  }

  static assign$2(target: object, source: unknown): object {
    if (target === undefined || target === null) return failNullish();
    copyProperties(target, source);
    return target;
  }

  static assign(target: object, ...sources: unknown[]): object {
    if (target === undefined || target === null) return failNullish();
    for (const source of sources) copyProperties(target, source);
    return target;
  }

  static getOwnPropertySymbols(object: unknown): symbol[] {
    if (object === undefined || object === null) return failNullish();
    const symbols: symbol[] = [];
    forEachSymbol(object, "list", (key) => {
      symbols.push(key);
    });
    return symbols;
  }

  static hasOwn(object: unknown, key: unknown): boolean {
    return hasProperty(object, key);
  }

  static freeze<T>(value: T): T {
    if (isTypedArray(value) && value.byteLength > 0) throwTypeError("Cannot freeze array buffer views with elements");
    freeze(value);
    return value;
  }

  static isFrozen(value: unknown): boolean {
    return isFrozen(value);
  }

  static create(prototype: object | null, descriptors?: unknown): object {
    const object = createObject(prototype);
    return descriptors === undefined ? object : Object.defineProperties(object, descriptors as PropertyDescriptorMap);
  }

  static getPrototypeOf(value: unknown): object | null {
    if (value === undefined || value === null) return failNullish();
    if (typeof value === "string") return String.prototype;
    if (typeof value === "number") return Number.prototype;
    return typeof value === "boolean" ? Boolean.prototype : prototypeOf(value);
  }

  /** Error classes often set the prototype that they already have, for the sake of old compilers. */
  static setPrototypeOf(object: object, prototype: object | null): object {
    if (prototypeOf(object) !== prototype) outsideSubset("changing a prototype");
    return object;
  }

  static is(a: unknown, b: unknown): boolean {
    if (typeof a !== "number" || typeof b !== "number") return a === b;
    return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;
  }

  hasOwnProperty(key: unknown): boolean {
    return hasProperty(this, key);
  }

  isPrototypeOf(value: unknown): boolean {
    return ((typeof value === "object" && value !== null) || typeof value === "function") && hasAncestor(value, this);
  }

  propertyIsEnumerable(key: unknown): boolean {
    if (typeof key !== "symbol") return ownKeys(this).includes(toText(key));
    let isListed = false;
    forEachSymbol(this, "show", (own) => {
      isListed ||= own === key;
    });
    return isListed;
  }

  valueOf(): this {
    return this;
  }

  toString(this: unknown): string {
    if (this === undefined) return "[object Undefined]";
    if (this === null) return "[object Null]";
    if (typeof this === "string") return "[object String]";
    if (typeof this === "number") return "[object Number]";
    if (typeof this === "boolean") return "[object Boolean]";
    const tag = (this as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
    if (typeof tag === "string") return "[object " + tag + "]";
    if (typeof this === "function") return "[object Function]";
    if (Array.isArray(this)) return "[object Array]";
    if (this instanceof Arguments) return "[object Arguments]";
    if (isRegExp(this) && this instanceof RegExp) return "[object RegExp]";
    if (isWrapper(this)) return JsObject.prototype.toString.call(this.$primitive);
    if (isDate(this)) return "[object Date]";
    return this instanceof Error ? "[object Error]" : "[object Object]";
  }
}

// Like the prototype that it replaces, it ends every chain.
Object.setPrototypeOf(JsObject.prototype, null);

const { $call, keys, values, entries, fromEntries, assign$2, assign, hasOwn } = JsObject;
const { hasOwnProperty, isPrototypeOf, propertyIsEnumerable, valueOf } = JsObject.prototype;
const statics = [$call, keys, values, entries, fromEntries, assign$2, assign, hasOwn];
const { create, getPrototypeOf, setPrototypeOf } = JsObject;
for (const method of [
  ...statics,
  create,
  getPrototypeOf,
  setPrototypeOf,
  JsObject.getOwnPropertySymbols,
  JsObject.freeze,
  JsObject.isFrozen,
  hasOwnProperty,
  isPrototypeOf,
  propertyIsEnumerable,
  valueOf,
]) {
  perCall(method);
}
