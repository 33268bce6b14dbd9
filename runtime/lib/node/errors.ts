// The errors that Node's modules throw for bad arguments. Programs tell them apart by their `code`.

import { neverInline } from "../../marks.ts";

export function withCode<E extends Error>(error: E, code: string): E {
  (error as E & { code: string }).code = code;
  return error;
}

export const failOnType = neverInline((name: string, wanted: string): never => {
  throw withCode(new TypeError(`The "${name}" argument must be ${wanted}`), "ERR_INVALID_ARG_TYPE");
});

export const failOnRange = neverInline((name: string): never => {
  throw withCode(new RangeError(`The value of "${name}" is out of range`), "ERR_OUT_OF_RANGE");
});

export const failOnValue = neverInline((name: string): never => {
  throw withCode(new TypeError(`The argument '${name}' is invalid`), "ERR_INVALID_ARG_VALUE");
});

export const checkedText = (value: unknown, name: string): string =>
  typeof value === "string" ? value : failOnType(name, "of type string");

export function checkedIndex(value: unknown, name: string, fallback: number, most: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== "number") return failOnType(name, "of type number");
  return Number.isInteger(value) && value >= 0 && value <= most ? value : failOnRange(name);
}
