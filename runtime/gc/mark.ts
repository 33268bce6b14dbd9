// Incremental marking. It runs only just after a minor collection, so there are no young objects and
// the barriers have nothing pending.

import { heapStart } from "../intrinsics/memory.ts";
import { frozenRoots } from "./barrier.ts";
import { control } from "./control.ts";
import { ITEMS_OFFSET } from "./layout.ts";
import { entryOf, fixedSizeOf, FLAG_AWAITED, flagsOf, hasPointerItems, lengthOf, sizeOf } from "./objects.ts";
import { pins } from "./pins.ts";
import { CARD_ITEMS, grey, SHADE, traceFields, traceItems, traceShadowStack, traceSlots } from "./trace.ts";
import { keyOffsetOf, markCell, wakeCells } from "./weak.ts";
import { pop, push, wordAt, WorkList } from "./worklist.ts";

/** Pairs of a vector and the index of the first item that is still grey. */
export const slices = new WorkList();

class Marker {
  /** The frozen roots from this one on are still grey. */
  nextFrozen = 0;
  markedBytes = 0;
}

export const marker = new Marker();

export function startMarking(): void {
  marker.nextFrozen = 0;
  marker.markedBytes = 0;
}

/** Gives the work done. */
function markSlice(vector: number, from: number): number {
  const next = (from + CARD_ITEMS) >>> 0;
  if (next < lengthOf(vector)) {
    push(slices, vector);
    push(slices, next);
  }
  return traceItems(vector, from, CARD_ITEMS, SHADE) | 0;
}

/** Traces about `budget` bytes. Gives what is left of that, which is positive only if marking is over. */
export function markSome(shadowTop: number, budget: number): number {
  let left = budget;
  let marked = 0;
  // The shadow stack and the pins have no barrier, so the step that ends marking must itself have looked at them.
  let stackIsBlack = false;
  while (left > 0) {
    let work = 0;
    if (grey.count > 0) {
      const object = pop(grey);
      const entry = entryOf(object);
      if (object >= heapStart()) marked = (marked + (sizeOf(object, entry) | 0)) | 0;
      if (hasPointerItems(entry)) {
        work = (ITEMS_OFFSET + markSlice(object, 0)) | 0;
      } else {
        if (control.hasWeakCells && keyOffsetOf(entry) !== 0) markCell(object, entry);
        else traceFields(object, entry, SHADE);
        work = fixedSizeOf(entry) | 0;
      }
      if (control.hasWeakCells && (flagsOf(object) & FLAG_AWAITED) !== 0) work = (work + wakeCells(object)) | 0;
    } else if (slices.count > 0) {
      const from = pop(slices);
      work = markSlice(pop(slices), from);
    } else if (marker.nextFrozen < frozenRoots.count) {
      push(grey, wordAt(frozenRoots, marker.nextFrozen));
      marker.nextFrozen = (marker.nextFrozen + 1) | 0;
    } else if (stackIsBlack) {
      break;
    } else {
      traceShadowStack(shadowTop, SHADE);
      traceSlots(pins.words, (pins.words + (pins.count << 2)) >>> 0, 4, SHADE);
      stackIsBlack = true;
    }
    left = (left - work) | 0;
  }
  marker.markedBytes = (marker.markedBytes + marked) >>> 0;
  return left;
}
