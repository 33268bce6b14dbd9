// The language's type conversions. Each version of a function keeps only the branches for its argument's type.

import { assumeInt, isKnownInt, trunc } from "../intrinsics/index.ts";
import { throwTypeError } from "./errors.ts";
import { fatal } from "./io/fatal.ts";
import { numberToText, textToNumber } from "./number/index.ts";

type Primitive = string | number | boolean | null | undefined;

interface Convertible {
  [Symbol.toPrimitive]?(hint: string): unknown;
  valueOf(): unknown;
  toString(): unknown;
}

const MAX_INDEX = 2 ** 31 - 1;

/** The result of the last method that a conversion tries. */
function requirePrimitive(value: unknown): Primitive {
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return throwTypeError("Cannot convert object to primitive value");
  }
  return value as Primitive;
}

function textFirst(object: Convertible): Primitive {
  if (object[Symbol.toPrimitive] !== undefined) return requirePrimitive(object[Symbol.toPrimitive]!("string"));
  const text = object.toString();
  if ((typeof text === "object" && text !== null) || typeof text === "function") {
    return requirePrimitive(object.valueOf());
  }
  return text as Primitive;
}

function valueFirst(object: Convertible, hint: string): Primitive {
  if (object[Symbol.toPrimitive] !== undefined) return requirePrimitive(object[Symbol.toPrimitive]!(hint));
  const value = object.valueOf();
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return requirePrimitive(object.toString());
  }
  return value as Primitive;
}

/** A stop at run time, because a function in a value's type need not ever turn up there. */
function functionToText(): never {
  return fatal("converting a function to a string is not supported yet");
}

export function toPrimitive(value: unknown, preferString: boolean): Primitive {
  if (typeof value === "function") return functionToText();
  if (typeof value !== "object" || value === null) return value as Primitive;
  return preferString ? textFirst(value) : valueFirst(value, "default");
}

function primitiveToText(value: Primitive): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return numberToText(value);
  if (typeof value === "boolean") return value ? "true" : "false";
  return value === null ? "null" : "undefined";
}

export function toText(value: unknown): string {
  if (typeof value === "function") return functionToText();
  if (typeof value === "object" && value !== null) return primitiveToText(textFirst(value));
  return primitiveToText(value as Primitive);
}

function primitiveToNumber(value: Primitive): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return textToNumber(value);
  if (typeof value === "boolean") return value ? 1 : 0;
  return value === null ? 0 : NaN;
}

export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "function") return NaN;
  if (typeof value === "object" && value !== null) return primitiveToNumber(valueFirst(value, "number"));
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
  if (typeof a !== "string") return primitiveToNumber(a) === primitiveToNumber(b);
  return typeof b === "string" ? a === b : textToNumber(a) === primitiveToNumber(b);
}

/** The `==` operator. */
export function looseEquals(a: unknown, b: unknown): boolean {
  if (a === undefined || a === null) return b === undefined || b === null;
  if (b === undefined || b === null) return false;
  if (typeof a !== "object" && typeof a !== "function") return primitivesEqual(a as Primitive, toPrimitive(b, false));
  if (typeof b === "object" || typeof b === "function") return a === b;
  return primitivesEqual(toPrimitive(a, false), b as Primitive);
}
