// The text that `console.log` makes of its arguments.

import { isPrintable, stringLength, withExactClass } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toNumber, toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import { isDate } from "../date/recognize.ts";
import { DEFAULT_DEPTH, formatPrimitive, inspect } from "../inspect/index.ts";
import { asPosition, characterAt, section } from "../string/forms.ts";
import { find } from "../string/searching.ts";
import { isTypedArray } from "../typed/buffer.ts";
import { fatal } from "./fatal.ts";

export const isObject = (value: unknown): value is object =>
  (typeof value === "object" && value !== null) || typeof value === "function";

export function formatValue(value: unknown): string {
  return isObject(value) ? inspect(value, DEFAULT_DEPTH) : formatPrimitive(value);
}

export function appendValue(line: string, value: unknown): string {
  return line + " " + formatValue(value);
}

export function hasSpecifiers(first: unknown): boolean {
  return typeof first === "string" && find(first, "%", 0) >= 0;
}

/** A stop at run time, because an object in a value's type need not ever meet such a specifier. */
function requirePrimitive(value: unknown): unknown {
  return isObject(value) ? fatal("printing an object with %d, %i, %f, %j or %o is not supported yet") : value;
}

function requireUnquoted(value: unknown): unknown {
  if (typeof value === "string") return fatal("printing a string with %j, %o or %O is not supported yet");
  return value;
}

function formatJson(value: unknown): string {
  if (typeof value === "bigint") return throwTypeError("Do not know how to serialize a BigInt");
  if (typeof value === "symbol") return "undefined";
  return typeof value === "number" && !Number.isFinite(value)
    ? "null"
    : toText(requirePrimitive(requireUnquoted(value)));
}

/** `%s` prefers a `toString` that the program wrote. */
function objectToText(object: object): string {
  if (object instanceof Buffer || typeof object === "function") return toText(object);
  if (Array.isArray(object) || isTypedArray(object) || isDate(object) || !isPrintable(object))
    return inspect(object, 0);
  const method = object.toString;
  const isBuiltIn = method === undefined || method === Object.prototype.toString || method === Error.prototype.toString;
  return isBuiltIn ? inspect(object, 0) : toText(object);
}

/** Undefined if `specifier` is not one that takes an argument. */
function formatAs(specifier: string, value: unknown): string | undefined {
  if (typeof value === "bigint" && (specifier === "d" || specifier === "i")) return formatPrimitive(value);
  if (typeof value === "symbol" && (specifier === "d" || specifier === "i" || specifier === "f")) return "NaN";
  switch (specifier) {
    case "s":
      return isObject(value) ? withExactClass(value, objectToText) : formatPrimitive(value);
    case "d":
      return formatValue(toNumber(requirePrimitive(value)));
    case "i":
      return formatValue(parseInt(toText(requirePrimitive(value))));
    case "f":
      return formatValue(parseFloat(toText(requirePrimitive(value))));
    case "j":
      return formatJson(value);
    case "o":
      return formatValue(requirePrimitive(requireUnquoted(value)));
    case "O":
      return formatValue(requireUnquoted(value));
    case "c":
      return "";
    default:
      return undefined;
  }
}

/** Fills in the specifiers of a first string, and adds the other values after spaces. */
export const formatValues = unspecialized((values: unknown[]): string => {
  if (values.length === 0) return "";
  const first = values[0];
  let line = "";
  let next = 1;
  if (typeof first === "string" && values.length > 1) {
    let done = 0;
    for (let at = find(first, "%", 0); at >= 0 && at + 1 < stringLength(first); at = find(first, "%", at + 2)) {
      const specifier = characterAt(first, at + 1);
      const filling = specifier === "%" ? "%" : next < values.length ? formatAs(specifier, values[next]) : undefined;
      if (filling === undefined) continue;
      if (specifier !== "%") next++;
      line += section(first, done, at) + filling;
      done = asPosition(at + 2);
    }
    line += section(first, done, stringLength(first));
  } else {
    line = formatValue(first);
  }
  for (; next < values.length; next++) line = appendValue(line, values[next]);
  return line;
});
