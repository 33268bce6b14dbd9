// The language's type conversions. Each version of a function keeps only the branches for its argument's type.

import { assumeInt, callMethod, isHole, isKnownInt, readMethod, trunc } from "../intrinsics/index.ts";
import { throwTypeError } from "./errors.ts";
import { numberToText, textToNumber } from "./number/index.ts";

type Primitive = string | number | boolean | bigint | symbol | null | undefined;

interface Convertible {
  [Symbol.toPrimitive]?: ((hint: string) => unknown) | null;
  valueOf?: unknown;
  toString?: unknown;
}

const MAX_INDEX = 2 ** 31 - 1;

/** The result of the last method that a conversion tries. */
function requirePrimitive(value: unknown): Primitive {
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return throwTypeError("Cannot convert object to primitive value");
  }
  return value as Primitive;
}

// A method that is not there counts as one that gives no primitive. A getter for it must run only once.

function tryToString(object: Convertible): unknown {
  const method = readMethod(object, "toString");
  const isCallable = typeof (isHole(method) ? object.toString : method) === "function";
  return isCallable ? callMethod(object, "toString", method, []) : object;
}

function tryValueOf(object: Convertible): unknown {
  const method = readMethod(object, "valueOf");
  const isCallable = typeof (isHole(method) ? object.valueOf : method) === "function";
  return isCallable ? callMethod(object, "valueOf", method, []) : object;
}

function textFirst(object: Convertible): Primitive {
  const exotic = object[Symbol.toPrimitive];
  if (exotic !== undefined && exotic !== null) return requirePrimitive(exotic.call(object, "string"));
  const text = tryToString(object);
  if ((typeof text === "object" && text !== null) || typeof text === "function") {
    return requirePrimitive(tryValueOf(object));
  }
  return text as Primitive;
}

function valueFirst(object: Convertible, hint: string): Primitive {
  const exotic = object[Symbol.toPrimitive];
  if (exotic !== undefined && exotic !== null) return requirePrimitive(exotic.call(object, hint));
  const value = tryValueOf(object);
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return requirePrimitive(tryToString(object));
  }
  return value as Primitive;
}

/** With the default hint, as for `+` and `==`. */
export function toPrimitive(value: unknown): Primitive {
  if ((typeof value === "object" && value !== null) || typeof value === "function") return valueFirst(value, "default");
  return value as Primitive;
}

export function toNumberHinted(value: unknown): Primitive {
  if ((typeof value === "object" && value !== null) || typeof value === "function") return valueFirst(value, "number");
  return value as Primitive;
}

/** The primitive from which arithmetic starts. We lack the source text of a function, but it spells no number. */
export function toOperand(value: unknown): Primitive {
  if (typeof value !== "function" || Symbol.toPrimitive in value) return toNumberHinted(value);
  const isPlain = value.valueOf === Object.prototype.valueOf && value.toString === Function.prototype.toString;
  return isPlain ? NaN : toNumberHinted(value);
}

function primitiveToText(value: Primitive): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return numberToText(value);
  if (typeof value === "boolean") return value ? "true" : "false";
  if (typeof value === "bigint") return value.toString();
  if (typeof value === "symbol") return throwTypeError("Cannot convert a Symbol value to a string");
  return value === null ? "null" : "undefined";
}

export function toText(value: unknown): string {
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return primitiveToText(textFirst(value));
  }
  return primitiveToText(value as Primitive);
}

/** The property that an object names when it is used as a key. */
export function toKey(object: object): string | symbol {
  const value = textFirst(object);
  return typeof value === "symbol" ? value : primitiveToText(value);
}

function primitiveToNumber(value: Primitive): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return textToNumber(value);
  if (typeof value === "boolean") return value ? 1 : 0;
  if (typeof value === "bigint") return throwTypeError("Cannot convert a BigInt value to a number");
  if (typeof value === "symbol") return throwTypeError("Cannot convert a Symbol value to a number");
  return value === null ? 0 : NaN;
}

export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return primitiveToNumber(toOperand(value));
  }
  return primitiveToNumber(value as Primitive);
}

/** ToIntegerOrInfinity. */
export function toInteger(value: unknown): number {
  if (value === undefined) return 0;
  const number = toNumber(value);
  // Even a known integer may be the NaN of `charCodeAt`.
  if (number !== number) return 0;
  return isKnownInt(number) ? number : trunc(number) + 0;
}

/** An index as `slice` reads it: from the end if negative, and never outside 0 to `length`. */
export function relativeIndex(value: unknown, length: number, fallback: number): number {
  if (value === undefined) return fallback;
  const index = toInteger(value);
  if (index >= length) return assumeInt(length, 0, MAX_INDEX);
  if (index >= 0) return assumeInt(index, 0, MAX_INDEX);
  const fromEnd = length + index;
  return fromEnd > 0 ? assumeInt(fromEnd, 0, MAX_INDEX) : 0;
}

function primitivesEqual(a: Primitive, b: Primitive): boolean {
  if (a === undefined || a === null) return b === undefined || b === null;
  if (b === undefined || b === null) return false;
  if (typeof a === "symbol" || typeof b === "symbol") return a === b;
  if (typeof a === "bigint" || typeof b === "bigint") return a <= b && a >= b;
  if (typeof a !== "string") return primitiveToNumber(a) === primitiveToNumber(b);
  return typeof b === "string" ? a === b : textToNumber(a) === primitiveToNumber(b);
}

/** The `==` operator. */
export function looseEquals(a: unknown, b: unknown): boolean {
  if (a === undefined || a === null) return b === undefined || b === null;
  if (b === undefined || b === null) return false;
  if (typeof a !== "object" && typeof a !== "function") return primitivesEqual(a as Primitive, toPrimitive(b));
  if (typeof b === "object" || typeof b === "function") return a === b;
  return primitivesEqual(toPrimitive(a), b as Primitive);
}
