// When to collect, and how much.

import { lesser } from "./arithmetic.ts";
import { control, NO_REQUEST, STEP } from "./control.ts";
import { endMinor, endStep, startEvent } from "./events.ts";
import { IDLE, major, MARKING, MAX_BUDGET, stepMajor } from "./major.ts";
import { collectMinor } from "./minor.ts";
import { CHECK_EACH_MINOR, settings } from "./settings.ts";
import { verifyHeap } from "./verify.ts";

/** A step marks this many bytes for each that became old since the last, so marking always catches up. */
const MARKING_RATE = 3;

class Pacing {
  /** The bytes allocated as old since the last step. */
  directBytes = 0;
}

export const pacing = new Pacing();

/** Gives the bytes that survived. */
export function collectYoung(shadowTop: number): number {
  const start = startEvent();
  const promoted = collectMinor(shadowTop, major.phase === MARKING);
  major.oldBytes = (major.oldBytes + promoted) >>> 0;
  if (settings.debug === CHECK_EACH_MINOR) verifyHeap(shadowTop, false);
  endMinor(start, promoted);
  return promoted;
}

/** Starts a major collection if none is under way. Needs a minor collection just before it. */
export function collectStep(shadowTop: number, budget: number): void {
  const start = startEvent();
  const phase = major.phase;
  stepMajor(shadowTop, lesser(budget, MAX_BUDGET));
  endStep(start, phase);
}

/** A minor collection, and a step of a major one if that is due. `wanted` bytes are about to be allocated as old. */
export function collect(shadowTop: number, wanted: number, request: number): void {
  const growth = collectYoung(shadowTop) + pacing.directBytes + wanted;
  pacing.directBytes = 0;
  const isDue = major.phase !== IDLE || major.oldBytes + wanted >= major.threshold;
  const steps = request === NO_REQUEST ? isDue && !control.disabled : request === STEP;
  if (steps) collectStep(shadowTop, settings.incrementStep + MARKING_RATE * growth);
}

/** Frees all garbage. A collection that was under way may have marked some, so a whole one follows it. */
export function collectFully(shadowTop: number): void {
  for (let left = major.phase === IDLE ? 1 : 2; left > 0;) {
    collectStep(shadowTop, MAX_BUDGET);
    if (major.phase === IDLE) left = (left - 1) | 0;
  }
}
