// Blocks that the sweep visits: arenas on one chain, large objects on another.

import { load32, store32 } from "../intrinsics/memory.ts";

/** Each block starts with the address of the next, padded to keep what follows aligned. */
export const LINK_SIZE = 8;

export class Chain {
  /** The blocks that have been swept, or were made since the sweep began. */
  swept = 0;
  unswept = 0;
}

export function addSwept(chain: Chain, block: number): void {
  store32(block, chain.swept);
  chain.swept = block;
}

export function takeUnswept(chain: Chain): number {
  const block = chain.unswept;
  chain.unswept = load32(block);
  return block;
}

export function markAllUnswept(chain: Chain): void {
  chain.unswept = chain.swept;
  chain.swept = 0;
}
