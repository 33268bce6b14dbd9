// Compares simulated memory with the model, and checks the invariants that docs/gc.md lists.

import type { World } from "./world.ts";
import { ARENA_SIZE, arenas } from "../../../runtime/gc/arenas.ts";
import { dirtyCards, frozenRoots, isDirty, remembered } from "../../../runtime/gc/barrier.ts";
import { BLOCK_HEADER, blockSize, findInBins, isFree, SIZE_BEFORE_OFFSET } from "../../../runtime/gc/bins.ts";
import { LINK_SIZE } from "../../../runtime/gc/chain.ts";
import { largeObjects } from "../../../runtime/gc/large.ts";
import { BOX_TAG, FLAG_FROZEN, FLAG_TRACK_WRITES } from "../../../runtime/gc/layout.ts";
import { IDLE, major, MARKING } from "../../../runtime/gc/major.ts";
import { marker, slices } from "../../../runtime/gc/mark.ts";
import { isYoung } from "../../../runtime/gc/nursery.ts";
import { flagsOf, isMarked, lengthOf } from "../../../runtime/gc/objects.ts";
import { space } from "../../../runtime/gc/space.ts";
import { CARD_SHIFT, grey } from "../../../runtime/gc/trace.ts";
import { wordAt, type WorkList } from "../../../runtime/gc/worklist.ts";
import { heapStart, load16, load32 } from "../../../runtime/intrinsics/memory.ts";
import { Thing, type Value } from "./model.ts";

function ensure(condition: boolean, rule: string) {
  if (!condition) throw new Error(`broken: ${rule}`);
}

/** Gives what is reachable, with fresh addresses. */
export function checkHeap(world: World): Thing[] {
  const things = compareWithModel(world);
  checkFlags(things);
  checkPointers(things);
  checkBlocks();
  return things;
}

function compareWithModel(world: World) {
  const reached = new Set(world.frozen);
  const compare = (slot: number, boxed: boolean, value: Value) => {
    const word = load32(slot);
    if (boxed && value !== null) ensure((load32(slot + 4) === BOX_TAG) === value instanceof Thing, "tags are kept");
    if (value instanceof Thing && !reached.has(value)) {
      value.address = word;
      reached.add(value);
    }
    ensure(word === (value instanceof Thing ? value.address : (value ?? 0)), "slots hold what was stored");
  };
  world.roots.forEach((value, index) => compare(world.rootSlot(index), true, value));
  for (const thing of reached) {
    const { address, type, stamp } = thing;
    ensure(load16(address) === type.id, "live objects keep their type");
    ensure(!type.itemSize || lengthOf(address) === thing.length, "live objects keep their length");
    ensure(stamp === undefined || load32(address + thing.size - 4) === stamp, "live objects keep their data");
    thing.slots.forEach((value, index) => compare(address + thing.offsetOf(index), thing.isBoxed(index), value));
  }
  const things = [...reached];
  things
    .toSorted((a, b) => a.address - b.address)
    .reduce((end, thing) => {
      ensure(end <= thing.address, "objects do not overlap");
      return thing.address + thing.size;
    }, 0);
  return things;
}

const wordsOf = (list: WorkList) => Array.from({ length: list.count }, (_, index) => wordAt(list, index));
const pairsOf = (list: WorkList) =>
  wordsOf(list).flatMap((word, index, words) => (index % 2 ? [] : [[word, words[index + 1]] as const]));

export function blocksFrom(first: number) {
  const found = [];
  for (let block = first; block !== 0; block = load32(block)) found.push(block);
  return found;
}

function checkFlags(things: Thing[]) {
  const written = new Set(wordsOf(remembered));
  const unsweptLarge = new Set(blocksFrom(largeObjects.unswept));
  const unsweptArenas = blocksFrom(arenas.unswept);
  for (const { address } of things) {
    const flags = flagsOf(address);
    if (isYoung(address)) {
      ensure(flags === 0, "young objects have no flags");
      continue;
    }
    ensure(!(flags & FLAG_TRACK_WRITES) === written.has(address), "an old object is either tracked or remembered");
    if (flags & FLAG_FROZEN || major.phase === MARKING) continue;
    const unswept =
      unsweptLarge.has(address - LINK_SIZE) ||
      unsweptArenas.some((arena) => arena < address && address < arena + LINK_SIZE + ARENA_SIZE);
    ensure(isMarked(address) === unswept, "after marking, live objects are marked until they are swept");
    ensure(major.phase !== IDLE || !unswept, "a sweep leaves nothing out");
  }
}

function checkPointers(things: Thing[]) {
  const written = new Set(wordsOf(remembered));
  const cards = new Set(pairsOf(dirtyCards).map(String));
  const rooted = wordsOf(frozenRoots);
  const greyFrom = new Map(pairsOf(slices));
  for (const object of [...wordsOf(grey), ...rooted.slice(marker.nextFrozen)]) greyFrom.set(object, 0);

  for (const { address, slots } of things) {
    if (isYoung(address)) continue;
    const blackSlots = major.phase === MARKING && isMarked(address) ? (greyFrom.get(address) ?? slots.length) : 0;
    slots.forEach((value, index) => {
      if (!(value instanceof Thing) || value.address < heapStart()) return;
      ensure(address >= heapStart() || rooted.includes(address), "a frozen object that points into the heap is a root");
      const card = index >>> CARD_SHIFT;
      if (written.has(address) || (isDirty(address, card) && cards.has(`${address},${card}`))) return;
      ensure(!isYoung(value.address), "a pointer from old to young is recorded");
      ensure(index >= blackSlots || isMarked(value.address), "a pointer from black to white is recorded");
    });
  }
}

function checkBlocks() {
  let block = space.end - BLOCK_HEADER;
  for (let size; (size = load32(block + SIZE_BEFORE_OFFSET)) !== 0; block -= size) {
    ensure(blockSize(block - size) === size, "blocks lie end to end");
    ensure(!(isFree(block) && isFree(block - size)), "free neighbours are merged");
    ensure(!isFree(block - size) || findInBins(size, 2 ** 31 - 1) !== 0, "free blocks can be found");
  }
}
