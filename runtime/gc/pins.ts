// Objects whose address the host holds. Only young objects ever move, so an object is first made old. All that
// is left to do here is to keep it alive.

import { store32 } from "../intrinsics/memory.ts";
import { fatal } from "../lib/io/fatal.ts";
import { pop, push, wordAt, WorkList } from "./worklist.ts";

/** Roots of a major collection. An object is here once for each time that it is pinned. */
export const pins = new WorkList();

/** The object must not be young. */
export function addPin(object: number): void {
  push(pins, object);
}

export function removePin(object: number): void {
  // Loans mostly end in the reverse order of their start.
  let index = (pins.count - 1) | 0;
  while (index >= 0 && wordAt(pins, index) !== object) index = (index - 1) | 0;
  if (index < 0) fatal("an object was unpinned that is not pinned");
  store32(pins.words + (index << 2), pop(pins));
}
