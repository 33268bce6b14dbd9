// What happens at RTS_GC_MAX and at the end of memory: a full collection, then a RangeError, then a fatal stop.
//
// A minor collection cannot fail or wait, so it may pass the limit. At the end of memory it draws on a reserve.
// Either way the trouble is dealt with just after it, when the nursery is empty: a handler can then allocate.

import { programCatches } from "../intrinsics/memory.ts";
import { throwOutOfMemory } from "../lib/errors.ts";
import { fatal } from "../lib/io/fatal.ts";
import { stopUncaught } from "../lib/io/uncaught.ts";
import { neverInline } from "../marks.ts";
import { ARENA_SIZE } from "./arenas.ts";
import { blocks, tryAllocateBlock } from "./blocks.ts";
import { FULL, NO_REQUEST } from "./control.ts";
import { tryAllocateLargeZeroed } from "./large.ts";
import { FLAG_TRACK_WRITES } from "./layout.ts";
import { IDLE, major } from "./major.ts";
import { marker } from "./mark.ts";
import { roundToWords, setFlags } from "./objects.ts";
import { collect, collectFully, collectYoung, pacing } from "./pacing.ts";
import { settings } from "./settings.ts";
import { MEMORY_LIMIT } from "./space.ts";

class Limit {
  /** While the reserve is spent: the size of the old objects when that happened. Otherwise 0. */
  ceiling = 0;
  /** Whether the program has had the RangeError, and freed nothing since. */
  isWarned = false;
  /** What was live then. */
  liveAtWarning = 0;
}

export const limit = new Limit();

/** Needs a full collection just before it. */
const exhausted = neverInline((): never => {
  // If nothing can catch the error, no allocation has to be able to throw.
  if (!programCatches()) return stopUncaught("RangeError: Out of memory");
  noticeFreeing();
  if (limit.isWarned) fatal("out of memory again, and nothing was freed after the RangeError");
  limit.isWarned = true;
  limit.liveAtWarning = major.oldBytes;
  major.freedBytes = 0;
  return throwOutOfMemory();
});

/** The program has either less than before, or let go of most of it and built something else. */
function noticeFreeing(): void {
  if (!limit.isWarned || major.phase !== IDLE) return;
  const live = limit.liveAtWarning;
  if (marker.markedBytes < live || major.freedBytes > live >>> 1) limit.isWarned = false;
}

/**
 * The reserve lets two minor collections finish even if everything survives, with a page to spare for each class:
 * the one that leads to the error, and the one that finds out whether the program has freed anything.
 */
function holdReserve(): void {
  if (blocks.reserve !== 0) return;
  const size = settings.nurserySize + (settings.nurserySize >>> 2) + 2 * ARENA_SIZE;
  blocks.reserve = tryAllocateBlock(roundToWords(2 * size), false);
}

/** The same as `collect`, and makes sure that the heap has room for `wanted` more bytes. */
export function collectWithinLimit(shadowTop: number, wanted: number, request: number): void {
  if (limit.ceiling === 0) holdReserve();
  collect(shadowTop, wanted, request);
  noticeFreeing();
  // What a full collection frees may be too scattered for a new reserve. Then keep below what is known to fit.
  if (blocks.reserve === 0 && limit.ceiling === 0) limit.ceiling = major.oldBytes;
  const needed = major.oldBytes + wanted;
  const fits = needed <= settings.maxHeap && (limit.ceiling === 0 || needed < limit.ceiling);
  if (fits && request !== FULL) return;

  collectFully(shadowTop);
  noticeFreeing();
  holdReserve();
  if (blocks.reserve !== 0) limit.ceiling = 0;
  if (fits) return;
  const live = major.oldBytes + wanted;
  if (live > settings.maxHeap || (limit.ceiling !== 0 && live + settings.nurserySize > limit.ceiling)) exhausted();
}

/** A zeroed large object that is old from the start. A nursery's worth of these counts as a full nursery. */
export function allocateOld(size: number, shadowTop: number): number {
  if (pacing.directBytes + size >= settings.nurserySize || major.oldBytes + size > settings.maxHeap) {
    collectWithinLimit(shadowTop, size, NO_REQUEST);
  } else {
    pacing.directBytes = (pacing.directBytes + size) >>> 0;
  }
  let object = tryAllocateLargeZeroed(size);
  if (object === 0) {
    collectYoung(shadowTop);
    collectFully(shadowTop);
    object = tryAllocateLargeZeroed(size);
    if (object === 0) exhausted();
  }
  major.oldBytes = (major.oldBytes + size) >>> 0;
  setFlags(object, FLAG_TRACK_WRITES);
  return object;
}

/** An object that no address space could hold gets a size that fails in the ordinary way. */
export const boundedSize = (bytes: number): number => roundToWords(bytes > MEMORY_LIMIT ? MEMORY_LIMIT : bytes);
