// The timers that are waiting, in the order in which they are due.
//
// That order follows a clock of our own, which counts the time that the program computes and the delays that it
// asks for, but not how much too long the host let it sleep. So a busy machine does not change a program's output.
// A timer still never fires before its delay has really passed.

import { floor } from "../../intrinsics/index.ts";
import { sleepUntil } from "../io/sleep.ts";
import type { Job } from "./jobs.ts";

export class Alarm {
  constructor(
    /** Null once it is cancelled. */
    public job: Job | null,
    /** On our clock. */
    readonly due: number,
    readonly serial: number,
    /** On the host's. */
    readonly deadline: number,
  ) {}

  isBefore(other: Alarm): boolean {
    return this.due < other.due || (this.due === other.due && this.serial < other.serial);
  }
}

/** A binary heap. */
const alarms: Alarm[] = [];
let serial = 0;
/** The two clocks when the program last woke. */
let wokeAt = 0;
let wokeAtOnHost = NaN;

function ourTime(hostTime: number): number {
  if (wokeAtOnHost !== wokeAtOnHost) wokeAtOnHost = hostTime;
  return wokeAt + floor(hostTime - wokeAtOnHost);
}

export function setAlarm(job: Job, delay: number): Alarm {
  const hostTime = performance.now();
  const alarm = new Alarm(job, ourTime(hostTime) + delay, serial++, hostTime + delay);
  let index = alarms.length;
  alarms.push(alarm);
  for (let parent = (index - 1) >> 1; index > 0 && alarm.isBefore(alarms[parent]); parent = (index - 1) >> 1) {
    alarms[index] = alarms[parent];
    index = parent;
  }
  alarms[index] = alarm;
  return alarm;
}

function removeFirst(): void {
  const last = alarms.pop()!;
  const { length } = alarms;
  if (length === 0) return;
  let index = 0;
  for (let child = 1; child < length; child = index + index + 1) {
    if (child + 1 < length && alarms[child + 1].isBefore(alarms[child])) child++;
    if (last.isBefore(alarms[child])) break;
    alarms[index] = alarms[child];
    index = child;
  }
  alarms[index] = last;
}

/** When the first alarm is due, on our clock. */
export function nextDue(): number {
  while (alarms.length > 0 && alarms[0].job === null) removeFirst();
  return alarms.length > 0 ? alarms[0].due : Infinity;
}

export const now = (): number => ourTime(performance.now());

/** Waits for the alarm that `nextDue` found, and gives its job. */
export function takeNext(): Job {
  const { job, due, deadline } = alarms[0];
  removeFirst();
  const hostTime = performance.now();
  const time = ourTime(hostTime);
  if (hostTime < deadline) sleepUntil(deadline);
  if (hostTime < deadline || time < due) {
    wokeAt = time < due ? due : time;
    wokeAtOnHost = performance.now();
  }
  return job!;
}
