import { copyMemory, load32, store32 } from "../intrinsics/memory.ts";
import { alwaysInline, neverInline } from "../marks.ts";
import { allocateBlock, freeBlock } from "./blocks.ts";

const FIRST_CAPACITY = 256;

/** A stack of 32-bit words in a block that doubles when it is full. */
export class WorkList {
  words = 0;
  count = 0;
  capacity = 0;
}

const grow = neverInline((list: WorkList): void => {
  const capacity = list.capacity === 0 ? FIRST_CAPACITY : list.capacity << 1;
  const words = allocateBlock((capacity << 2) >>> 0);
  if (list.words !== 0) {
    copyMemory(words, list.words, (list.count << 2) >>> 0);
    freeBlock(list.words);
  }
  list.words = words;
  list.capacity = capacity;
});

export const wordAt = alwaysInline((list: WorkList, index: number): number => load32(list.words + (index << 2)));

export const push = alwaysInline((list: WorkList, word: number): void => {
  const count = list.count;
  if (count === list.capacity) grow(list);
  store32(list.words + (count << 2), word);
  list.count = (count + 1) | 0;
});

export const pop = alwaysInline((list: WorkList): number => {
  const count = (list.count - 1) | 0;
  list.count = count;
  return wordAt(list, count);
});
