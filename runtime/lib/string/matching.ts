// The methods that make a regular expression of their argument, and how the others recognize one. They find its
// methods by well-known symbols, so a program that passes only strings to `replace` or `split` links no matcher.

import { perCall } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";

/** A RegExp, or any object that takes its place. */
export interface Matcher {
  readonly flags?: unknown;
  [Symbol.match]?(text: string): unknown;
  [Symbol.matchAll]?(text: string): unknown;
  [Symbol.replace]?(text: string, replacement: unknown): unknown;
  [Symbol.search]?(text: string): unknown;
  [Symbol.split]?(text: string, limit: unknown): unknown;
}

export const mayMatch = (value: unknown): value is Matcher => typeof value === "object" && value !== null;

/** Unlike `instanceof RegExp`, it does not make the compiler load that class. */
export function isRegExp(value: unknown): value is Matcher {
  return mayMatch(value) && !!value[Symbol.match];
}

export function requireGlobal(pattern: unknown, method: string): void {
  if (!isRegExp(pattern)) return;
  if (pattern instanceof RegExp ? pattern.global : toText(pattern.flags).includes("g")) return;
  throwTypeError(`String.prototype.${method} called with a non-global RegExp argument`);
}

/** The argument of a method that takes no regular expression. */
export function plainText(sought: unknown, method: string): string {
  if (isRegExp(sought)) throwTypeError(`First argument to String.prototype.${method} must not be a regular expression`);
  return toText(sought);
}

// A version for each call, so that a constant string is compiled at build time.
export const matching = {
  match: perCall(function match(this: string, pattern?: unknown): unknown {
    if (mayMatch(pattern) && pattern[Symbol.match] != null) return pattern[Symbol.match]!(this);
    return new RegExp(pattern as string)[Symbol.match](this);
  }),

  matchAll: perCall(function matchAll(this: string, pattern?: unknown): unknown {
    requireGlobal(pattern, "matchAll");
    if (mayMatch(pattern) && pattern[Symbol.matchAll] != null) return pattern[Symbol.matchAll]!(this);
    return new RegExp(pattern as string, "g")[Symbol.matchAll](this);
  }),

  search: perCall(function search(this: string, pattern?: unknown): unknown {
    if (mayMatch(pattern) && pattern[Symbol.search] != null) return pattern[Symbol.search]!(this);
    return new RegExp(pattern as string)[Symbol.search](this);
  }),
};
