// Old objects that are too big for a cell. Each has a block of its own.

import { allocateBlock, tryAllocateBlock } from "./blocks.ts";
import { addSwept, Chain, LINK_SIZE } from "./chain.ts";
import { isMarked, unmark } from "./objects.ts";

export const largeObjects = new Chain();

function adopt(block: number): number {
  addSwept(largeObjects, block);
  return (block + LINK_SIZE) >>> 0;
}

/** Room for a survivor of the nursery. Not zeroed. */
export function allocateLarge(size: number): number {
  return adopt(allocateBlock(size + LINK_SIZE));
}

/** Gives 0 if there is no room. */
export function tryAllocateLargeZeroed(size: number): number {
  const block = tryAllocateBlock(size + LINK_SIZE, true);
  return block === 0 ? 0 : adopt(block);
}

/** Says whether the object in this block lives. */
export function sweepLarge(block: number): boolean {
  const object = (block + LINK_SIZE) >>> 0;
  if (!isMarked(object)) return false;
  unmark(object);
  return true;
}
