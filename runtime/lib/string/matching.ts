// The methods that make a regular expression of their argument, and how the others recognize one. They find its
// methods by well-known symbols, so a program that passes only strings to `replace` or `split` links no matcher.
// A pattern gets `this` as it is, so these methods, unlike the others, convert it themselves.

import { perCall } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import type { JsRegExp } from "../regexp/index.ts";

/** A RegExp, or any object that takes its place. */
export interface Matcher {
  readonly flags?: unknown;
  [Symbol.match]?(text: unknown): unknown;
  [Symbol.matchAll]?(text: unknown): unknown;
  [Symbol.replace]?(text: unknown, replacement: unknown): unknown;
  [Symbol.search]?(text: unknown): unknown;
  [Symbol.split]?(text: unknown, limit: unknown): unknown;
}

export const mayMatch = (value: unknown): value is Matcher => typeof value === "object" && value !== null;

/** Unlike `instanceof RegExp`, it does not make the compiler load that class. */
export function isRegExp(value: unknown): value is Matcher {
  return mayMatch(value) && !!value[Symbol.match];
}

/** A real regular expression, where `isRegExp` accepts any object that says it is one. */
export const isPattern = (value: unknown): value is RegExp => isRegExp(value) && value instanceof RegExp;

const isPlainRegExp = (pattern: object): pattern is JsRegExp =>
  pattern instanceof RegExp && (pattern as object as JsRegExp).$hasPlainFlags;

export function requireGlobal(pattern: unknown, method: string): void {
  if (!isRegExp(pattern)) return;
  if (isPlainRegExp(pattern) ? pattern.global : toText(pattern.flags).includes("g")) return;
  throwTypeError(`String.prototype.${method} called with a non-global RegExp argument`);
}

/** The argument of a method that takes no regular expression. */
export function plainText(sought: unknown, method: string): string {
  if (isRegExp(sought)) throwTypeError(`First argument to String.prototype.${method} must not be a regular expression`);
  return toText(sought);
}

// A version for each call, so that a constant string is compiled at build time.
export const matching = {
  match: perCall(function match(this: unknown, pattern?: unknown): unknown {
    if (mayMatch(pattern) && pattern[Symbol.match] != null) return pattern[Symbol.match]!(this);
    const text = `${this}`;
    return new RegExp(pattern as string)[Symbol.match](text);
  }),

  matchAll: perCall(function matchAll(this: unknown, pattern?: unknown): unknown {
    requireGlobal(pattern, "matchAll");
    if (mayMatch(pattern) && pattern[Symbol.matchAll] != null) return pattern[Symbol.matchAll]!(this);
    const text = `${this}`;
    return new RegExp(pattern as string, "g")[Symbol.matchAll](text);
  }),

  search: perCall(function search(this: unknown, pattern?: unknown): unknown {
    if (mayMatch(pattern) && pattern[Symbol.search] != null) return pattern[Symbol.search]!(this);
    const text = `${this}`;
    return new RegExp(pattern as string)[Symbol.search](text);
  }),
};
