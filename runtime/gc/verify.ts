// The heap check of RTS_GC_DEBUG. It runs just after a minor collection, and follows no pointers: it walks
// memory, so it sees a pointer that a barrier missed even if tracing never would.

import { heapStart, load16, load32, shadowStackBase, typeTable } from "../intrinsics/memory.ts";
import { fatal } from "../lib/io/fatal.ts";
import { neverInline } from "../marks.ts";
import { arenas, lastCellOf, lastPageOf, PAGE_SIZE } from "./arenas.ts";
import { LINK_SIZE } from "./chain.ts";
import { control } from "./control.ts";
import { largeObjects } from "./large.ts";
import {
  BOX_TAG,
  ENTRY_BOX_COUNT_OFFSET,
  ENTRY_FIELDS_OFFSET,
  ENTRY_REF_COUNT_OFFSET,
  FIXED_END,
  FLAG_TRACK_WRITES,
  ITEMS_OFFSET,
} from "./layout.ts";
import { isYoung } from "./nursery.ts";
import { entryOf, FLAG_AWAITED, flagsOf, hasPointerItems, isMarked, itemSizeOf, lengthOf, sizeOf } from "./objects.ts";
import { POISON } from "./poison.ts";
import { space } from "./space.ts";
import { keyOffsetOf, valueOffsetOf } from "./weak.ts";

const POISONED_TYPE = POISON * 0x101;
const BROKEN = "the heap is corrupt";

function isFreed(object: number): boolean {
  const typeId = load16(object);
  return typeId === 0 || typeId === POISONED_TYPE;
}

/** `isBlack` says that marking is over, and that whatever holds the slot survives. */
const checkSlot = neverInline((slot: number, isBoxed: boolean, isBlack: boolean): void => {
  const object = load32(slot);
  if ((isBoxed && load32(slot + 4) !== BOX_TAG) || object < heapStart()) return;
  if (isYoung(object)) fatal("a pointer into the nursery outlived a minor collection", BROKEN);
  if ((object & 7) !== 0 || object >= space.end || isFreed(object)) fatal("a pointer leads to no object", BROKEN);
  if (isBlack && !isMarked(object)) fatal("a live object was not marked", BROKEN);
});

const checkObject = neverInline((object: number, isBlack: boolean): void => {
  if ((flagsOf(object) & FLAG_TRACK_WRITES) === 0) fatal("an old object has lost its write barrier", BROKEN);
  const entry = entryOf(object);
  const width = itemSizeOf(entry);
  let slot = (object + ITEMS_OFFSET) >>> 0;
  for (let left = hasPointerItems(entry) ? lengthOf(object) | 0 : 0; left > 0; left = (left - 1) | 0) {
    checkSlot(slot, width === 8, isBlack);
    slot = (slot + width) >>> 0;
  }
  const refs = load16(entry + ENTRY_REF_COUNT_OFFSET);
  for (let index = (refs + load16(entry + ENTRY_BOX_COUNT_OFFSET) - 1) | 0; index >= 0; index = (index - 1) | 0) {
    const offset = load16(load32(entry + ENTRY_FIELDS_OFFSET) + (index << 1));
    const mayBeWhite = control.hasWeakCells && isAboutToBeCleared(object, entry, offset);
    checkSlot((object + offset) >>> 0, index >= refs, isBlack && !mayBeWhite);
  }
});

function isAboutToBeCleared(object: number, entry: number, offset: number): boolean {
  if (offset !== keyOffsetOf(entry) && offset !== valueOffsetOf(entry)) return false;
  return (flagsOf(load32(object + keyOffsetOf(entry))) & FLAG_AWAITED) !== 0;
}

/** A dead object in a block that is still to be swept may point to one that has been freed. */
const checkChain = neverInline((first: number, isArena: boolean, onlyMarked: boolean, isBlack: boolean): void => {
  for (let block = first; block !== 0; block = load32(block)) {
    if (!isArena) {
      const object = (block + LINK_SIZE) >>> 0;
      if (!onlyMarked || isMarked(object)) checkObject(object, isBlack);
      continue;
    }
    for (let page = lastPageOf(block); page > block; page = (page - PAGE_SIZE) >>> 0) {
      const size = load32(page);
      if (size === 0) continue;
      for (let cell = lastCellOf(page, size); cell > page; cell = (cell - size) >>> 0) {
        if (onlyMarked ? isMarked(cell) : !isFreed(cell)) checkObject(cell, isBlack);
      }
    }
  }
});

/** `markingIsOver` is for the moment before the sweep starts, when colours can be checked too. */
export const verifyHeap = neverInline((shadowTop: number, markingIsOver: boolean): void => {
  for (let slot = shadowStackBase() >>> 0; slot < shadowTop; slot = (slot + 8) >>> 0) {
    checkSlot(slot, true, markingIsOver);
  }
  // Frozen objects are all checked, and not only those that the collector knows to have been written.
  for (let object = FIXED_END; object < typeTable() && !isFreed(object);) {
    checkObject(object, markingIsOver);
    object = (object + sizeOf(object, entryOf(object))) >>> 0;
  }
  checkChain(arenas.swept, true, markingIsOver, markingIsOver);
  checkChain(largeObjects.swept, false, markingIsOver, markingIsOver);
  checkChain(arenas.unswept, true, true, false);
  checkChain(largeObjects.unswept, false, true, false);
});
