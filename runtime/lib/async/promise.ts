// Promises. Each `new Promise`, each call of `then` and each async function has a class of its own, and so a type
// of value of its own. A job that waits for a promise is told nothing: it asks the promise what happened.

import { hasOwn, isTuple, unsupported, unwritten } from "../../intrinsics/index.ts";
import { perCall, unspecialized } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import { throwFrom, throwPlace } from "../throw-place.ts";
import { enqueue, type Job, Rejection, watchRejection } from "./jobs.ts";

const PENDING = 0;
const FULFILLED = 1;
const REJECTED = 2;

type Executor = (resolve: (value?: unknown) => void, reject: (reason?: unknown) => void) => void;

/** How a promise stood when build time ended. */
export interface Settlement {
  readonly status: string;
  readonly result: unknown;
}

/** Makes a promise that only the library settles. */
export const noExecutor: Executor = () => {};

const enqueueAll = unspecialized((jobs: Job[]): void => {
  for (const job of jobs) enqueue(job);
});

const withJob = unspecialized((jobs: Job[] | null, job: Job): Job[] => {
  const list = jobs ?? [];
  list.push(job);
  return list;
});

/** It reads no property, and leaves a tuple a tuple. */
function mayBeThenable(value: unknown): value is { then: unknown } {
  if ((typeof value !== "object" || value === null) && typeof value !== "function") return false;
  return !isTuple(value) && "then" in value;
}

export class JsPromise<T> {
  declare $state: number;
  declare $value: T;
  declare $rejection: Rejection;
  /** What waits for it. There is rarely more than one job. */
  declare $job: Job | null;
  declare $moreJobs: Job[] | null;
  /** Set if it was pending when build time ended, so that what would settle it is lost. */
  declare $isStranded: boolean;

  constructor(executor: Executor) {
    this.$state = PENDING;
    this.$value = unwritten();
    this.$rejection = unwritten();
    this.$job = null;
    this.$moreJobs = null;
    this.$isStranded = false;
    if (executor === noExecutor) return;
    if (new.target !== JsPromise) unsupported("a subclass of Promise");
    if (typeof executor !== "function") throwTypeError("Promise resolver is not a function");
    this.$execute(executor, undefined);
  }

  static $freeze(_host: object, { status, result }: Settlement): Partial<JsPromise<unknown>> {
    const fields = { $job: null, $moreJobs: null, $isStranded: status === "pending" };
    if (status === "rejected") return { ...fields, $state: REJECTED, $rejection: new Rejection(result) };
    return status === "fulfilled" ? { ...fields, $state: FULFILLED, $value: result } : { ...fields, $state: PENDING };
  }

  get [Symbol.toStringTag](): string {
    return "Promise";
  }

  then(onFulfilled?: unknown, onRejected?: unknown): JsPromise<unknown> {
    const derived = new JsPromise(noExecutor);
    this.$subscribe(() => {
      try {
        if (this.$state !== REJECTED) {
          derived.$resolve(typeof onFulfilled === "function" ? onFulfilled(this.$value) : this.$value);
        } else if (typeof onRejected === "function") {
          derived.$resolve(onRejected(this.$reason()));
        } else {
          derived.$rejectLike(this);
        }
      } catch (error) {
        derived.$reject(error, throwPlace());
      }
    });
    return derived;
  }

  catch(onRejected?: unknown): JsPromise<unknown> {
    return this.then(undefined, onRejected);
  }

  finally(onSettled?: unknown): JsPromise<unknown> {
    if (typeof onSettled !== "function") return this.then();
    const handler = (): object => promiseOf(onSettled()).then(() => this.$outcome());
    return this.then(handler, handler);
  }

  /** Calls an executor, or the `then` of a thenable, with functions of which only the first call counts. */
  $execute(executor: Executor, receiver: unknown): void {
    let isResolved = false;
    const resolve = (value?: unknown): void => {
      if (isResolved) return;
      isResolved = true;
      this.$resolve(value);
    };
    const reject = (reason?: unknown): void => {
      if (isResolved) return;
      isResolved = true;
      this.$reject(reason);
    };
    try {
      executor.call(receiver, resolve, reject);
    } catch (error) {
      if (!isResolved) this.$reject(error, throwPlace());
      isResolved = true;
    }
  }

  $resolve(value: unknown): void {
    if (!mayBeThenable(value)) return this.$fulfill(value as T);
    if (value === this) return this.$reject(new TypeError("Chaining cycle detected for promise #<Promise>"));
    if (value instanceof JsPromise && !hasOwn(value, "then")) return this.$follow(value);
    try {
      const { then } = value;
      if (typeof then === "function") enqueue(() => this.$execute(then as Executor, value));
      else this.$fulfill(value as T);
    } catch (error) {
      this.$reject(error, throwPlace());
    }
  }

  $follow(other: JsPromise<T>): void {
    enqueue(() => other.$subscribe(() => this.$settleLike(other)));
  }

  $settleLike(other: JsPromise<T>): void {
    if (other.$state === REJECTED) this.$rejectLike(other);
    else this.$fulfill(other.$value);
  }

  $fulfill(value: T): void {
    this.$value = value;
    this.$state = FULFILLED;
    this.$wakeJobs();
  }

  $rejectLike(other: JsPromise<unknown>): void {
    this.$reject(other.$reason(), other.$place());
  }

  /** `place` is where the reason was thrown, if it was. */
  $reject(reason: unknown, place?: string): void {
    const rejection = new Rejection(reason, place);
    this.$rejection = rejection;
    this.$state = REJECTED;
    if (this.$job === null) watchRejection(rejection);
    this.$wakeJobs();
  }

  $wakeJobs(): void {
    const job = this.$job;
    if (job === null) return;
    this.$job = null;
    enqueue(job);
    const more = this.$moreJobs;
    if (more === null) return;
    this.$moreJobs = null;
    enqueueAll(more);
  }

  /** Runs the job as a microtask once the promise has settled. */
  $subscribe(job: Job): void {
    if (this.$isStranded) unsupported("waiting for a promise that was still pending when build time ended");
    const state = this.$state;
    if (state !== PENDING) {
      if (state === REJECTED) this.$rejection.isHandled = true;
      enqueue(job);
    } else if (this.$job === null) {
      this.$job = job;
    } else {
      this.$moreJobs = withJob(this.$moreJobs, job);
    }
  }

  $isPending(): boolean {
    return this.$state === PENDING;
  }

  $isRejected(): boolean {
    return this.$state === REJECTED;
  }

  $reason(): unknown {
    return this.$rejection.reason;
  }

  $place(): string | undefined {
    return this.$rejection.place;
  }

  /** The value of a settled promise. Throws the reason of one that was rejected. */
  $outcome(): T {
    if (this.$state === REJECTED) throwFrom(this.$reason(), this.$place());
    return this.$value;
  }
}

specialize.ctrLocation()(JsPromise);

export const newPromise = perCall(<T>(): JsPromise<T> => new JsPromise<T>(noExecutor));

/** `Promise.resolve` */
export const promiseOf = perCall((value?: unknown): JsPromise<unknown> => {
  if (value instanceof JsPromise) return value;
  const promise = new JsPromise(noExecutor);
  promise.$resolve(value);
  return promise;
});

/** The first half of `await`. Gives what to pass to the second. A plain value needs no promise. */
export const waitFor = perCall((value: unknown, job: Job): unknown => {
  if (value instanceof JsPromise) {
    value.$subscribe(job);
    return value;
  }
  if (mayBeThenable(value)) {
    const promise = promiseOf(value);
    promise.$subscribe(job);
    return promise;
  }
  enqueue(job);
  return value;
});

export const outcomeOf = perCall((awaited: unknown): unknown =>
  awaited instanceof JsPromise ? awaited.$outcome() : awaited,
);
