// The allocator under everything that does not move: arenas, large objects and work lists.
//
// Blocks lie end to end, and a freed one merges with its free neighbours, so space that held one kind
// of thing can hold any other. The last 8 bytes of memory are the header of an empty block in use, which
// ends the row. Zeroed memory is such a header already, so starting touches nothing.

import { discardMemory, fillMemory, heapStart, load32, store32 } from "../intrinsics/memory.ts";
import { greater, lesser } from "./arithmetic.ts";
import {
  addToBin,
  BLOCK_HEADER,
  blockSize,
  findInBins,
  isFree,
  MIN_BLOCK,
  removeFromBin,
  shapeBlock,
  SIZE_BEFORE_OFFSET,
} from "./bins.ts";
import { poison } from "./poison.ts";
import { outOfMemory, space, tryReach } from "./space.ts";

const FEW_TRIES = 8;
const ALL_TRIES = 0x7fffffff;
const HOST_PAGE = 4096;

class Blocks {
  /** From here up to the last header, memory has never been written, so it needs no zeroing. */
  untouched = 0;
  /** A block that is given up when memory runs out at a moment when nothing can be collected. Or 0. */
  reserve = 0;
}

export const blocks = new Blocks();

const blockBefore = (block: number): number => (block - load32(block + SIZE_BEFORE_OFFSET)) >>> 0;

/** How many bytes there are at an address that `tryAllocateBlock` gave. */
export const capacityOf = (address: number): number => (blockSize(address - BLOCK_HEADER) - BLOCK_HEADER) >>> 0;

/** Gives the address of that many bytes, a multiple of 8, or 0. */
export function tryAllocateBlock(bytes: number, zeroed: boolean): number {
  const size = (bytes + BLOCK_HEADER) >>> 0;
  let block = findInBins(size, FEW_TRIES);
  if (block === 0) block = growLastBlock(size);
  if (block === 0) block = findInBins(size, ALL_TRIES);
  if (block === 0) return 0;

  removeFromBin(block);
  const available = blockSize(block);
  const taken = available - size < MIN_BLOCK ? available : size;
  shapeBlock(block, taken);
  const end = (block + taken) >>> 0;
  if (taken < available) addToBin(end, (available - taken) >>> 0);

  const address = (block + BLOCK_HEADER) >>> 0;
  // Even untouched memory had this block's links written at its start.
  if (zeroed) fillMemory(address, 0, lesser(end, greater(blocks.untouched, (block + MIN_BLOCK) >>> 0)) - address);
  blocks.untouched = greater(blocks.untouched, (end + MIN_BLOCK) >>> 0);
  return address;
}

/** For the collector's own needs, which cannot wait for a collection. */
export function allocateBlock(bytes: number): number {
  for (;;) {
    const address = tryAllocateBlock(bytes, false);
    if (address !== 0) return address;
    if (blocks.reserve === 0) outOfMemory();
    freeBlock(blocks.reserve);
    blocks.reserve = 0;
  }
}

/** Grows memory until it ends in a free block of at least this size. Gives that block, or 0. */
function growLastBlock(size: number): number {
  const lastHeader = (space.end - BLOCK_HEADER) >>> 0;
  const before = blockBefore(lastHeader);
  const block = isFree(before) ? before : lastHeader;
  const needed = block + size + BLOCK_HEADER;
  // Growing is slow on some hosts, and untouched memory is free, so ask for more first.
  if (!tryReach(needed + ((space.end - heapStart()) >>> 3)) && !tryReach(needed)) return 0;
  if (block !== lastHeader) {
    removeFromBin(block);
    store32(lastHeader + SIZE_BEFORE_OFFSET, 0);
  }
  addToBin(block, (space.end - BLOCK_HEADER - block) >>> 0);
  return block;
}

export function freeBlock(address: number): void {
  poison(address, capacityOf(address));
  let start = (address - BLOCK_HEADER) >>> 0;
  let end = (start + blockSize(start)) >>> 0;
  if (isFree(end)) {
    removeFromBin(end);
    end = (end + blockSize(end)) >>> 0;
  }
  const before = blockBefore(start);
  if (isFree(before)) {
    removeFromBin(before);
    start = before;
  }
  addToBin(start, (end - start) >>> 0);
}

/** Frees a block and hands the whole pages inside it back to the host. */
export function discardBlock(address: number): void {
  const start = ((address + MIN_BLOCK + HOST_PAGE - 1) & -HOST_PAGE) >>> 0;
  const end = ((address + capacityOf(address)) & -HOST_PAGE) >>> 0;
  freeBlock(address);
  if (start < end) discardMemory(start, end - start);
}
