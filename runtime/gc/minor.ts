// The minor collection: moves every reachable young object out, and settles what the barriers recorded.

import { neverInline } from "../marks.ts";
import { barrier, dirtyCards, flipCard, remembered } from "./barrier.ts";
import { FLAG_TRACK_WRITES } from "./layout.ts";
import { emptyNursery, nursery, takeUntraced } from "./nursery.ts";
import { flagsOf, isMarked, setFlags } from "./objects.ts";
import { CARD_ITEMS, CARD_SHIFT, PROMOTE, SHADE, traceItems, traceObject, traceShadowStack } from "./trace.ts";
import { pop } from "./worklist.ts";

/**
 * A marked object that was written is grey again. It is traced here and now, rather than queued, so
 * that no amount of writing can keep marking from finishing.
 */
function jobFor(written: number, marking: boolean): number {
  return marking && isMarked(written) ? PROMOTE | SHADE : PROMOTE;
}

const tracePromoted = neverInline((): void => {
  while (nursery.untraced !== 0) traceObject(takeUntraced(), PROMOTE);
});

/** Gives the bytes that survived. */
export function collectMinor(shadowTop: number, marking: boolean): number {
  nursery.promotedBytes = 0;
  barrier.itemCalls = 0;
  traceShadowStack(shadowTop, PROMOTE);
  // Each round follows what the one before it moved, while that is still in the cache.
  for (;;) {
    tracePromoted();
    if (remembered.count > 0) {
      const object = pop(remembered);
      setFlags(object, flagsOf(object) | FLAG_TRACK_WRITES);
      traceObject(object, jobFor(object, marking));
    } else if (dirtyCards.count > 0) {
      const card = pop(dirtyCards);
      const vector = pop(dirtyCards);
      flipCard(vector, card);
      traceItems(vector, card << CARD_SHIFT, CARD_ITEMS, jobFor(vector, marking));
    } else {
      break;
    }
  }
  emptyNursery();
  return nursery.promotedBytes >>> 0;
}
