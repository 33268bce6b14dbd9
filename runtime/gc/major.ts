// The phases of a major collection. Everything here needs a minor collection just before it.

import { quotient } from "../intrinsics/numbers.ts";
import { greater, lesser } from "./arithmetic.ts";
import { control } from "./control.ts";
import { marker, markSome, startMarking } from "./mark.ts";
import { FACTOR_ONE, settings } from "./settings.ts";
import { MEMORY_LIMIT } from "./space.ts";
import { startSweeping, sweepSome } from "./sweep.ts";
import { verifyHeap } from "./verify.ts";
import { clearSome } from "./weak.ts";

export const IDLE = 0;
export const MARKING = 1;
export const CLEARING = 2;
export const SWEEPING = 3;

export const MAX_BUDGET = 1 << 30;

class Major {
  phase = IDLE;
  /** The size of the old objects, dead ones included until the end of their sweep. */
  oldBytes = 0;
  /** What that was when the latest marking began. */
  oldBytesAtStart = 0;
  /** What the latest marking found dead. */
  deadBytes = 0;
  /** What collections have freed since limit.ts last reset this. */
  freedBytes = 0;
  /** The next collection is due when the old objects have grown to this. */
  threshold = 0;
}

export const major = new Major();

export function phaseName(phase: number): "idle" | "marking" | "clearing" | "sweeping" {
  return phase === IDLE ? "idle" : phase === MARKING ? "marking" : phase === CLEARING ? "clearing" : "sweeping";
}

const scaled = (bytes: number, factor: number): number => lesser(quotient(bytes * factor, FACTOR_ONE), MEMORY_LIMIT);

/** What became old during marking does not count as live: for all we know, as much died after it was marked. */
export function setThreshold(marked: number, growth: number): void {
  const live = (marked - lesser(growth, marked >>> 2)) >>> 0;
  const wanted = lesser(scaled(live, settings.majorCollect), scaled(major.threshold, settings.growth));
  // Starting halfway to the limit leaves room to finish in steps.
  const halfway = (marked >>> 1) + (settings.maxHeap >>> 1);
  major.threshold = lesser(greater(greater(wanted, marked), settings.minHeap), halfway);
}

function endMarking(shadowTop: number): void {
  if (settings.debug !== 0) verifyHeap(shadowTop, true);
  const marked = marker.markedBytes;
  major.deadBytes = (major.oldBytes - marked) >>> 0;
  setThreshold(marked, (major.oldBytes - major.oldBytesAtStart) >>> 0);
  startSweeping(major.threshold);
}

/** Does about `budget` of work on the collection under way, or on a new one. */
export function stepMajor(shadowTop: number, budget: number): void {
  let left = budget | 0;
  if (major.phase === IDLE) {
    startMarking();
    major.oldBytesAtStart = major.oldBytes;
    major.phase = MARKING;
  }
  if (major.phase === MARKING) {
    left = markSome(shadowTop, left);
    if (left <= 0) return;
    endMarking(shadowTop);
  }
  if (control.hasWeakCells) {
    major.phase = CLEARING;
    left = clearSome(left);
    if (left <= 0) return;
  }
  major.phase = SWEEPING;
  if (!sweepSome(left)) return;
  major.oldBytes = (major.oldBytes - major.deadBytes) >>> 0;
  major.freedBytes = lesser(major.freedBytes + major.deadBytes, MEMORY_LIMIT);
  major.phase = IDLE;
}
