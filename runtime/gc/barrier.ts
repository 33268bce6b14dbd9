// The write barriers. They only record where a pointer may have been stored, whatever it is and wherever
// it came from. The next minor collection looks there, for young objects and for white ones alike, and no
// marking happens before it has. That is why a bulk copy cannot hide a white object in a black one.

import { load8, store8 } from "../intrinsics/memory.ts";
import { alwaysInline, neverInline } from "../marks.ts";
import { FLAG_FROZEN, FLAG_TRACK_WRITES } from "./layout.ts";
import { FLAG_MARKED, flagsOf, lengthOf, setFlags } from "./objects.ts";
import { CARD_BIT_SHIFT, cardBits } from "./space.ts";
import { CARD_ITEMS, CARD_SHIFT } from "./trace.ts";
import { push, WorkList } from "./worklist.ts";

/** Shorter vectors are remembered whole. */
const MIN_CARDED_LENGTH = 2 * CARD_ITEMS;
/** Longer vectors never are, since tracing one would make a long pause. */
const MAX_WHOLE_LENGTH = 1 << 16;

/** Objects written since the last minor collection. They lack FLAG_TRACK_WRITES until the next. */
export const remembered = new WorkList();
/** Pairs of a vector and the number of a card written since then. Such a vector keeps the flag. */
export const dirtyCards = new WorkList();
/** Every frozen object that was ever written. The others can point only at frozen objects. */
export const frozenRoots = new WorkList();

class Barrier {
  /** Calls of the item barrier since the last minor collection that have not paid for tracing a whole vector. */
  itemCalls = 0;
}

export const barrier = new Barrier();

function rootIfFrozen(object: number): void {
  const flags = flagsOf(object);
  if ((flags & (FLAG_FROZEN | FLAG_MARKED)) !== FLAG_FROZEN) return;
  setFlags(object, flags | FLAG_MARKED);
  push(frozenRoots, object);
}

export const rememberWhole = neverInline((object: number): void => {
  rootIfFrozen(object);
  setFlags(object, flagsOf(object) & ~FLAG_TRACK_WRITES);
  push(remembered, object);
});

/**
 * Card bits are found by address, so frozen vectors have them too. A card covers at least twice the
 * bytes that a bit stands for, which keeps the bits of neighbouring vectors apart.
 */
const bitOf = alwaysInline((vector: number, card: number): number => ((vector >>> CARD_BIT_SHIFT) + card) | 0);

export const isDirty = alwaysInline((vector: number, card: number): boolean => {
  const bit = bitOf(vector, card);
  return ((load8(cardBits() + (bit >>> 3)) >>> (bit & 7)) & 1) !== 0;
});

export function flipCard(vector: number, card: number): void {
  const bit = bitOf(vector, card);
  const address = cardBits() + (bit >>> 3);
  store8(address, load8(address) ^ (1 << (bit & 7)));
}

const rememberCard = neverInline((vector: number, card: number): void => {
  rootIfFrozen(vector);
  flipCard(vector, card);
  push(dirtyCards, vector);
  push(dirtyCards, card);
});

/**
 * A vector with cards calls this on every store. For a busy one, such as an interpreter's stack, it is
 * cheaper to trace it whole and have no more calls, so do that once the calls have cost as much.
 */
export const rememberIndex = alwaysInline((vector: number, index: number): void => {
  const length = lengthOf(vector);
  const calls = (barrier.itemCalls + 1) | 0;
  barrier.itemCalls = calls;
  if (length < MIN_CARDED_LENGTH) {
    rememberWhole(vector);
  } else if (calls > length && length <= MAX_WHOLE_LENGTH) {
    barrier.itemCalls = 0;
    rememberWhole(vector);
  } else if (!isDirty(vector, index >>> CARD_SHIFT)) {
    rememberCard(vector, index >>> CARD_SHIFT);
  }
});

/** The count is not 0. */
export const rememberRange = neverInline((vector: number, at: number, count: number): void => {
  if (lengthOf(vector) < MIN_CARDED_LENGTH) {
    rememberWhole(vector);
    return;
  }
  const last = (at + count - 1) >>> CARD_SHIFT;
  for (let card = at >>> CARD_SHIFT; card <= last; card = (card + 1) | 0) {
    if (!isDirty(vector, card)) rememberCard(vector, card);
  }
});
