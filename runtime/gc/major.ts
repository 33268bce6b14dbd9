// The phases of a major collection. Everything here needs a minor collection just before it.

import { greater, lesser } from "./arithmetic.ts";
import { marker, markSome, startMarking } from "./mark.ts";
import { settings } from "./settings.ts";
import { MEMORY_LIMIT } from "./space.ts";
import { startSweeping, sweepSome } from "./sweep.ts";

export const IDLE = 0;
export const MARKING = 1;
export const SWEEPING = 2;

export const MAX_BUDGET = 1 << 30;

class Major {
  phase = IDLE;
  /** The size of the old objects, dead ones included until the end of their sweep. */
  oldBytes = 0;
  /** What that was when marking ended. */
  oldBytesAtSweep = 0;
}

export const major = new Major();

/** The next collection is due when the old objects have grown to 1.75 times what the last one marked. */
export function threshold(): number {
  const marked = marker.markedBytes;
  return greater(settings.minHeap, lesser(marked + (marked >>> 1) + (marked >>> 2), MEMORY_LIMIT));
}

export function startMajor(): void {
  startMarking();
  major.phase = MARKING;
}

/** Does about `budget` of work on the collection under way, if there is one. */
export function stepMajor(shadowTop: number, budget: number): void {
  let left = budget | 0;
  if (major.phase === MARKING) {
    left = markSome(shadowTop, left);
    if (left <= 0) return;
    major.oldBytesAtSweep = major.oldBytes;
    major.phase = SWEEPING;
    startSweeping(threshold());
  }
  if (major.phase === SWEEPING && sweepSome(left)) {
    major.oldBytes = (marker.markedBytes + major.oldBytes - major.oldBytesAtSweep) >>> 0;
    major.phase = IDLE;
  }
}

function finishMajor(shadowTop: number): void {
  while (major.phase !== IDLE) stepMajor(shadowTop, MAX_BUDGET);
}

/** Frees all garbage. A collection that was under way may have marked some, so a whole one follows it. */
export function collectFully(shadowTop: number): void {
  finishMajor(shadowTop);
  startMajor();
  finishMajor(shadowTop);
}
