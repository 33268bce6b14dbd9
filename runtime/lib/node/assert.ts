// node:assert.

import assert from "node:assert";
import { unsupported } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { DEFAULT_DEPTH, inspect } from "../inspect/index.ts";
import { forEachProperty } from "../object/properties.ts";
import { byName } from "../pairs.ts";
import { isPattern } from "../string/matching.ts";
import { AssertionError, UnwordedError } from "./assertion-error.ts";
import { isDeepEqual, isLooselyEqual } from "./deep-equality.ts";
import { failOnType, failOnValue, withCode } from "./errors.ts";

const show = (value: unknown): string => inspect(value, DEFAULT_DEPTH);

function failWith(message: unknown, operator: string, actual?: unknown, expected?: unknown): never {
  throw message instanceof Error ? message : new AssertionError({ message, actual, expected, operator });
}

function failAsGenerated(error: AssertionError): never {
  error.generatedMessage = true;
  throw error;
}

/** `usual` gives the message if the program does not. */
function failOr(message: unknown, usual: () => string, operator: string, actual?: unknown, expected?: unknown): never {
  if (message) failWith(message, operator, actual, expected);
  return failAsGenerated(new AssertionError({ message: usual(), actual, expected, operator }));
}

const failUnworded = (summary: string, operator: string, actual: unknown, expected: unknown): never =>
  failAsGenerated(new UnwordedError({ message: summary, actual, expected, operator }));

function ok(value: unknown, message?: unknown): void {
  if (value) return;
  if (message === undefined || message === null) {
    failUnworded("The expression evaluated to a falsy value", "==", value, true);
  }
  failWith(message, "==", value, true);
}

function fail(message?: unknown, other?: unknown): never {
  if (other !== undefined) unsupported("`assert.fail` with several arguments");
  return message === undefined ? failOr(message, () => "Failed", "fail") : failWith(message, "fail");
}

const comparison =
  (operator: string, holds: (actual: unknown, expected: unknown) => boolean) =>
  (actual: unknown, expected: unknown, message?: unknown): void => {
    if (!holds(actual, expected)) failWith(message, operator, actual, expected);
  };

function describeMatch(text: unknown, pattern: RegExp, wanted: boolean): string {
  if (typeof text !== "string") {
    return `The "string" argument must be of type string. Received type ${typeof text} (${show(text)})`;
  }
  const fault = wanted ? "did not" : "was expected to not";
  return `The input ${fault} match the regular expression ${show(pattern)}. Input:\n\n${show(text)}\n`;
}

const matching =
  (operator: string, wanted: boolean) =>
  (text: unknown, pattern: unknown, message?: unknown): void => {
    if (!(pattern instanceof RegExp)) return failOnType("regexp", "an instance of RegExp");
    if (typeof text === "string" && (pattern.exec(text) !== null) === wanted) return;
    failOr(message, () => describeMatch(text, pattern, wanted), operator, text, pattern);
  };

const hasProperties = perCall((error: unknown, expected: object): boolean => {
  if (typeof error !== "object" || error === null) return false;
  let holds = true;
  let isEmpty = true;
  const check = (key: string, wanted: unknown): void => {
    const value = (error as Record<string, unknown>)[key];
    const isMatched = typeof value === "string" && isPattern(wanted) && wanted.exec(value) !== null;
    holds &&= isMatched || (key in error && isDeepEqual(value, wanted, true));
    isEmpty = false;
  };
  forEachProperty(expected, check);
  if (expected instanceof Error) {
    check("name", expected.name);
    check("message", expected.message);
  }
  return isEmpty ? failOnValue("error") : holds;
});

function describeWrongClass(error: unknown, wanted: string): string {
  const start = `The error is expected to be an instance of "${wanted}". Received `;
  if (!(error instanceof Error)) return `${start}"${inspect(error, -1)}"`;
  const name = error.constructor.name || error.name;
  const found = name === wanted ? "an error with identical name but a different prototype." : `"${name}"`;
  return start + found + (error.message ? `\n\nError message:\n\n${error.message}` : "");
}

function describeRejection(error: unknown, validator: string, result: unknown): string {
  const name = validator ? `"${validator}" ` : "";
  const caught = error instanceof Error ? `\n\nCaught error:\n\n${toText(error)}` : "";
  return `The ${name}validation function is expected to return "true". Received ${show(result)}${caught}`;
}

/** `expected` is a pattern, an error class, a function that validates, or an object with the properties to have. */
const checkThrown = perCall((error: unknown, expected: unknown, message: unknown, operator: string): void => {
  if (expected === undefined || expected === null) return;
  if (typeof expected === "string") {
    if (expected !== (typeof error === "object" && error !== null ? (error as Error).message : error)) return;
    throw withCode(new TypeError('The "error/message" argument is ambiguous'), "ERR_AMBIGUOUS_ARGUMENT");
  } else if (isPattern(expected)) {
    const text = String(error);
    if (expected.exec(text) !== null) return;
    failOr(message, () => describeMatch(text, expected, true), operator, error, expected);
  } else if (typeof expected === "object") {
    if (hasProperties(error, expected)) return;
    if (message && typeof error === "object" && error !== null) failWith(message, operator, error, expected);
    failUnworded("The error does not have the expected properties", operator, error, expected);
  } else if (typeof expected !== "function") {
    failOnType("error", "of type function or an instance of Error, RegExp, or Object");
  } else if (expected.prototype === undefined || !(error instanceof expected)) {
    if (expected.prototype instanceof Error) {
      failOr(message, () => describeWrongClass(error, expected.name), operator, error, expected);
    }
    const result: unknown = expected.call({}, error);
    if (result !== true)
      failOr(message, () => describeRejection(error, expected.name, result), operator, error, expected);
  }
});

const failOnMissing = perCall((what: string, expected: unknown, message: unknown, operator: string): never => {
  const [kind, given] = typeof expected === "string" ? [undefined, expected] : [expected, message];
  const name = (kind as { name?: unknown } | null | undefined)?.name;
  const text = `Missing expected ${what}${name ? ` (${toText(name)})` : ""}${given ? `: ${toText(given)}` : "."}`;
  return failWith(text, operator, undefined, kind);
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
    const text = `${heading}\nActual message: "${toText(error && (error as Error).message)}"`;
    failWith(text, "doesNotThrow", error);
  }
});

export const replacements: [object, object][] = [
  [assert.AssertionError, AssertionError],
  ...byName(assert, {
    ok,
    strict: (value: unknown, message?: unknown) => ok(value, message),
    fail,
    equal: comparison("==", isLooselyEqual),
    notEqual: comparison("!=", (a, b) => !isLooselyEqual(a, b)),
    strictEqual: comparison("strictEqual", (a, b) => Object.is(a, b)),
    notStrictEqual: comparison("notStrictEqual", (a, b) => !Object.is(a, b)),
    deepEqual: comparison("deepEqual", (a, b) => isDeepEqual(a, b, false)),
    notDeepEqual: comparison("notDeepEqual", (a, b) => !isDeepEqual(a, b, false)),
    deepStrictEqual: comparison("deepStrictEqual", (a, b) => isDeepEqual(a, b, true)),
    notDeepStrictEqual: comparison("notDeepStrictEqual", (a, b) => !isDeepEqual(a, b, true)),
    match: matching("match", true),
    doesNotMatch: matching("doesNotMatch", false),
    throws,
    rejects,
    doesNotThrow,
  }),
];
