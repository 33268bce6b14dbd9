// The error classes, and the errors that compiled code and the library throw.

import { neverInline } from "../marks.ts";

/** What `Error.prototype.toString` gives. */
function heading(error: JsError): string {
  const name = error.name === undefined ? "Error" : `${error.name}`;
  const message = error.message === undefined ? "" : `${error.message}`;
  if (name === "") return message;
  return message === "" ? name : `${name}: ${message}`;
}

export class JsError {
  static $unlisted = ["message", "cause", "stack"];
  /** Programs may set it, to no effect. */
  static stackTraceLimit = 10;

  declare name: unknown;
  declare message: unknown;
  declare cause: unknown;
  /** What the program assigned to `stack`. */
  $stack: unknown = undefined;

  constructor(message?: unknown, options?: unknown) {
    if (message !== undefined) this.message = `${message}`;
    if (typeof options === "object" && options !== null && "cause" in options) this.cause = options.cause;
  }

  static $call(message?: unknown, options?: unknown): JsError {
    return new JsError(message, options);
  }

  /** The host's stack is left behind: it names files of the machine that ran the build. */
  static $freeze(_host: Error): { $stack: unknown } {
    return { $stack: undefined };
  }

  /** There are no frames to capture. */
  static captureStackTrace(_target: object, _above?: unknown): void {}

  /** Made on demand, so that throwing builds no text. */
  get stack(): unknown {
    return this.$stack ?? heading(this);
  }

  set stack(stack: unknown) {
    this.$stack = stack;
  }

  toString(): string {
    return heading(this);
  }
}

export class JsTypeError extends JsError {
  static override $call(message?: unknown, options?: unknown): JsError {
    return new JsTypeError(message, options);
  }
}

export class JsRangeError extends JsError {
  static override $call(message?: unknown, options?: unknown): JsError {
    return new JsRangeError(message, options);
  }
}

export class JsSyntaxError extends JsError {
  static override $call(message?: unknown, options?: unknown): JsError {
    return new JsSyntaxError(message, options);
  }
}

export class JsReferenceError extends JsError {
  static override $call(message?: unknown, options?: unknown): JsError {
    return new JsReferenceError(message, options);
  }
}

export class JsEvalError extends JsError {
  static override $call(message?: unknown, options?: unknown): JsError {
    return new JsEvalError(message, options);
  }
}

export class JsURIError extends JsError {
  static override $call(message?: unknown, options?: unknown): JsError {
    return new JsURIError(message, options);
  }
}

export class JsAggregateError extends JsError {
  static override $unlisted = [...JsError.$unlisted, "errors"];

  declare errors: unknown[];

  constructor(errors: unknown, message?: unknown, options?: unknown) {
    super(message, options);
    this.errors = [...(errors as Iterable<unknown>)];
  }

  static override $call(errors: unknown, message?: unknown, options?: unknown): JsError {
    return new JsAggregateError(errors, message, options);
  }
}

export const replacements: [{ name: string }, { prototype: JsError }][] = [
  [AggregateError, JsAggregateError],
  [Error, JsError],
  [TypeError, JsTypeError],
  [RangeError, JsRangeError],
  [SyntaxError, JsSyntaxError],
  [ReferenceError, JsReferenceError],
  [EvalError, JsEvalError],
  [URIError, JsURIError],
];

for (const [{ name }, replacement] of replacements) {
  Object.defineProperty(replacement, "name", { value: name });
  Object.defineProperties(replacement.prototype, {
    name: { value: name, writable: true, configurable: true },
    message: { value: "", writable: true, configurable: true },
  });
}

export function throwTypeError(message: string): never {
  throw new TypeError(message);
}

export function throwRangeError(message: string): never {
  throw new RangeError(message);
}

export function throwSyntaxError(message: string): never {
  throw new SyntaxError(message);
}

export function throwReferenceError(message: string): never {
  throw new ReferenceError(message);
}

function cannotAccess(verb: string, doing: string, isNull: boolean, key: string): never {
  const message = `Cannot ${verb} properties of ${isNull ? "null" : "undefined"}`;
  return throwTypeError(key === "" ? message : `${message} (${doing} '${key}')`);
}

export const throwCannotRead = (isNull: boolean, key: string): never => cannotAccess("read", "reading", isNull, key);
export const throwCannotSet = (isNull: boolean, key: string): never => cannotAccess("set", "setting", isNull, key);

/** Prebuilt, since there is no stack left on which to construct one. */
export const STACK_OVERFLOW = new JsRangeError("Maximum call stack size exceeded");

export function throwStackOverflow(): never {
  throw STACK_OVERFLOW;
}

const OUT_OF_MEMORY = new JsRangeError("Out of memory");

export function throwOutOfMemory(): never {
  throw OUT_OF_MEMORY;
}

for (const thrower of [throwTypeError, throwRangeError, throwReferenceError, throwStackOverflow]) neverInline(thrower);
for (const thrower of [throwSyntaxError, throwCannotRead, throwCannotSet]) neverInline(thrower);
