// The collector's part of memory. Its tables start out zeroed and are touched only where they are used.
//
//   heapStart()      free cell lists, free block bins, scratch space, card bits, waiting weak cells
//   nurseryStart()   the nursery
//   after that       blocks, up to the end of memory

import { growMemory, heapStart } from "../intrinsics/memory.ts";
import { fatal } from "../lib/io/fatal.ts";
import { alwaysInline } from "../marks.ts";

/** The last 64 KiB stay unused, so that the end of anything fits in 32 bits. */
export const MEMORY_LIMIT = 0xffff0000;

/** There is a card bit for every 256 bytes of the address space. */
export const CARD_BIT_SHIFT = 8;
export const WAITER_BUCKET_COUNT = 1 << 19;
const BUCKETS_OFFSET = 4096 + (1 << (32 - CARD_BIT_SHIFT - 3));
const NURSERY_OFFSET = BUCKETS_OFFSET + 4 * WAITER_BUCKET_COUNT;

export const cellLists = alwaysInline((): number => heapStart());
export const binHeads = alwaysInline((): number => heapStart() + 1024);
export const binBits = alwaysInline((): number => heapStart() + 2048);
export const scratchSpace = alwaysInline((): number => heapStart() + 3072);
export const cardBits = alwaysInline((): number => heapStart() + 4096);
export const waiterBuckets = alwaysInline((): number => heapStart() + BUCKETS_OFFSET);
export const nurseryStart = alwaysInline((): number => heapStart() + NURSERY_OFFSET);

class Space {
  /** Where memory ends. Nobody else grows it. */
  end = 0;
}

export const space = new Space();

/** Grows memory to include everything below `end`, if it can. */
export function tryReach(end: number): boolean {
  if (end <= space.end) return true;
  if (end > MEMORY_LIMIT) return false;
  const pages = (end - space.end + 0xffff) >>> 16;
  if (growMemory(pages) === -1) return false;
  space.end = (space.end + (pages << 16)) >>> 0;
  return true;
}

export function reach(end: number): void {
  if (!tryReach(end)) outOfMemory();
}

export function outOfMemory(): never {
  return fatal("out of memory");
}
