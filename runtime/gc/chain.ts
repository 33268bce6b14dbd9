// Blocks that the sweep visits: arenas on one chain, large objects on another.

import { load32, store32 } from "../intrinsics/memory.ts";
import { capacityOf } from "./blocks.ts";

/** Each block starts with the address of the next, padded to keep what follows aligned. */
export const LINK_SIZE = 8;

export class Chain {
  /** The blocks that have been swept, or were made since the sweep began. */
  swept = 0;
  unswept = 0;
  /** How many blocks there are and their size, now and when the latest sweep began. */
  count = 0;
  bytes = 0;
  countAtSweep = 0;
  bytesAtSweep = 0;
}

export function addSwept(chain: Chain, block: number): void {
  store32(block, chain.swept);
  chain.swept = block;
  chain.count = (chain.count + 1) | 0;
  chain.bytes = (chain.bytes + capacityOf(block)) >>> 0;
}

export function takeUnswept(chain: Chain): number {
  const block = chain.unswept;
  chain.unswept = load32(block);
  chain.count = (chain.count - 1) | 0;
  chain.bytes = (chain.bytes - capacityOf(block)) >>> 0;
  return block;
}

export function markAllUnswept(chain: Chain): void {
  chain.unswept = chain.swept;
  chain.swept = 0;
  chain.countAtSweep = chain.count;
  chain.bytesAtSweep = chain.bytes;
}
