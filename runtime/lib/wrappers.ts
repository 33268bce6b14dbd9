// The objects that `new String`, `new Number` and `new Boolean` make. The three prototypes are such objects too.

import { mayHaveMember } from "../intrinsics/index.ts";
import { throwTypeError } from "./errors.ts";
import { fatal } from "./io/fatal.ts";

interface Wrapper {
  readonly $primitive: string | number | boolean;
}

export const isWrapper = (value: unknown): value is Wrapper => mayHaveMember(value, "$primitive");

/** Takes any primitive but null and undefined. */
export function wrap(value: unknown): object {
  if (typeof value === "string") return new String(value);
  if (typeof value === "number") return new Number(value);
  if (typeof value === "boolean") return new Boolean(value);
  // A stop rather than a refusal: packages call `Object` on values of every type, and rarely get here.
  return fatal("wrapping a BigInt or a symbol in an object is not supported yet");
}

// The `this` of a method of a primitive, when it is given anything else.

const failOnThis = (kind: string): never => throwTypeError(`The method requires that 'this' be a ${kind}`);

export function unwrapString(value: unknown): string {
  const inner = isWrapper(value) ? value.$primitive : undefined;
  return typeof inner === "string" ? inner : failOnThis("String");
}

export function unwrapNumber(value: unknown): number {
  const inner = isWrapper(value) ? value.$primitive : undefined;
  return typeof inner === "number" ? inner : failOnThis("Number");
}

export function unwrapBoolean(value: unknown): boolean {
  const inner = isWrapper(value) ? value.$primitive : undefined;
  return typeof inner === "boolean" ? inner : failOnThis("Boolean");
}
