// Uses everything that the collector offers. The first argument names a scenario.

import { addressOf, newBytes, peekU8, store8 } from "../../../../runtime/intrinsics/index.ts";
import { ITEMS_OFFSET } from "../../../../runtime/gc/layout.ts";
import { pin, unpin } from "../../../../runtime/lib/weak/collector.ts";
import { gc } from "../../../../runtime/rlib.ts";

class Item {
  next: Item | null = null;
  constructor(readonly id: number) {}
}

// Made at build time.
const frozenKey = new Item(-1);
const frozenMap = new WeakMap([[frozenKey, new Item(-2)]]);
const frozenSet = new WeakSet([frozenKey]);
const frozenRef = new WeakRef(frozenKey);
const finalized: number[] = [];
const registry = new FinalizationRegistry((id: number) => void finalized.push(id));
registry.register(frozenKey, -1, frozenKey);
let collections = 0;
gc.hooks.set({ onCollect: ({ count }) => void (collections += count) });

function list(length: number): Item {
  let head = new Item(0);
  for (let id = 1; id < length; id++) {
    const item = new Item(id);
    item.next = head;
    head = item;
  }
  return head;
}

function lengthOf(head: Item | null): number {
  let length = 0;
  for (let item = head; item; item = item.next) length++;
  return length;
}

function frozen(): void {
  const key = new Item(1);
  frozenMap.set(key, new Item(2)).set(frozenKey, new Item(frozenMap.get(frozenKey)!.id - 1));
  gc.collect();
  console.log(frozenMap.get(key)?.id, frozenMap.get(frozenKey)?.id, frozenSet.has(frozenKey), frozenSet.has(key));
  console.log(frozenRef.deref() === frozenKey, registry.unregister(frozenKey), registry.unregister(frozenKey));
  console.log(collections > 0);
}

function weak(): void {
  // A chain that only ephemerons hold together, and a cycle from a value back to its key.
  const chain = new WeakMap<Item, Item>();
  const head = new Item(0);
  let last = head;
  for (let id = 1; id < 2000; id++) chain.set(last, (last = new Item(id)));
  const cycle = new Item(1);
  const value = new Item(2);
  value.next = cycle;
  chain.set(cycle, value);
  // A value dies with its map, though the key lives.
  const orphan = new Item(3);
  new WeakMap<Item, Item>().set(head, orphan);
  const refs = [last, cycle, value, orphan].map((item) => new WeakRef(item));
  [last, cycle, value, orphan].forEach((item) => registry.register(item, item.id, item.id === 2 ? head : undefined));
  const alive = (): string => refs.map((ref) => ref.deref()?.id ?? "-").join();
  console.log(registry.unregister(head));

  while (gc.collectStep().newState !== "idle") list(10);
  gc.collect();
  console.log(alive(), finalized.join(), chain.delete(head));
  gc.collect();
  console.log(alive(), finalized.join(), chain.has(head));
}

function hooks(): void {
  const seen = { minors: 0, calls: 0, majors: 0, isOrdered: true, transitions: 0, lastCount: 0 };
  gc.collect();
  const before = gc.stats();
  gc.hooks.set({
    onMinor({ count, duration, durationMin, durationMax }) {
      seen.minors += count;
      seen.isOrdered &&= 0 <= durationMin && durationMin <= durationMax && durationMax <= duration;
      // Hooks may allocate, and the collections that they cause are merged into the next call.
      if (seen.calls++ === 0) list(10_000);
    },
    onCollectStep: ({ oldState, newState }) => void (oldState !== newState && seen.transitions++),
    onCollect({ count, majorCollections }) {
      seen.majors += count;
      seen.lastCount = majorCollections;
    },
  });
  for (let round = 0; round < 20; round++) list(3000);
  console.log("ran in loops", seen.majors > 0, seen.transitions > 0, seen.isOrdered);
  gc.collect();
  const after = gc.stats();
  console.log("missed none", seen.minors === after.minorCollections - before.minorCollections);
  console.log(
    seen.majors === after.majorCollections - before.majorCollections,
    seen.lastCount === after.majorCollections,
  );
  console.log("merged", seen.calls < seen.minors);

  gc.hooks.reset();
  const { calls } = seen;
  gc.disable();
  for (let round = 0; round < 5; round++) list(3000);
  const disabled = gc.stats();
  console.log("disabled", disabled.enabled, disabled.majorCollections === after.majorCollections, seen.calls === calls);
  gc.enable();
  for (let round = 0; round < 10; round++) list(3000);
  console.log("enabled", gc.stats().majorCollections > after.majorCollections);
}

function failingFinalizer(): void {
  new FinalizationRegistry(() => {
    throw new Error("from a finalizer");
  }).register(new Item(0), 0);
  try {
    gc.collect();
  } catch {
    console.log("caught");
  }
}

function pinning(): void {
  const bytes = newBytes(8);
  const address = pin(bytes);
  gc.collect();
  store8(address + ITEMS_OFFSET, 42);
  console.log(peekU8(bytes, ITEMS_OFFSET, 0), gc.stats().pinnedObjects);
  unpin(bytes);
  console.log(gc.stats().pinnedObjects);
}

let hoard: Item | null = null;

function fillHeap(): void {
  try {
    for (;;) {
      const item = new Item(0);
      item.next = hoard;
      hoard = item;
    }
  } catch (error) {
    console.log(error instanceof RangeError ? error.message : "?", lengthOf(hoard) > 0);
  }
}

function limit(): void {
  for (let round = 0; round < 3; round++) {
    hoard = null;
    fillHeap();
  }
  fillHeap();
}

/** The ballast is never touched, so it costs only addresses. */
function high(): void {
  const ballast = [2 ** 30, 2 ** 30, 2 ** 29].map((length) => new Uint8Array(length));
  // Enough to fill the gaps that lie below it.
  const lists = Array.from({ length: 300 }, () => list(1000));
  const mixed: (Item | number | string)[] = lists.slice();
  const names = new WeakMap<Item, string>();
  lists.forEach((head, index) => names.set(head, `list ${index}`));
  for (let index = 0; index < 300; index += 3) mixed[index] = index % 2 ? index + 0.5 : list(10);
  const probe = newBytes(100_000_000);
  gc.collect();
  ballast[2][2 ** 29 - 1] = 7;
  const total = mixed.reduce((sum: number, item) => sum + (item instanceof Item ? lengthOf(item) : 1), 0);
  console.log(
    pin(probe) > 2 ** 31,
    addressOf(lists[299]) > 2 ** 31,
    total,
    names.get(lists[299]),
    ballast[2][2 ** 29 - 1],
  );
  try {
    ballast.push(new Uint8Array(2 ** 31 - 1));
  } catch (error) {
    console.log(error instanceof RangeError, ballast.length);
  }
}

const SCENARIOS: Record<string, () => void> = { frozen, weak, hooks, failingFinalizer, pinning, limit, high };

export function main([scenario]: string[]): void {
  SCENARIOS[scenario]();
}
