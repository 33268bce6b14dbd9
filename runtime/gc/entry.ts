// What compiled code calls. docs/gc.md has the design. All operands are unsigned integers.
//
// The roots are the boxed words from shadowStackBase() up to `shadowTop`, and the frozen objects that
// have been written. Only the two allocating functions collect, and any young object moves when they do.
//
// Translated, nothing in this folder may allocate, recurse or use a float, and only limit.ts throws. So state lives
// in the fields of objects built at load time, and `>>> 0` and `| 0` show the annotator that a number is bounded.

import { fillMemory, heapStart, nurseryFree, nurseryTop } from "../intrinsics/memory.ts";
import { assumeInt } from "../intrinsics/numbers.ts";
import { rememberIndex, rememberRange, rememberWhole } from "./barrier.ts";
import { control, LOOK, NO_REQUEST } from "./control.ts";
import { FLAG_TRACK_WRITES, MAX_INLINE_SIZE } from "./layout.ts";
import { allocateOld, boundedSize, collectWithinLimit } from "./limit.ts";
import { CLEARING, major, setThreshold } from "./major.ts";
import { allocateYoung, startNursery } from "./nursery.ts";
import { flagsOf } from "./objects.ts";
import { readSettings, settings } from "./settings.ts";
import { space } from "./space.ts";
import { clearIfDead } from "./weak.ts";

/** Comes before any other call. */
export function startCollector(): void {
  space.end = heapStart();
  readSettings();
  setThreshold(0, 0);
  startNursery();
}

/**
 * Collects, then gives `size` bytes of nursery, not zeroed. The size is at most MAX_INLINE_SIZE.
 * `runCollector` comes here too, for 0 bytes.
 */
export function allocateSlow(size: number, shadowTop: number): number {
  const { request } = control;
  if (request !== NO_REQUEST) control.request = NO_REQUEST;
  if (request !== LOOK) collectWithinLimit(shadowTop, 0, request);
  return allocateYoung(size);
}

/** Gives a zeroed object with its flags set. The caller stores its type id and length before any other call. */
export function allocateItemsSlow(fixedSize: number, itemSize: number, length: number, shadowTop: number): number {
  const bytes = fixedSize + assumeInt(itemSize, 0, 0xffff) * assumeInt(length, 0, 0x7fffffff);
  const size = boundedSize(bytes);
  // Dying young is far cheaper than being swept, so it is worth the risk of one copy.
  if (size > MAX_INLINE_SIZE && size > settings.nurserySize >>> 3) return allocateOld(size, shadowTop);
  if (nurseryFree() + size > nurseryTop()) collectWithinLimit(shadowTop, 0, NO_REQUEST);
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

/** Comes before every read of a weak cell's key, unless the key is only compared with a live object. */
export function beforeWeakRead(cell: number): void {
  if (major.phase === CLEARING) clearIfDead(cell);
}
