// What the collector reads from an object's header and from the type table.

import { load16, load32, load8, store16, typeTable } from "../intrinsics/memory.ts";
import { imul } from "../intrinsics/numbers.ts";
import { alwaysInline } from "../marks.ts";
import {
  ENTRY_ITEM_KIND_OFFSET,
  ENTRY_ITEM_SIZE_OFFSET,
  ENTRY_SIZE_OFFSET,
  FLAGS_OFFSET,
  ITEMS_PLAIN,
  LENGTH_OFFSET,
  TYPE_ENTRY_SIZE,
} from "./layout.ts";

/** Grey or black. Sweeping clears it. A frozen object gets it, for good, when it becomes a root. */
export const FLAG_MARKED = 4;
/** A weak cell waits for this object to be marked. */
export const FLAG_AWAITED = 8;
// The highest flag belongs to nursery.ts. The others are free.

export const flagsOf = alwaysInline((object: number): number => load16(object + FLAGS_OFFSET));
export const setFlags = alwaysInline((object: number, flags: number): void => store16(object + FLAGS_OFFSET, flags));
export const isMarked = alwaysInline((object: number): boolean => (flagsOf(object) & FLAG_MARKED) !== 0);
export const lengthOf = alwaysInline((object: number): number => load32(object + LENGTH_OFFSET));

export const entryOf = alwaysInline((object: number): number => (typeTable() + load16(object) * TYPE_ENTRY_SIZE) | 0);
export const fixedSizeOf = alwaysInline((entry: number): number => load32(entry + ENTRY_SIZE_OFFSET));
export const itemSizeOf = alwaysInline((entry: number): number => load8(entry + ENTRY_ITEM_SIZE_OFFSET));

export const hasPointerItems = alwaysInline(
  (entry: number): boolean => load8(entry + ENTRY_ITEM_KIND_OFFSET) !== ITEMS_PLAIN,
);

export const roundToWords = alwaysInline((size: number): number => ((size + 7) & -8) >>> 0);

/** Needs no branch: without items the item size is 0, whatever lies where the length would be. */
export const sizeOf = alwaysInline(
  (object: number, entry: number): number =>
    (((((fixedSizeOf(entry) | 0) + 7) | 0) + imul(itemSizeOf(entry), lengthOf(object))) & -8) >>> 0,
);

export const unmark = alwaysInline((object: number): void => setFlags(object, flagsOf(object) & ~FLAG_MARKED));
