// Young objects, and their one move.
//
// What a moved object leaves behind is two words: a link to the next object to trace, with the highest flag set,
// and its new address. That list is the minor collection's work list, so the inner loop never has to make room in
// one. An object's children go to its front, in their own order. So a structure lands in the order in which a
// recursive walk meets it, and the processor's prefetcher can follow such a walk.

import {
  copyMemory,
  copyWord,
  load32,
  nurseryFree,
  setNurseryFree,
  setNurseryTop,
  store16,
  store32,
} from "../intrinsics/memory.ts";
import { alwaysInline, neverInline } from "../marks.ts";
import { allocateCell, MAX_CELL_SIZE } from "./arenas.ts";
import { allocateLarge } from "./large.ts";
import { FLAG_TRACK_WRITES, FLAGS_OFFSET } from "./layout.ts";
import { entryOf, sizeOf } from "./objects.ts";
import { poison } from "./poison.ts";
import { settings } from "./settings.ts";
import { nurseryStart, reach } from "./space.ts";

const MOVED = 1 << 31;
const NEW_ADDRESS_OFFSET = 4;

class Nursery {
  /** Half the old address of the first moved object whose pointers are still to be traced, or 0. */
  untraced = 0;
  /** The old address of the latest object to move since one was taken from that list, or 0. */
  sibling = 0;
  /** The bytes that the latest minor collection moved. */
  promotedBytes = 0;
}

export const nursery = new Nursery();

export function startNursery(): void {
  const top = nurseryStart() + settings.nurserySize;
  // The first block starts in the last word of memory.
  reach(top + 8);
  setNurseryFree(nurseryStart());
  setNurseryTop(top);
}

export function emptyNursery(): void {
  poison(nurseryStart(), nurseryFree() - nurseryStart());
  setNurseryFree(nurseryStart());
}

/** The caller has made sure that there is room. */
export function allocateYoung(size: number): number {
  const object = nurseryFree();
  setNurseryFree(object + size);
  return object;
}

export const isYoung = alwaysInline(
  (object: number): boolean => (object - nurseryStart()) >>> 0 < settings.nurserySize,
);

const copyLarge = neverInline((object: number, size: number): number => {
  const copy = allocateLarge(size);
  copyMemory(copy, object, size);
  return copy;
});

const addUntraced = alwaysInline((moved: number): void => {
  const { sibling } = nursery;
  if (sibling === 0) {
    store32(moved, MOVED | nursery.untraced);
    nursery.untraced = moved >>> 1;
  } else {
    store32(moved, load32(sibling));
    store32(sibling, MOVED | (moved >>> 1));
  }
  nursery.sibling = moved;
});

/** Moves a young object, unless that has been done, and gives its new address. The copy is white. */
export const promote = alwaysInline((object: number): number => {
  // Signed, so that all arithmetic is plainly on 32 bits. No young object is larger than 2 GiB.
  const young = object | 0;
  if ((load32(young) & MOVED) !== 0) return load32(young + NEW_ADDRESS_OFFSET);
  const size = sizeOf(object, entryOf(object)) | 0;
  let copy: number;
  if (size <= MAX_CELL_SIZE) {
    copy = allocateCell(size) | 0;
    copyWord(copy, young);
    for (let offset = 8; offset < size; offset = (offset + 8) | 0) copyWord(copy + offset, young + offset);
  } else {
    copy = copyLarge(object, size) | 0;
  }
  store16(copy + FLAGS_OFFSET, FLAG_TRACK_WRITES);
  store32(young + NEW_ADDRESS_OFFSET, copy);
  addUntraced(young);
  nursery.promotedBytes = (nursery.promotedBytes + size) | 0;
  return copy >>> 0;
});

/** The new address of a moved object that is still to be traced. There must be one. */
export const takeUntraced = alwaysInline((): number => {
  const moved = nursery.untraced << 1;
  nursery.untraced = load32(moved) & ~MOVED;
  nursery.sibling = 0;
  return load32(moved + NEW_ADDRESS_OFFSET);
});
