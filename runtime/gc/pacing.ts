// When to collect and how much, and what to do when memory runs out.

import { ARENA_SIZE } from "./arenas.ts";
import { lesser } from "./arithmetic.ts";
import { blocks, tryAllocateBlock } from "./blocks.ts";
import { tryAllocateLargeZeroed } from "./large.ts";
import { FLAG_TRACK_WRITES } from "./layout.ts";
import { collectFully, IDLE, major, MARKING, MAX_BUDGET, startMajor, stepMajor, threshold } from "./major.ts";
import { collectMinor } from "./minor.ts";
import { roundToWords, setFlags } from "./objects.ts";
import { settings } from "./settings.ts";
import { outOfMemory } from "./space.ts";

/** A step marks this many bytes for each that became old since the last, so marking always catches up. */
const MARKING_RATE = 2;

class Pacing {
  /** The bytes allocated as old since the last step. */
  directBytes = 0;
  /** While the reserve is spent: the size of the old objects when that happened. Otherwise 0. */
  ceiling = 0;
}

export const pacing = new Pacing();

/** Gives the bytes that survived. */
export function collectYoung(shadowTop: number): number {
  const promoted = collectMinor(shadowTop, major.phase === MARKING);
  major.oldBytes = (major.oldBytes + promoted) >>> 0;
  return promoted;
}

/** A minor collection and a step of a major one. `wanted` bytes are about to be allocated as old. */
export function collect(shadowTop: number, wanted: number): void {
  if (pacing.ceiling === 0) holdReserve();
  const growth = collectYoung(shadowTop) + pacing.directBytes + wanted;
  pacing.directBytes = 0;
  if (major.phase === IDLE && major.oldBytes + wanted >= threshold()) startMajor();
  stepMajor(shadowTop, lesser(settings.incrementStep + MARKING_RATE * growth, MAX_BUDGET));
  if (blocks.reserve === 0) copeWithoutReserve(shadowTop);
}

/** The reserve lets a minor collection finish even if everything survives, with a page to spare for each class. */
function holdReserve(): void {
  if (blocks.reserve !== 0) return;
  const size = roundToWords(settings.nurserySize + (settings.nurserySize >>> 2) + 4 * ARENA_SIZE);
  blocks.reserve = tryAllocateBlock(size, false);
}

/** What a full collection frees may be too scattered for a new reserve. Then keep below what is known to fit. */
function copeWithoutReserve(shadowTop: number): void {
  if (pacing.ceiling === 0) pacing.ceiling = major.oldBytes;
  if (major.oldBytes < pacing.ceiling) return;
  collectFully(shadowTop);
  holdReserve();
  if (blocks.reserve !== 0) pacing.ceiling = 0;
  else if (major.oldBytes + settings.nurserySize > pacing.ceiling) outOfMemory();
}

/** A zeroed large object that is old from the start. A nursery's worth of these counts as a full nursery. */
export function allocateOld(size: number, shadowTop: number): number {
  if (pacing.directBytes + size >= settings.nurserySize) collect(shadowTop, size);
  else pacing.directBytes = (pacing.directBytes + size) >>> 0;
  let object = tryAllocateLargeZeroed(size);
  if (object === 0) {
    collectYoung(shadowTop);
    collectFully(shadowTop);
    object = tryAllocateLargeZeroed(size);
    if (object === 0) outOfMemory();
  }
  major.oldBytes = (major.oldBytes + size) >>> 0;
  setFlags(object, FLAG_TRACK_WRITES);
  return object;
}
