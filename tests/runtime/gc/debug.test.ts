// RTS_GC_DEBUG must notice what a faulty compiler or collector would do to the heap, and the log must tell the truth.

import { expect, test } from "vitest";
import { World } from "./world.ts";
import { FLAG_TRACK_WRITES } from "../../../runtime/gc/layout.ts";
import { IDLE, major } from "../../../runtime/gc/major.ts";
import { flagsOf, isMarked, setFlags } from "../../../runtime/gc/objects.ts";
import { store32 } from "../../../runtime/intrinsics/memory.ts";
import { logged } from "./host.ts";
import { PAIR, REFS, type Thing } from "./model.ts";

function checkedWorld() {
  const world = new World({ env: { RTS_GC_NURSERY: "16K", RTS_GC_DEBUG: "2" } });
  world.allocate(0, PAIR);
  world.allocate(1, REFS, 1000);
  world.minor();
  return world;
}

const storeWithoutBarrier = (holder: Thing, address: number) => store32(holder.address + holder.offsetOf(0), address);

test.each([
  ["a small object", (world: World) => world.root(0)],
  ["a large object", (world: World) => world.root(1)],
  ["a frozen object", (world: World) => world.frozen[0]],
])("finds a store into %s that skipped the barrier", (_, holderIn) => {
  const world = checkedWorld();
  storeWithoutBarrier(holderIn(world), world.allocate(2, PAIR).address);
  expect(() => world.minor()).toThrow("the heap is corrupt: a pointer into the nursery outlived a minor collection");
});

test("finds a white object hidden in a black one", () => {
  const world = checkedWorld();
  world.allocate(2, PAIR);
  world.minor();
  const hidden = world.root(2).address;
  world.setRoot(2, null);
  world.majorStep(1);
  expect(isMarked(hidden)).toBe(false);
  storeWithoutBarrier(world.root(1), hidden);
  expect(() => world.collectFully()).toThrow("a live object was not marked");
});

test("finds a pointer to a freed object", () => {
  const world = checkedWorld();
  world.allocate(2, PAIR);
  world.minor();
  const freed = world.root(2).address;
  world.setRoot(2, null);
  world.collectFully();
  storeWithoutBarrier(world.root(0), freed);
  expect(() => world.minor()).toThrow("a pointer leads to no object");
});

test("finds an object whose writes would go unseen", () => {
  const world = checkedWorld();
  const { address } = world.root(0);
  setFlags(address, flagsOf(address) & ~FLAG_TRACK_WRITES);
  expect(() => world.minor()).toThrow("an old object has lost its write barrier");
});

test("accepts a frozen object that is first written in the middle of marking", () => {
  const world = checkedWorld();
  world.majorStep(1);
  world.write(world.frozen[0], 0, world.allocate(2, PAIR));
  world.setRoot(2, null);
  while (major.phase !== IDLE) world.majorStep(1);
  expect(major.oldBytes).toBe(2 * 16 + 4008);
});

test("logs each event with its time", () => {
  const world = new World({ env: { RTS_LOG: "gc", RTS_GC_MIN: "1000" } });
  world.allocate(0, REFS, 1000);
  world.majorStep(1);
  world.majorStep(1 << 20);
  expect(logged().split("\n")).toEqual([
    "[gc 0.500] minor ms=0.250 survived=4008 old=4008",
    "[gc 1.250] step ms=0.250 from=idle to=marking",
    "[gc 2.000] minor ms=0.250 survived=0 old=4008",
    "[gc 2.750] step ms=0.250 from=marking to=idle",
    "[gc 3.000] major ms=0.500 marked=4008 old=4008 next=4008",
    "",
  ]);
});
