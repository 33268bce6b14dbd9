// Old small objects. An arena is a block of pages, and a page is free or cut into cells of one size.
//
// A sweep forgets all free cells and pages, and finds them again one arena at a time. So a new object
// always lands in a swept arena, and may be white while the sweep goes on.

import { fillMemory, load32, store32 } from "../intrinsics/memory.ts";
import { imul, quotient } from "../intrinsics/numbers.ts";
import { alwaysInline, neverInline } from "../marks.ts";
import { allocateBlock } from "./blocks.ts";
import { addSwept, Chain, LINK_SIZE, markAllUnswept } from "./chain.ts";
import { isMarked, unmark } from "./objects.ts";
import { isPoisoning, poison } from "./poison.ts";
import { cellLists } from "./space.ts";

/** Each multiple of 8 up to this is a size class. */
export const MAX_CELL_SIZE = 512;
export const PAGE_SIZE = 8192;
export const ARENA_SIZE = 32 * PAGE_SIZE;
/** A page starts with the size of its cells, which is 0 if it is free. */
const PAGE_HEADER = 8;
/** Where a free page or cell keeps the next one. The first word of a free cell reads as an unmarked header. */
const NEXT_FREE_OFFSET = 4;

class Pages {
  firstFree = 0;
}

export const pages = new Pages();
export const arenas = new Chain();

const cellListOf = alwaysInline((size: number): number => cellLists() + (size >>> 1));

export const allocateCell = alwaysInline((size: number): number => {
  const list = cellListOf(size);
  let cell = load32(list) | 0;
  if (cell === 0) cell = cutPage(size) | 0;
  store32(list, load32(cell + NEXT_FREE_OFFSET));
  return cell >>> 0;
});

/** Turns a free page into a list of free cells, and gives the first. */
const cutPage = neverInline((size: number): number => {
  if (pages.firstFree === 0) addArena();
  const page = pages.firstFree;
  pages.firstFree = load32(page + NEXT_FREE_OFFSET);
  store32(page, size);
  let free = 0;
  for (let cell = lastCellOf(page, size >>> 0); cell > page; cell = (cell - size) >>> 0) {
    store32(cell, 0);
    store32(cell + NEXT_FREE_OFFSET, free);
    free = cell;
  }
  return free;
});

// Pages and cells are freed from the last to the first, so that they are handed out in address order.
export const lastPageOf = (arena: number): number => (arena + LINK_SIZE + ARENA_SIZE - PAGE_SIZE) >>> 0;
export const lastCellOf = (page: number, size: number): number =>
  (page + PAGE_HEADER + imul(quotient(PAGE_SIZE - PAGE_HEADER, size) - 1, size)) >>> 0;

function addArena(): void {
  const arena = allocateBlock(LINK_SIZE + ARENA_SIZE);
  addSwept(arenas, arena);
  for (let page = lastPageOf(arena); page > arena; page = (page - PAGE_SIZE) >>> 0) freePage(page);
}

function freePage(page: number): void {
  poison(page, PAGE_SIZE);
  store32(page, 0);
  store32(page + NEXT_FREE_OFFSET, pages.firstFree);
  pages.firstFree = page;
}

function hasMarkedCell(page: number, size: number): boolean {
  for (let cell = lastCellOf(page, size); cell > page; cell = (cell - size) >>> 0) {
    if (isMarked(cell)) return true;
  }
  return false;
}

/** Leaves the flags and the link. */
const poisonCell = neverInline((cell: number, size: number): void => {
  poison(cell, 2);
  poison(cell + 8, size - 8);
});

function sweepCells(page: number, size: number): void {
  const poisons = isPoisoning();
  let free = load32(cellListOf(size));
  for (let cell = lastCellOf(page, size); cell > page; cell = (cell - size) >>> 0) {
    if (isMarked(cell)) {
      unmark(cell);
    } else {
      if (poisons) poisonCell(cell, size);
      store32(cell + NEXT_FREE_OFFSET, free);
      free = cell;
    }
  }
  store32(cellListOf(size), free);
}

export function startSweepingArenas(): void {
  markAllUnswept(arenas);
  fillMemory(cellLists(), 0, cellListOf(MAX_CELL_SIZE + 8) - cellLists());
  pages.firstFree = 0;
}

/** Says whether anything in the arena lives. If not, no list leads into it any more. */
export function sweepArena(arena: number): boolean {
  const otherPages = pages.firstFree;
  let alive = false;
  for (let page = lastPageOf(arena); page > arena; page = (page - PAGE_SIZE) >>> 0) {
    const size = load32(page);
    if (size !== 0 && hasMarkedCell(page, size)) {
      sweepCells(page, size);
      alive = true;
    } else {
      freePage(page);
    }
  }
  if (!alive) pages.firstFree = otherPages;
  return alive;
}
