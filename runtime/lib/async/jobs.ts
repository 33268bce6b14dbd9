// The microtask queue, the queue of `process.nextTick`, and the rejections that nothing handles.
//
// A job is a closure: each has a class of its own, whereas containers that met in a queue would be merged. In a
// program that queues nothing, the variables here are constants and no code is left of the functions that drain.

import { applyFunction, assumeInt, newVector, Vector } from "../../intrinsics/index.ts";
import { vectorForget, vectorGet, vectorLength, vectorSet } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { throwTypeError } from "../errors.ts";
import { throwFrom } from "../throw-place.ts";

export type Job = () => unknown;

const FIRST_CAPACITY = 16;
const MAX_JOBS = 2 ** 30;

/** A ring, whose length is a power of two. */
let ring = new Vector<Job>([]);
let head = 0;
let count = 0;

const wrap = (index: number): number => assumeInt(index & (vectorLength(ring) - 1), 0, MAX_JOBS);

const grow = neverInline((): void => {
  const larger = newVector<Job>(count === 0 ? FIRST_CAPACITY : assumeInt(count * 2, 0, MAX_JOBS));
  for (let index = 0; index < count; index++) vectorSet(larger, index, vectorGet(ring, wrap(head + index)));
  ring = larger;
  head = 0;
});

export const enqueue = unspecialized((job: Job): void => {
  if (count === vectorLength(ring)) grow();
  vectorSet(ring, wrap(head + count), job);
  count = assumeInt(count + 1, 0, MAX_JOBS);
});

function runFirst(): void {
  const job = vectorGet(ring, head);
  vectorForget(ring, head);
  head = wrap(head + 1);
  count = assumeInt(count - 1, 0, MAX_JOBS);
  job();
}

function runMicrotasks(): void {
  while (count > 0) runFirst();
}

/** How many rounds of microtasks it takes Node 20's loader to notice that a module has thrown. */
const LAST_ROUNDS = 3;

export function runLastRounds(): void {
  for (let round = 0; count > 0 && round < LAST_ROUNDS; round++) {
    try {
      for (let left = count; left > 0; left--) runFirst();
    } catch {
      // The module's own exception is reported.
      return;
    }
  }
}

let ticks: Job[] | null = null;

const enqueueTick = unspecialized((job: Job): void => void (ticks ??= []).push(job));

export function requireCallback(callback: unknown): void {
  if (typeof callback !== "function") throwTypeError('The "callback" argument must be of type function');
}

export function bound(callback: unknown, args: unknown[]): (receiver?: unknown) => unknown {
  requireCallback(callback);
  return (receiver) => applyFunction(callback, receiver, args);
}

export const nextTick = (callback: unknown, ...args: unknown[]): void => enqueueTick(bound(callback, args));

/** Apart from its promise, so that promises of different types need not meet in a list. */
export class Rejection {
  isHandled = false;

  constructor(
    readonly reason: unknown,
    readonly place?: string,
  ) {}
}

unspecialized(Rejection);

let unhandled: Rejection[] | null = null;

export function watchRejection(rejection: Rejection): void {
  const list = (unhandled ??= []);
  // Most are handled at once, and a long run of microtasks should not keep them all.
  while (list.length > 0 && list[list.length - 1].isHandled) list.pop();
  list.push(rejection);
}

/** What Node does after each callback. Throws the reason of a rejection that is still unhandled after that. */
export function runJobs(): void {
  do {
    for (let batch = ticks; batch !== null; batch = ticks) {
      ticks = null;
      for (const job of batch) job();
    }
    runMicrotasks();
  } while (ticks !== null);
  const rejections = unhandled;
  if (rejections === null) return;
  unhandled = null;
  for (const { isHandled, reason, place } of rejections) if (!isHandled) throwFrom(reason, place);
}

export const hasJobs = (): boolean => count > 0 || ticks !== null || unhandled !== null;

let eventLoop: ((isCommonJs: boolean) => void) | null = null;

export function useEventLoop(loop: (isCommonJs: boolean) => void): void {
  eventLoop = loop;
}

/** Does all that the program has left for later. Node runs an ES module as a microtask, so there ticks come second. */
export function runToCompletion(isCommonJs: boolean): void {
  if (!isCommonJs) runMicrotasks();
  runJobs();
  if (eventLoop !== null) eventLoop(isCommonJs);
}
