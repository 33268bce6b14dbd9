// Timers and immediates, and the event loop that runs them.

import { floor, unsupported } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toNumber } from "../conversions.ts";
import { bound, enqueue, type Job, requireCallback, runJobs, useEventLoop } from "./jobs.ts";
import { type Alarm, nextDue, now, setAlarm, takeNext } from "./schedule.ts";

const MAX_DELAY = 2 ** 31 - 1;

/** How many timers and immediates keep the program running. */
let keepAlive = 0;
let hasTimers = false;
let immediates: Immediate[] | null = null;

abstract class Task {
  $isPending = false;
  $hasRef = true;

  constructor(readonly $job: (task: Task) => unknown) {}

  $set(isPending: boolean, hasRef: boolean): this {
    useEventLoop(runEventLoop);
    keepAlive += (isPending && hasRef ? 1 : 0) - (this.$isPending && this.$hasRef ? 1 : 0);
    this.$isPending = isPending;
    this.$hasRef = hasRef;
    return this;
  }

  ref(): this {
    return this.$set(this.$isPending, true);
  }

  unref(): this {
    return this.$set(this.$isPending, false);
  }

  hasRef(): boolean {
    return this.$hasRef;
  }
}

class Immediate extends Task {}

class Timeout extends Task {
  $alarm: Alarm | null = null;
  $isClosed = false;

  constructor(
    job: (task: Task) => unknown,
    readonly $delay: number,
    readonly $repeats: boolean,
  ) {
    super(job);
  }

  refresh(): this {
    return this.$start(this.$delay);
  }

  $start(delay: number): this {
    if (this.$isClosed) return this;
    this.$cancel();
    hasTimers = true;
    this.$alarm = setAlarm(() => this.$fire(), delay);
    return this.$set(true, this.$hasRef);
  }

  close(): this {
    this.$isClosed = true;
    this.$cancel();
    return this;
  }

  [Symbol.toPrimitive](): never {
    return unsupported("converting a timer to a number or a string");
  }

  $cancel(): void {
    if (this.$alarm !== null) this.$alarm.job = null;
    this.$alarm = null;
    this.$set(false, this.$hasRef);
  }

  $fire(): void {
    this.$cancel();
    const start = now();
    this.$job(this);
    // An interval counts from the start of its callback, but goes behind the timers that the callback has set.
    if (this.$repeats) this.$start(this.$delay - (now() - start));
  }
}

const startTimer = unspecialized((job: (task: Task) => unknown, delay: number, repeats: boolean): Timeout =>
  new Timeout(job, delay >= 1 && delay <= MAX_DELAY ? floor(delay) : 1, repeats).refresh(),
);

const startImmediate = unspecialized((job: (task: Task) => unknown): Immediate => {
  const immediate = new Immediate(job);
  (immediates ??= []).push(immediate);
  return immediate.$set(true, true);
});

[Timeout, Immediate].forEach((kind) => unspecialized(kind));

export const jsSetTimeout = (callback: unknown, delay?: unknown, ...args: unknown[]): object =>
  startTimer(bound(callback, args), toNumber(delay), false);

export const jsSetInterval = (callback: unknown, delay?: unknown, ...args: unknown[]): object =>
  startTimer(bound(callback, args), toNumber(delay), true);

export const jsSetImmediate = (callback: unknown, ...args: unknown[]): object => startImmediate(bound(callback, args));

export function jsQueueMicrotask(callback: Job): void {
  requireCallback(callback);
  enqueue(callback);
}

export function jsClearTimeout(timer: unknown): void {
  if (timer instanceof Timeout) timer.close();
}

export function jsClearImmediate(immediate: unknown): void {
  if (immediate instanceof Immediate) immediate.$set(false, false);
}

function runImmediates(): void {
  const batch = immediates;
  if (batch === null) return;
  immediates = null;
  for (const immediate of batch) {
    if (!immediate.$isPending) continue;
    immediate.$set(false, false).$job(immediate);
    runJobs();
  }
}

/** Runs the timers that are due now, and waits for those that are due by `time`. */
function runTimers(time: number): void {
  const limit = time < now() ? now() : time;
  while (nextDue() <= limit) {
    takeNext()();
    runJobs();
  }
}

/**
 * Runs until nothing is left to wait for. Node evaluates an ES module within its loop, just before the immediates.
 * It enters the loop after a CommonJS file, by when the shortest timers are usually due.
 */
function runEventLoop(isCommonJs: boolean): void {
  if (isCommonJs && hasTimers && keepAlive > 0) runTimers(now() + 1);
  while (keepAlive > 0) {
    runImmediates();
    if (hasTimers && keepAlive > 0) runTimers(immediates === null ? nextDue() : 0);
  }
}

// A library must not wait, so its host calls it back instead.

export const hasUsedTimers = (): boolean => hasTimers || immediates !== null;
export const keepsAlive = (): boolean => keepAlive > 0;
/** Infinity if nothing waits. */
export const timeToNextTask = (): number => (immediates !== null ? 0 : nextDue() - now());

export function runDueTasks(): void {
  if (hasTimers) runTimers(0);
  runImmediates();
}
