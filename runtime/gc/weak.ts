// Weak cells, from which WeakRef, WeakMap, WeakSet and FinalizationRegistry are built. A cell is an ephemeron:
// it does not keep its key alive, and keeps its value alive only for as long as something else keeps the key.
//
// Minor collections treat both as ordinary fields. When the marker meets a cell with a white key, the cell waits,
// and the key is flagged. When it gets to a flagged key, it finds the cells through a hash table of addresses,
// which old objects never change. So a chain of ephemerons takes linear time, in bounded steps.
//
// Once marking is over, a key that still has the flag is dead. Its cells are cleared, in steps again and before
// the sweep frees anything. Meanwhile the program must not get hold of such a key: see `clearIfDead`.

import { heapStart, load32, load8, store32 } from "../intrinsics/memory.ts";
import { ENTRY_WEAK_KEY_OFFSET, ENTRY_WEAK_VALUE_OFFSET } from "./layout.ts";
import { entryOf, FLAG_AWAITED, flagsOf, isMarked, setFlags } from "./objects.ts";
import { WAITER_BUCKET_COUNT, waiterBuckets } from "./space.ts";
import { SHADE, traceFields, traceFieldsExcept } from "./trace.ts";
import { pop, push, wordAt, WorkList } from "./worklist.ts";

/** Triples of a cell, its key, and where the triple before it in the same bucket ends, or 0. */
export const waiters = new WorkList();

/** In bytes marked. */
const WAITER_WORK = 32;

export const keyOffsetOf = (entry: number): number => load8(entry + ENTRY_WEAK_KEY_OFFSET);
/** 0 if the value is never a pointer. */
export const valueOffsetOf = (entry: number): number => load8(entry + ENTRY_WEAK_VALUE_OFFSET);

/** Neighbouring keys share a bucket, so that little of the table is ever touched. */
const bucketOf = (key: number): number => waiterBuckets() + (((key >>> 8) & (WAITER_BUCKET_COUNT - 1)) << 2);

/** Takes the place of `traceFields` in marking. */
export function markCell(cell: number, entry: number): void {
  const key = load32(cell + keyOffsetOf(entry));
  if (key < heapStart() || isMarked(key)) return traceFields(cell, entry, SHADE);
  traceFieldsExcept(cell, entry, SHADE, keyOffsetOf(entry), valueOffsetOf(entry));
  setFlags(key, flagsOf(key) | FLAG_AWAITED);
  push(waiters, cell);
  push(waiters, key);
  push(waiters, load32(bucketOf(key)));
  if (valueOffsetOf(entry) !== 0) store32(bucketOf(key), waiters.count);
}

/** Shades the values of the cells that waited for this key, which is now marked. Gives the work done. */
export function wakeCells(key: number): number {
  setFlags(key, flagsOf(key) & ~FLAG_AWAITED);
  let work = 0;
  for (let end = load32(bucketOf(key)) | 0; end !== 0; end = wordAt(waiters, (end - 1) | 0) | 0) {
    work = (work + 4) | 0;
    if (wordAt(waiters, (end - 2) | 0) !== key) continue;
    const cell = wordAt(waiters, (end - 3) | 0);
    traceFields(cell, entryOf(cell), SHADE);
  }
  return work;
}

/** Only for the time between marking and sweeping. */
export function clearIfDead(cell: number): void {
  const entry = entryOf(cell);
  if ((flagsOf(load32(cell + keyOffsetOf(entry))) & FLAG_AWAITED) === 0) return;
  store32(cell + keyOffsetOf(entry), 0);
  // A boxed pointer becomes a boxed null, and a boxed number stays some number.
  if (valueOffsetOf(entry) !== 0) store32(cell + valueOffsetOf(entry), 0);
}

/** Gives what is left of the budget, which is positive only if all dead keys are cleared. */
export function clearSome(budget: number): number {
  let left = budget;
  for (; left > 0 && waiters.count > 0; left = (left - WAITER_WORK) | 0) {
    pop(waiters);
    store32(bucketOf(pop(waiters)), 0);
    clearIfDead(pop(waiters));
  }
  return left;
}
