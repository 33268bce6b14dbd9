// Times what the collector does, for the log and for hooks. Hooks run later, at a safe point, so the events of
// each kind are merged until then. Times are in microseconds.

import { clock_time_get } from "../intrinsics/host.ts";
import { load32 } from "../intrinsics/memory.ts";
import { assumeInt, quotient } from "../intrinsics/numbers.ts";
import { neverInline } from "../marks.ts";
import { arenas } from "./arenas.ts";
import { control } from "./control.ts";
import { largeObjects } from "./large.ts";
import { endLine, putNumber, putText } from "./log.ts";
import { IDLE, major, phaseName } from "./major.ts";
import { marker } from "./mark.ts";
import { pins } from "./pins.ts";
import { settings } from "./settings.ts";
import { scratchSpace } from "./space.ts";

const MONOTONIC = 1;
const MILLISECOND = 1000;

/** The events of one kind that no hook has seen yet. */
export class Tally {
  count = 0;
  total = 0;
  shortest = 0;
  longest = 0;
}

export const minors = new Tally();
export const steps = new Tally();
export const majors = new Tally();

/** What the latest event of each kind found. */
class Latest {
  memoryInUse = 0;
  pinnedObjects = 0;
  oldPhase = IDLE;
  newPhase = IDLE;
  arenasBefore = 0;
  arenasAfter = 0;
  largeBytesBefore = 0;
  largeBytesAfter = 0;
}

export const latest = new Latest();

class Events {
  /** Safe points test this. */
  arePending = false;
  minorCollections = 0;
  majorCollections = 0;
  /** When the first event started. The log counts from there. */
  origin = 0;
  /** What the steps of this major collection have taken so far. */
  majorTime = 0;
}

export const events = new Events();

const asCount = (count: number): number => assumeInt(count, 0, 2 ** 52);
const isTimed = (): boolean => settings.log || control.isWatched;

const now = neverInline((): number => {
  if (clock_time_get(MONOTONIC, 1, scratchSpace()) !== 0) return events.origin;
  // Nanoseconds may pass 2^53, so the halves are divided separately: 2^32 is 4294967 thousands and 296.
  const high = load32(scratchSpace() + 4) & 0x1fffffff;
  const time = asCount(high * 4294967 + quotient(high * 296 + load32(scratchSpace()), 1000));
  if (events.origin === 0) events.origin = time;
  return time;
});

/** Gives what `endMinor` or `endStep` needs. */
export const startEvent = (): number => (isTimed() ? now() : 0);

const since = (start: number): number => asCount(now() - start);

/** Also starts the event's line in the log. */
const record = neverInline((tally: Tally, name: string, duration: number): void => {
  if (control.isWatched) {
    if (tally.count === 0) tally.total = tally.shortest = tally.longest = duration;
    else tally.total = asCount(tally.total + duration);
    if (duration < tally.shortest) tally.shortest = duration;
    if (duration > tally.longest) tally.longest = duration;
    tally.count = asCount(tally.count + 1);
    events.arePending = true;
  }
  if (!settings.log) return;
  putNumber("[gc ", since(events.origin), MILLISECOND);
  putText("] ");
  putText(name);
  putNumber(" ms=", duration, MILLISECOND);
});

export function endMinor(start: number, survived: number): void {
  events.minorCollections = asCount(events.minorCollections + 1);
  if (!isTimed()) return;
  latest.memoryInUse = major.oldBytes;
  latest.pinnedObjects = pins.count;
  record(minors, "minor", since(start));
  if (!settings.log) return;
  putNumber(" survived=", survived, 1);
  putNumber(" old=", major.oldBytes, 1);
  endLine();
}

export function endStep(start: number, oldPhase: number): void {
  if (major.phase === IDLE) events.majorCollections = asCount(events.majorCollections + 1);
  if (!isTimed()) return;
  const duration = since(start);
  events.majorTime = asCount(events.majorTime + duration);
  latest.oldPhase = oldPhase;
  latest.newPhase = major.phase;
  record(steps, "step", duration);
  if (settings.log) {
    putText(" from=");
    putText(phaseName(oldPhase));
    putText(" to=");
    putText(phaseName(major.phase));
    endLine();
  }
  if (major.phase === IDLE) endMajor();
}

function endMajor(): void {
  latest.arenasBefore = arenas.countAtSweep;
  latest.arenasAfter = arenas.count;
  latest.largeBytesBefore = largeObjects.bytesAtSweep;
  latest.largeBytesAfter = largeObjects.bytes;
  record(majors, "major", events.majorTime);
  events.majorTime = 0;
  if (!settings.log) return;
  putNumber(" marked=", marker.markedBytes, 1);
  putNumber(" old=", major.oldBytes, 1);
  putNumber(" next=", major.threshold, 1);
  endLine();
}
