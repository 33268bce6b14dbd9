// An async generator serves the calls of `next`, `throw` and `return` one at a time, in the order in which they came.

import { missing, unsupported } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { type JsPromise, newPromise, outcomeOf, waitFor } from "../async/promise.ts";
import { DONE, type Frame, NEXT, Resumable, RETURN, SUSPENDED, THROW } from "./resumable.ts";

const frozenFrame = (): never => unsupported("resuming an async generator that was made at build time");

interface Request {
  readonly promise: JsPromise<object>;
  /** Tells the generator what is asked. Gives false if that takes a while, and then resumes it itself. */
  readonly begin: () => boolean;
  next: Request | null;
}

export class JsAsyncGenerator extends Resumable {
  /** The first request is being served. */
  declare $first: Request | null;
  declare $last: Request | null;

  constructor(frame: Frame) {
    super(frame);
    this.$first = null;
    this.$last = null;
  }

  static $freeze(): Partial<JsAsyncGenerator> {
    return { $frame: frozenFrame, $state: SUSPENDED, $mode: NEXT, $first: null, $last: null };
  }

  get [Symbol.toStringTag](): string {
    return "AsyncGenerator";
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(value?: unknown): object {
    return this.$request(() => {
      this.$sent = value;
      return true;
    });
  }

  throw(error?: unknown): object {
    return this.$request(() => {
      this.$askToThrow(error);
      return true;
    });
  }

  return(value?: unknown): object {
    return this.$request(() => {
      const awaited = waitFor(value, () => {
        try {
          this.$askToReturn(outcomeOf(awaited));
        } catch (error) {
          this.$askToThrow(error);
        }
        this.$serve();
      });
      return false;
    });
  }

  $request(begin: () => boolean): object {
    const request: Request = { promise: newPromise<object>(), begin, next: null };
    const last = this.$last;
    this.$last = request;
    if (last !== null) {
      last.next = request;
    } else {
      this.$first = request;
      if (begin()) this.$serve();
    }
    return request.promise;
  }

  /** Takes the request that is being served off the queue. */
  $takePromise(): JsPromise<object> {
    const { promise, next } = this.$first!;
    this.$first = next;
    if (next === null) this.$last = null;
    return promise;
  }

  /** Whether there is another request, and it can be served now. */
  $beginNext(): boolean {
    const request = this.$first;
    return request !== null && request.begin();
  }

  $serve(): void {
    if (this.$state !== DONE) return void this.$run();
    do {
      const mode = this.$takeMode();
      if (mode === THROW) this.$takePromise().$reject(this.$thrown);
      else this.$answerLast(mode === RETURN ? this.$returned : undefined);
    } while (this.$beginNext());
  }

  $answerLast(value: unknown): void {
    this.$takePromise().$fulfill({ value: value === undefined ? missing() : value, done: true });
  }

  /** Gives whether the body must suspend. */
  $yield(value: unknown): boolean {
    this.$takePromise().$fulfill({ value, done: false });
    return !this.$beginNext();
  }

  $resolve(result: unknown): void {
    this.$end();
    this.$answerLast(result);
    if (this.$beginNext()) this.$serve();
  }

  $reject(error: unknown, place?: string): void {
    this.$end();
    this.$takePromise().$reject(error, place);
    if (this.$beginNext()) this.$serve();
  }
}

specialize.ctrLocation()(JsAsyncGenerator);
