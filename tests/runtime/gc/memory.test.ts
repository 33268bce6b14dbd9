// How much memory and how much work the collector takes. Work is counted in accesses to simulated memory.

import { describe, expect, test } from "vitest";
import { World } from "./world.ts";
import { ARENA_SIZE, arenas } from "../../../runtime/gc/arenas.ts";
import { blocks } from "../../../runtime/gc/blocks.ts";
import { FLAG_TRACK_WRITES } from "../../../runtime/gc/layout.ts";
import { limit } from "../../../runtime/gc/limit.ts";
import { IDLE, major, MARKING } from "../../../runtime/gc/major.ts";
import { slices } from "../../../runtime/gc/mark.ts";
import { flagsOf } from "../../../runtime/gc/objects.ts";
import { blocksFrom, checkHeap } from "./invariants.ts";
import { BOXES, DOUBLES, LEAF, MIXED, PAIR, REFS, TEXT } from "./model.ts";

const K = 1024;
const M = K * K;
const SMALL = { RTS_GC_NURSERY: "16K" };

function repeat(count: number, action: (index: number) => void) {
  for (let index = 0; index < count; index++) action(index);
}

function workOf({ machine }: World, action: () => void) {
  const before = machine.accesses;
  action();
  return machine.accesses - before;
}

const heapSize = ({ machine }: World) => machine.end - machine.nurseryTop;
const arenaCount = () => blocksFrom(arenas.swept).length + blocksFrom(arenas.unswept).length;

describe("memory stays bounded", () => {
  test("when small objects die old", () => {
    const world = new World({ env: SMALL });
    world.allocate(0, REFS, 2000);
    repeat(100_000, (index) => {
      const thing = world.allocate(1, MIXED);
      world.write(world.root(0), (index * 7) % 2000, thing);
      if (index % 1000 === 0) expect(arenaCount()).toBeLessThanOrEqual(2);
    });
    checkHeap(world);
  });

  test("when only large objects of mixed sizes are allocated", () => {
    const world = new World();
    repeat(3000, (index) => world.allocate(index % 3, TEXT, 530_000 + ((index * 7919) % 3000) * K));
    expect(heapSize(world)).toBeLessThan(64 * M);
    checkHeap(world);
  });

  test("when each large object is bigger than the last, so that only merged space will do", () => {
    const world = new World({ env: SMALL });
    repeat(1000, (index) => world.allocate(0, TEXT, 4 * K * (index + 1)));
    expect(heapSize(world)).toBeLessThan(32 * M);
  });

  test("because pages serve one size class after another", () => {
    const world = new World({ env: { ...SMALL, RTS_GC_MIN: "1G" } });
    world.allocate(1, LEAF);
    for (const length of [10, 30, 70, 110]) {
      repeat(200_000 / (8 + 4 * length), () => world.prepend(0, REFS, length));
      expect(arenaCount()).toBe(1);
      world.setRoot(0, null);
      world.collectFully();
    }
  });

  test("and free arenas go back to the host", () => {
    const world = new World({ env: SMALL });
    repeat(4000, () => world.prepend(0, REFS, 100));
    world.collectFully();
    const filled = arenaCount();
    expect(filled).toBeGreaterThan(5);
    world.setRoot(0, null);
    world.collectFully();
    expect(arenaCount()).toBe(0);
    expect(world.machine.discardedBytes).toBeGreaterThan(0.9 * filled * ARENA_SIZE);
  });

  test("and a new large object is not touched until it is used", () => {
    const world = new World();
    const filled: number[] = [];
    const fill = world.machine.fill.bind(world.machine);
    world.machine.fill = (target, value, count) => (filled.push(count), fill(target, value, count));
    world.allocate(0, TEXT, 500 * M);
    expect(Math.max(...filled)).toBeLessThan(K);
  });
});

test("reused space is zeroed", () => {
  const world = new World({ env: SMALL });
  repeat(60, (index) => {
    world.allocate(index % 4, index % 2 ? REFS : BOXES, 600 + ((index * 7919) % 20_000));
    checkHeap(world);
  });
  expect(heapSize(world)).toBeLessThan(3 * M);
});

describe("work is bounded", () => {
  function longestPause(live: number) {
    const world = new World({ env: SMALL });
    world.allocate(0, REFS, live);
    let longest = 0;
    let collections = 0;
    repeat(4 * live, (index) => {
      const phase = major.phase;
      const work = workOf(world, () => world.allocate(1, MIXED));
      longest = Math.max(longest, work);
      world.write(world.root(0), index % live, world.root(1));
      if (phase !== IDLE && major.phase === IDLE) collections++;
    });
    expect(collections).toBeGreaterThan(1);
    expect(major.oldBytes).toBeLessThan(2.5 * live * 44);
    return longest;
  }

  test("whatever the size of the heap, and marking keeps up", () => {
    expect(longestPause(60_000)).toBeLessThan(1.5 * longestPause(10_000));
  });

  test("in marking a large vector", () => {
    const world = new World({ env: SMALL });
    world.allocate(0, BOXES, 100_000);
    world.collectFully();
    let steps = 0;
    do {
      expect(workOf(world, () => world.majorStep(4 * K))).toBeLessThan(K);
      steps++;
    } while (major.phase === MARKING);
    expect(steps).toBeGreaterThan(150);
  });

  test("in a minor collection after one write to a large vector", () => {
    const world = new World({ env: SMALL });
    const vector = world.allocate(0, REFS, 1_000_000);
    world.allocate(1, LEAF);
    world.minor();
    world.write(vector, 765_432, world.allocate(1, LEAF));
    expect(workOf(world, () => world.minor())).toBeLessThan(300);
  });

  test("in the barrier of a busy vector, which stops being called", () => {
    const world = new World({ env: SMALL });
    const vector = world.allocate(0, BOXES, 1000);
    const leaf = world.allocate(1, LEAF);
    repeat(1001, () => world.write(vector, 3, leaf));
    expect(flagsOf(vector.address) & FLAG_TRACK_WRITES).toBe(0);
    world.write(vector, 999, world.allocate(1, LEAF));
    world.minor();
    checkHeap(world);
  });
});

test("a copy from the grey part of a vector to its black part keeps the object alive", () => {
  const world = new World({ env: SMALL });
  const vector = world.allocate(0, REFS, 1000);
  world.write(vector, 999, world.allocate(1, PAIR));
  world.setRoot(1, null);
  world.majorStep(1);
  expect(slices.count).toBeGreaterThan(0);
  world.copy(vector, 0, vector, 999, 1);
  world.write(vector, 999, null);
  while (major.phase !== IDLE) world.majorStep(1);
  expect(checkHeap(world)).toContain(vector.slots[0]);
});

describe("at the end of memory", () => {
  test("objects live above 2 GiB, and one may be larger than that", () => {
    const world = new World({ env: SMALL });
    world.allocate(0, DOUBLES, 480 * M);
    repeat(3000, (index) => world.prepend(1, index % 100 ? MIXED : BOXES, index % 100 ? 0 : 400));
    world.collectFully();
    checkHeap(world);
    expect(world.root(1).address).toBeGreaterThan(0xf0000000);
    world.setRoot(0, null);
    world.allocate(0, DOUBLES, 470 * M);
    checkHeap(world);
  });

  test.each([2 ** 31 - 1, 2 ** 29, 2 ** 29 - 10_000])("%i doubles do not fit", (length) => {
    expect(() => new World().allocate(0, DOUBLES, length)).toThrow("Out of memory");
  });

  // No collection would start by itself here.
  const cramped = () => new World({ env: { ...SMALL, RTS_GC_MIN: "1G" }, room: 7 * M });

  test("a full collection makes room for a large object", () => {
    const world = cramped();
    repeat(50, () => world.allocate(0, TEXT, 600 * K));
    checkHeap(world);
  });

  test("a full collection makes room for survivors", () => {
    const world = cramped();
    repeat(20_000, (index) => (index % 500 ? world.prepend(0, REFS, 100) : world.setRoot(0, null)));
    checkHeap(world);
    expect(blocks.reserve).not.toBe(0);
  });

  test("even when what it frees is scattered", () => {
    const world = cramped();
    repeat(20_000, (index) => {
      world.prepend(index % 50 ? 0 : 1, REFS, 100);
      if (index % 500 === 0) world.setRoot(0, null);
    });
    checkHeap(world);
    expect(limit.ceiling).not.toBe(0);
  });

  test("live objects that do not fit are an error", () => {
    const world = cramped();
    expect(() => repeat(20_000, () => world.prepend(0, REFS, 100))).toThrow("Out of memory");
    expect(major.oldBytes).toBeGreaterThan(1.5 * M);
  });
});
