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

export const checkedText = (value: unknown, name: string): string =>
  typeof value === "string" ? value : failOnType(name, "of type string");
