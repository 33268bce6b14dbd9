// Incremental sweeping, by one large object or one arena at a time.

import { ARENA_SIZE, arenas, startSweepingArenas, sweepArena } from "./arenas.ts";
import { capacityOf, discardBlock, freeBlock } from "./blocks.ts";
import { addSwept, markAllUnswept, takeUnswept } from "./chain.ts";
import { largeObjects, sweepLarge } from "./large.ts";

// Work is counted in bytes marked, and sweeping is cheaper than marking.
const ARENA_WORK = ARENA_SIZE >>> 2;
const LARGE_OBJECT_WORK = 128;
const DISCARD_WORK_SHIFT = 3;

class Sweeper {
  /** How many more freed bytes to keep from the host, since taking a page back soon costs a fault. */
  bytesToKeep = 0;
}

export const sweeper = new Sweeper();

export function startSweeping(bytesToKeep: number): void {
  sweeper.bytesToKeep = bytesToKeep;
  markAllUnswept(largeObjects);
  startSweepingArenas();
}

/** Gives the work done. */
function release(block: number): number {
  const size = capacityOf(block);
  if (size > sweeper.bytesToKeep) {
    discardBlock(block);
    return size >>> DISCARD_WORK_SHIFT;
  }
  sweeper.bytesToKeep = (sweeper.bytesToKeep - size) >>> 0;
  freeBlock(block);
  return 0;
}

/** Does about `budget` of work, and says whether the sweep is over. */
export function sweepSome(budget: number): boolean {
  let left = budget;
  while (largeObjects.unswept !== 0 || arenas.unswept !== 0) {
    if (left <= 0) return false;
    const isLarge = largeObjects.unswept !== 0;
    const chain = isLarge ? largeObjects : arenas;
    const block = takeUnswept(chain);
    left = (left - (isLarge ? LARGE_OBJECT_WORK : ARENA_WORK)) | 0;
    if (isLarge ? sweepLarge(block) : sweepArena(block)) addSwept(chain, block);
    else left = (left - release(block)) | 0;
  }
  return true;
}
