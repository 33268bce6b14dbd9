// Compares simulated memory with the model, and checks the invariants that docs/gc.md lists.

import type { World } from "./world.ts";
import { ARENA_SIZE, arenas } from "../../../runtime/gc/arenas.ts";
import { dirtyCards, frozenRoots, isDirty, remembered } from "../../../runtime/gc/barrier.ts";
import { BLOCK_HEADER, blockSize, findInBins, isFree, SIZE_BEFORE_OFFSET } from "../../../runtime/gc/bins.ts";
import { LINK_SIZE } from "../../../runtime/gc/chain.ts";
import { largeObjects } from "../../../runtime/gc/large.ts";
import { BOX_TAG, FLAG_FROZEN, FLAG_TRACK_WRITES } from "../../../runtime/gc/layout.ts";
import { CLEARING, IDLE, major, MARKING } from "../../../runtime/gc/major.ts";
import { marker, slices } from "../../../runtime/gc/mark.ts";
import { isYoung } from "../../../runtime/gc/nursery.ts";
import { FLAG_AWAITED, flagsOf, isMarked, lengthOf } from "../../../runtime/gc/objects.ts";
import { space } from "../../../runtime/gc/space.ts";
import { CARD_SHIFT, grey } from "../../../runtime/gc/trace.ts";
import { waiters } from "../../../runtime/gc/weak.ts";
import { wordAt, type WorkList } from "../../../runtime/gc/worklist.ts";
import { heapStart, load16, load32 } from "../../../runtime/intrinsics/memory.ts";
import { KEY, Thing, VALUE, type Value } from "./model.ts";

function ensure(condition: boolean, rule: string) {
  if (!condition) throw new Error(`broken: ${rule}`);
}

/** Gives what is strongly reachable, with fresh addresses. */
export function checkHeap(world: World): Thing[] {
  const strong = stronglyReachable(world);
  const things = compareWithModel(world, strong);
  checkFlags(things);
  checkPointers(things);
  checkBlocks();
  return things.filter((thing) => strong.has(thing));
}

function stronglyReachable({ frozen, roots, pinned }: World) {
  const strong = new Set([...frozen, ...roots, ...pinned.map(([thing]) => thing)].filter(isThing));
  for (let size = 0; size !== strong.size;) {
    size = strong.size;
    for (const thing of strong) {
      const key = thing.slots[KEY];
      thing.slots.forEach((value, index) => {
        if (isThing(value) && (!thing.isWeak(index) || !isThing(key) || strong.has(key))) strong.add(value);
      });
    }
  }
  return strong;
}

const isThing = (value: Value) => value instanceof Thing;

/** A key that is only weakly reachable may go at any time. The model follows the collector, and then checks it. */
function followClearing(cell: Thing, strong: Set<Thing>) {
  const key = cell.slots[KEY];
  const address = load32(cell.address + cell.offsetOf(KEY));
  const isDoomed = major.phase === CLEARING && (flagsOf(address) & FLAG_AWAITED) !== 0;
  if (!isThing(key) || (address !== 0 && !isDoomed)) return;
  ensure(!strong.has(key), "a live key is not cleared");
  cell.slots[KEY] = null;
  if (cell.slots.length > VALUE) cell.slots[VALUE] = null;
  cell.isCleared = true;
}

/** Gives all that the program could still get hold of. */
function compareWithModel(world: World, strong: Set<Thing>) {
  const reached = new Set(world.frozen);
  for (const [thing, address] of world.pinned) reached.add(Object.assign(thing, { address }));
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
    if (type.weak) followClearing(thing, strong);
    thing.slots.forEach((value, index) => {
      if (!(thing.isCleared && thing.isWeak(index)))
        compare(address + thing.offsetOf(index), thing.isBoxed(index), value);
    });
    // One that is only doomed so far must be cleared before the sweep.
    const isSettled = thing.isCleared && major.phase !== CLEARING;
    ensure(!isSettled || load32(address + thing.offsetOf(KEY)) === 0, "a dead key is cleared");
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
  const waiting = new Set(wordsOf(waiters).filter((_, index) => index % 3 === 0));
  const isAwaited = (key: Value) => isThing(key) && (flagsOf(key.address) & FLAG_AWAITED) !== 0;
  const greyFrom = new Map(pairsOf(slices));
  for (const object of [...wordsOf(grey), ...rooted.slice(marker.nextFrozen)]) greyFrom.set(object, 0);

  for (const thing of things) {
    const { address, slots } = thing;
    if (isYoung(address)) continue;
    const blackSlots = major.phase === MARKING && isMarked(address) ? (greyFrom.get(address) ?? slots.length) : 0;
    slots.forEach((value, index) => {
      if (!(value instanceof Thing) || value.address < heapStart()) return;
      ensure(address >= heapStart() || rooted.includes(address), "a frozen object that points into the heap is a root");
      const card = index >>> CARD_SHIFT;
      if (written.has(address) || (isDirty(address, card) && cards.has(`${address},${card}`))) return;
      ensure(!isYoung(value.address), "a pointer from old to young is recorded");
      const waits = thing.isWeak(index) && waiting.has(address) && isAwaited(slots[KEY]);
      ensure(index >= blackSlots || waits || isMarked(value.address), "a pointer from black to white is recorded");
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
