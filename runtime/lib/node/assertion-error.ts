// `assert.AssertionError`.

import { toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";
import { describeBoth, describeDifference, describeSameness } from "./assert-messages.ts";

export interface Failure {
  readonly message: unknown;
  readonly actual?: unknown;
  readonly expected?: unknown;
  readonly operator?: string;
}

function describe({ message, actual, expected, operator }: Failure): string {
  if (operator === "strictEqual" || operator === "deepStrictEqual") {
    return describeDifference(actual, expected, operator !== "strictEqual", message ? toText(message) : "");
  }
  if (message !== undefined && message !== null) return toText(message);
  return operator === "notStrictEqual" || operator === "notDeepStrictEqual"
    ? describeSameness(actual, operator !== "notStrictEqual")
    : describeBoth(actual, expected, operator);
}

export class AssertionError extends Error {
  static $unlisted = ["message", "cause", "stack", "name"];

  declare generatedMessage: boolean;
  declare code: string;
  declare actual: unknown;
  declare expected: unknown;
  declare operator: string | undefined;

  constructor(failure: Failure) {
    const message = describe(failure);
    super(message);
    this.name = "AssertionError";
    this.generatedMessage = !failure.message;
    this.code = "ERR_ASSERTION";
    this.actual = failure.actual;
    this.expected = failure.expected;
    this.operator = failure.operator;
    this.stack = `AssertionError [ERR_ASSERTION]: ${message}`;
  }

  override toString(): string {
    return `${this.name} [${this.code}]: ${this.message}`;
  }
}

const failOnMessage = (): never =>
  fatal(
    "the message that Node makes up for this assertion is not supported yet",
    "",
    ". Give the assertion a message.",
  );

/** For a message that we cannot make, such as one that quotes the source. Only the report of an uncaught error shows ours. */
export class UnwordedError extends AssertionError {
  declare $summary: string | undefined;

  override get message(): string {
    return failOnMessage();
  }

  /** The constructor's own assignment comes first. */
  override set message(summary: string) {
    this.$summary = this.$summary === undefined ? summary : failOnMessage();
  }
}
UnwordedError.prototype.constructor = AssertionError;
