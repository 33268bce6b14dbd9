// What compiled code calls. docs/gc.md has the design. All operands are unsigned integers.
//
// The roots are the boxed words from shadowStackBase() up to `shadowTop`, and the frozen objects that
// have been written. Only the two allocating functions collect, and any young object moves when they do.
//
// Translated, nothing in this folder may allocate, throw, recurse or use a float. So state lives in the
// fields of objects built at load time, and `>>> 0` and `| 0` show the annotator that a number is bounded.

import { fillMemory, heapStart, nurseryFree, nurseryTop } from "../intrinsics/memory.ts";
import { assumeInt } from "../intrinsics/numbers.ts";
import { rememberIndex, rememberRange, rememberWhole } from "./barrier.ts";
import { FLAG_TRACK_WRITES, MAX_INLINE_SIZE } from "./layout.ts";
import { allocateYoung, startNursery } from "./nursery.ts";
import { flagsOf, roundToWords } from "./objects.ts";
import { allocateOld, collect } from "./pacing.ts";
import { readSettings, settings } from "./settings.ts";
import { MEMORY_LIMIT, outOfMemory, space } from "./space.ts";

/** Comes before any other call. */
export function startCollector(): void {
  space.end = heapStart();
  readSettings();
  startNursery();
}

/** Collects, then gives `size` bytes of nursery, not zeroed. The size is at most MAX_INLINE_SIZE. */
export function allocateSlow(size: number, shadowTop: number): number {
  collect(shadowTop, 0);
  return allocateYoung(size);
}

/** Gives a zeroed object with its flags set. The caller stores its type id and length before any other call. */
export function allocateItemsSlow(fixedSize: number, itemSize: number, length: number, shadowTop: number): number {
  const bytes = fixedSize + assumeInt(itemSize, 0, 0xffff) * assumeInt(length, 0, 0x7fffffff);
  if (bytes > MEMORY_LIMIT) outOfMemory();
  const size = roundToWords(bytes);
  // Dying young is far cheaper than being swept, so it is worth the risk of one copy.
  if (size > MAX_INLINE_SIZE && size > settings.nurserySize >>> 3) return allocateOld(size, shadowTop);
  if (nurseryFree() + size > nurseryTop()) collect(shadowTop, 0);
  const object = allocateYoung(size);
  fillMemory(object, 0, size);
  return object;
}

/** Comes before a store of a pointer into an object that has FLAG_TRACK_WRITES. */
export function rememberObject(object: number): void {
  rememberWhole(object);
}

/** The same for an item of a vector. */
export function rememberItem(vector: number, index: number): void {
  rememberIndex(vector, index);
}

/** Comes before every copy of pointer items into a vector, whatever its flags. */
export function beforeBulkCopy(target: number, at: number, count: number): void {
  if ((flagsOf(target) & FLAG_TRACK_WRITES) !== 0 && count !== 0) rememberRange(target, at, count);
}
