// Visits the pointers in objects, cards and the shadow stack, for both kinds of collection. The hot loops
// inline `traceFields` with a constant job, which leaves only their own half of it.

import { heapStart, load16, load32, shadowStackBase, store32 } from "../intrinsics/memory.ts";
import { imul } from "../intrinsics/numbers.ts";
import { alwaysInline, neverInline } from "../marks.ts";
import { lesser } from "./arithmetic.ts";
import {
  BOX_TAG,
  ENTRY_BOX_COUNT_OFFSET,
  ENTRY_FIELDS_OFFSET,
  ENTRY_REF_COUNT_OFFSET,
  ITEMS_OFFSET,
} from "./layout.ts";
import { isYoung, promote } from "./nursery.ts";
import { entryOf, FLAG_MARKED, flagsOf, hasPointerItems, itemSizeOf, lengthOf, setFlags } from "./objects.ts";
import { push, WorkList } from "./worklist.ts";

// A job is one or both of these.
/** Move young objects out of the nursery. */
export const PROMOTE = 1;
/** Turn white objects grey. Alone, it needs an empty nursery. */
export const SHADE = 2;

export const CARD_SHIFT = 7;
export const CARD_ITEMS = 1 << CARD_SHIFT;
const BOX_SIZE = 8;

/** Marked objects whose pointers are still to be shaded. */
export const grey = new WorkList();

const boxHoldsPointer = alwaysInline((slot: number): boolean => load32(slot + 4) === BOX_TAG);

const traceSlot = alwaysInline((slot: number, job: number): void => {
  let object = load32(slot);
  if ((job & PROMOTE) !== 0 && isYoung(object)) {
    object = promote(object);
    store32(slot, object);
  }
  if ((job & SHADE) !== 0 && object >= heapStart()) {
    const flags = flagsOf(object);
    if ((flags & FLAG_MARKED) === 0) {
      setFlags(object, flags | FLAG_MARKED);
      push(grey, object);
    }
  }
});

/** Leaves out the fields at two offsets, or none if the first is 0. */
export const traceFieldsExcept = alwaysInline(
  (object: number, entry: number, job: number, first: number, second: number): void => {
    const base = object | 0;
    let next = load32(entry + ENTRY_FIELDS_OFFSET) | 0;
    const boxes = (next + (load16(entry + ENTRY_REF_COUNT_OFFSET) << 1)) | 0;
    const end = (boxes + (load16(entry + ENTRY_BOX_COUNT_OFFSET) << 1)) | 0;
    for (; next !== end; next = (next + 2) | 0) {
      const offset = load16(next);
      if (first !== 0 && (offset === first || offset === second)) continue;
      const slot = (base + offset) | 0;
      if (next < boxes || boxHoldsPointer(slot)) traceSlot(slot, job);
    }
  },
);

export const traceFields = alwaysInline((object: number, entry: number, job: number): void =>
  traceFieldsExcept(object, entry, job, 0, 0),
);

/** The slots are boxed words if they are that wide, and otherwise plain pointers. */
export const traceSlots = neverInline((start: number, end: number, width: number, job: number): void => {
  for (let slot = start; slot < end; slot = (slot + width) >>> 0) {
    if (width !== BOX_SIZE || boxHoldsPointer(slot | 0)) traceSlot(slot | 0, job);
  }
});

/** Traces `count` items, or as many as there are. Gives their size in bytes. */
export function traceItems(vector: number, from: number, count: number, job: number): number {
  const width = itemSizeOf(entryOf(vector));
  const start = (vector + ITEMS_OFFSET + imul(from, width)) >>> 0;
  const bytes = imul(lesser(count, (lengthOf(vector) - from) >>> 0), width) >>> 0;
  traceSlots(start, (start + bytes) >>> 0, width, job);
  return bytes;
}

export const traceObject = alwaysInline((object: number, job: number): void => {
  const entry = entryOf(object);
  if (hasPointerItems(entry)) traceItems(object, 0, lengthOf(object), job);
  else traceFields(object, entry, job);
});

export function traceShadowStack(shadowTop: number, job: number): void {
  traceSlots(shadowStackBase(), shadowTop, BOX_SIZE, job);
}
