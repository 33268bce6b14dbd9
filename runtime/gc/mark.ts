// Incremental marking. It runs only just after a minor collection, so there are no young objects and
// the barriers have nothing pending.

import { frozenRoots } from "./barrier.ts";
import { ITEMS_OFFSET } from "./layout.ts";
import { entryOf, fixedSizeOf, hasPointerItems, lengthOf, sizeOf } from "./objects.ts";
import { CARD_ITEMS, grey, SHADE, traceFields, traceItems, traceShadowStack } from "./trace.ts";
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
  return traceItems(vector, from, CARD_ITEMS, SHADE);
}

/** Traces about `budget` bytes. Gives what is left of that, which is positive only if marking is over. */
export function markSome(shadowTop: number, budget: number): number {
  let left = budget;
  // The shadow stack has no barrier, so the step that ends marking must itself have looked at it.
  let stackIsBlack = false;
  while (left > 0) {
    let work = 0;
    if (grey.count > 0) {
      const object = pop(grey);
      const entry = entryOf(object);
      marker.markedBytes = (marker.markedBytes + sizeOf(object, entry)) >>> 0;
      if (hasPointerItems(entry)) {
        work = ITEMS_OFFSET + markSlice(object, 0);
      } else {
        traceFields(object, entry, SHADE);
        work = fixedSizeOf(entry);
      }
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
      stackIsBlack = true;
    }
    left = (left - work) | 0;
  }
  return left;
}
