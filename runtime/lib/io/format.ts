// The text that `console.log` makes of its arguments.

import { stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toNumber, toText } from "../conversions.ts";
import { asPosition, characterAt, section } from "../string/forms.ts";
import { find } from "../string/searching.ts";
import { fatal } from "./fatal.ts";

/** A stop at run time, because an object in a value's type need not ever be printed. */
function requirePrimitive(value: unknown): unknown {
  if ((typeof value === "object" && value !== null) || typeof value === "function") {
    return fatal("printing an object, an array or a function is not supported yet: convert it to a string first");
  }
  return value;
}

export function formatValue(value: unknown): string {
  if (typeof value === "number") return value === 0 && 1 / value < 0 ? "-0" : toText(value);
  if (value instanceof Error) return toText(value.stack);
  return toText(requirePrimitive(value));
}

function requireUnquoted(value: unknown): unknown {
  if (typeof value === "string") return fatal("printing a string with %j, %o or %O is not supported yet");
  return requirePrimitive(value);
}

function formatJson(value: unknown): string {
  return typeof value === "number" && !Number.isFinite(value) ? "null" : toText(requireUnquoted(value));
}

/** Undefined if `specifier` is not one that takes an argument. */
function formatAs(specifier: string, value: unknown): string | undefined {
  switch (specifier) {
    case "s":
      return formatValue(value);
    case "d":
      return formatValue(toNumber(requirePrimitive(value)));
    case "i":
      return formatValue(parseInt(toText(requirePrimitive(value))));
    case "f":
      return formatValue(parseFloat(toText(requirePrimitive(value))));
    case "j":
      return formatJson(value);
    case "o":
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
  for (; next < values.length; next++) line += " " + formatValue(values[next]);
  return line;
});
