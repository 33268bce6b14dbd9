// node:assert. A message that the program does not give is Node's first line alone, without the values.

import assert from "node:assert";
import { unsupported } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { forEachProperty } from "../object/properties.ts";
import { byName } from "../pairs.ts";
import { isRegExp } from "../string/matching.ts";
import { isDeepEqual, isLooselyEqual } from "./deep-equality.ts";
import { failOnType } from "./errors.ts";

interface Failure {
  readonly message: unknown;
  readonly actual?: unknown;
  readonly expected?: unknown;
  readonly operator?: string;
}

class JsAssertionError extends Error {
  static $unlisted = ["message", "cause", "stack", "name"];

  declare generatedMessage: boolean;
  declare code: string;
  declare actual: unknown;
  declare expected: unknown;
  declare operator: string | undefined;

  constructor({ message, actual, expected, operator }: Failure) {
    super(message === undefined || message === null ? "Failed" : toText(message));
    this.name = "AssertionError";
    this.generatedMessage = !message;
    this.code = "ERR_ASSERTION";
    this.actual = actual;
    this.expected = expected;
    this.operator = operator;
  }

  override toString(): string {
    return `${this.name} [${this.code}]: ${this.message}`;
  }
}

function failWith(message: unknown, fallback: string, operator: string, actual?: unknown, expected?: unknown): never {
  if (message instanceof Error) throw message;
  const error = new JsAssertionError({ message: message ?? fallback, actual, expected, operator });
  error.generatedMessage = !message;
  throw error;
}

function ok(value: unknown, message?: unknown): void {
  if (!value) failWith(message, "The expression evaluated to a falsy value", "==", value, true);
}

type Test = (actual: unknown, expected: unknown) => boolean;

const comparison =
  (operator: string, fallback: string, holds: Test) =>
  (actual: unknown, expected: unknown, message?: unknown): void => {
    if (!holds(actual, expected)) failWith(message, fallback, operator, actual, expected);
  };

function hasMatch(text: unknown, pattern: unknown, wanted: boolean): boolean {
  if (!(pattern instanceof RegExp)) return failOnType("regexp", "an instance of RegExp");
  return typeof text === "string" && (pattern.exec(text) !== null) === wanted;
}

const isPattern = (value: unknown): value is RegExp => isRegExp(value) && value instanceof RegExp;

const hasProperties = perCall((error: unknown, expected: object): boolean => {
  if (typeof error !== "object" || error === null) return false;
  let holds = true;
  const check = (key: string, wanted: unknown): void => {
    const value = (error as Record<string, unknown>)[key];
    const isMatched = typeof value === "string" && isPattern(wanted) && wanted.exec(value) !== null;
    holds &&= isMatched || (key in error && isDeepEqual(value, wanted, true));
  };
  forEachProperty(expected, check);
  if (expected instanceof Error) {
    check("name", expected.name);
    check("message", expected.message);
  }
  return holds;
});

/** `expected` is a pattern, an error class, a function that validates, or an object with the properties to have. */
const isExpected = perCall((error: unknown, expected: unknown): boolean => {
  if (isPattern(expected)) return expected.exec(String(error)) !== null;
  if (typeof expected !== "function") return hasProperties(error, expected as object);
  if (expected.prototype !== undefined && error instanceof expected) return true;
  if (expected === Error || expected.prototype instanceof Error) return false;
  return expected.call({}, error) === true;
});

const checkThrown = perCall((error: unknown, expected: unknown, message: unknown, operator: string): void => {
  if (expected === undefined || expected === null || typeof expected === "string" || isExpected(error, expected))
    return;
  failWith(message, "The error is not the expected one", operator, error, expected);
});

const failOnMissing = perCall((what: string, expected: unknown, message: unknown, operator: string): never => {
  const [kind, given] = typeof expected === "string" ? [undefined, expected] : [expected, message];
  const name = (kind as { name?: unknown } | null | undefined)?.name;
  const text = `Missing expected ${what}${name ? ` (${toText(name)})` : ""}${given ? `: ${toText(given)}` : "."}`;
  return failWith(text, text, operator, undefined, kind);
});

const checkedAction = perCall((action: unknown): (() => unknown) =>
  typeof action === "function" ? (action as () => unknown) : failOnType("fn", "of type function"),
);

const throws = perCall((action: unknown, expected?: unknown, message?: unknown): void => {
  const run = checkedAction(action);
  try {
    run();
  } catch (error) {
    return checkThrown(error, expected, message, "throws");
  }
  failOnMissing("exception", expected, message, "throws");
});

const rejects = perCall(async (action: unknown, expected?: unknown, message?: unknown): Promise<void> => {
  const promise: unknown = typeof action === "function" ? action() : action;
  if (!(promise instanceof Promise)) failOnType("promiseFn", "a function that returns a promise, or a promise");
  try {
    await promise;
  } catch (error) {
    return checkThrown(error, expected, message, "rejects");
  }
  failOnMissing("rejection", expected, message, "rejects");
});

const doesNotThrow = perCall((action: unknown, message?: unknown): void => {
  if (message !== undefined && typeof message !== "string") unsupported("`assert.doesNotThrow` with a kind of error");
  const run = checkedAction(action);
  try {
    run();
  } catch (error) {
    const heading = `Got unwanted exception${message ? `: ${message}` : "."}`;
    const text = `${heading}\nActual message: "${toText((error as Error | undefined)?.message)}"`;
    failWith(text, text, "doesNotThrow", error);
  }
});

export const replacements: [object, object][] = [
  [assert.AssertionError, JsAssertionError],
  ...byName(assert, {
    ok,
    strict: (value: unknown, message?: unknown) => ok(value, message),
    fail: (message?: unknown) => failWith(message, "Failed", "fail"),
    equal: comparison("==", "Expected values to be loosely equal", isLooselyEqual),
    notEqual: comparison("!=", "Expected values to be loosely unequal", (a, b) => !isLooselyEqual(a, b)),
    strictEqual: comparison("strictEqual", "Expected values to be strictly equal", (a, b) => Object.is(a, b)),
    notStrictEqual: comparison(
      "notStrictEqual",
      'Expected "actual" to be strictly unequal',
      (a, b) => !Object.is(a, b),
    ),
    deepEqual: comparison("deepEqual", "Expected values to be loosely deep-equal", (a, b) => isDeepEqual(a, b, false)),
    notDeepEqual: comparison(
      "notDeepEqual",
      'Expected "actual" not to be loosely deep-equal',
      (a, b) => !isDeepEqual(a, b, false),
    ),
    deepStrictEqual: comparison("deepStrictEqual", "Expected values to be strictly deep-equal", (a, b) =>
      isDeepEqual(a, b, true),
    ),
    notDeepStrictEqual: comparison(
      "notDeepStrictEqual",
      'Expected "actual" not to be strictly deep-equal',
      (a, b) => !isDeepEqual(a, b, true),
    ),
    match: comparison("match", "The input did not match the regular expression", (a, b) => hasMatch(a, b, true)),
    doesNotMatch: comparison("doesNotMatch", "The input was expected to not match the regular expression", (a, b) =>
      hasMatch(a, b, false),
    ),
    throws,
    rejects,
    doesNotThrow,
  }),
];
