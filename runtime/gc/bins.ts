// The free blocks, in doubly linked lists by size: eight bins for each power of two, and a bit for each
// bin that says whether it holds anything.

import { load32, store32 } from "../intrinsics/memory.ts";
import { clz32 } from "../intrinsics/numbers.ts";
import { binBits, binHeads } from "./space.ts";

// A block starts with its size, header included, and the size of the block before it.
export const BLOCK_HEADER = 8;
export const SIZE_BEFORE_OFFSET = 4;
/** Added to the size. */
const FREE = 1;
// A free block goes on with its links.
const NEXT_OFFSET = 8;
const PREVIOUS_OFFSET = 12;
export const MIN_BLOCK = 16;

const BIN_COUNT = 256;
const TOP_BIT = 0x80000000;

export const blockSize = (block: number): number => (load32(block) & ~FREE) >>> 0;
export const isFree = (block: number): boolean => (load32(block) & FREE) !== 0;

function binOf(size: number): number {
  const power = 31 - clz32(size);
  return ((power << 3) | ((size >>> (power - 3)) & 7)) & (BIN_COUNT - 1);
}

const headOf = (bin: number): number => binHeads() + (bin << 2);
const bitsOf = (bin: number): number => binBits() + ((bin >>> 5) << 2);

/** Call it when the bin has become empty, or is about to stop being so. */
function flipBit(bin: number): void {
  store32(bitsOf(bin), load32(bitsOf(bin)) ^ (TOP_BIT >>> (bin & 31)));
}

/** Makes this range a block that is in use. */
export function shapeBlock(block: number, size: number): void {
  store32(block, size);
  store32(block + size + SIZE_BEFORE_OFFSET, size);
}

/** Makes this range a free block. */
export function addToBin(block: number, size: number): void {
  shapeBlock(block, size);
  store32(block, size | FREE);
  const bin = binOf(size);
  const next = load32(headOf(bin));
  store32(block + NEXT_OFFSET, next);
  store32(block + PREVIOUS_OFFSET, 0);
  store32(headOf(bin), block);
  if (next === 0) flipBit(bin);
  else store32(next + PREVIOUS_OFFSET, block);
}

export function removeFromBin(block: number): void {
  const next = load32(block + NEXT_OFFSET);
  const previous = load32(block + PREVIOUS_OFFSET);
  if (next !== 0) store32(next + PREVIOUS_OFFSET, previous);
  if (previous !== 0) {
    store32(previous + NEXT_OFFSET, next);
    return;
  }
  const bin = binOf(blockSize(block));
  store32(headOf(bin), next);
  if (next === 0) flipBit(bin);
}

/** A free block of at least this size, or 0. The size's own bin also holds smaller ones: it gets `tries` looks. */
export function findInBins(size: number, tries: number): number {
  const own = binOf(size);
  let block = load32(headOf(own));
  for (let left = tries; left > 0 && block !== 0; left = (left - 1) | 0) {
    if (blockSize(block) >= size) return block;
    block = load32(block + NEXT_OFFSET);
  }
  for (let bin = own + 1; bin < BIN_COUNT; bin = ((bin | 31) + 1) | 0) {
    const bits = load32(bitsOf(bin)) << (bin & 31);
    if (bits !== 0) return load32(headOf(bin + clz32(bits)));
  }
  return 0;
}
