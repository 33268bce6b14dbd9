// Tries every short sequence of steps on a tiny heap, from each point of a major collection.

import { expect, test } from "vitest";
import { World } from "./world.ts";
import { CLEARING, IDLE, major, MARKING, SWEEPING } from "../../../runtime/gc/major.ts";
import { checkHeap } from "./invariants.ts";
import { EPHEMERON, KEY, PAIR, REFS, Thing, VALUE } from "./model.ts";

const DEPTH = Number(process.env.RTS_TEST_SEARCH_DEPTH ?? 3);

// The roots. The hand holds what the program works with.
const [VECTOR, OBJECT, CELL, HAND] = [0, 1, 2, 3];
/** The vector is just long enough to have cards, and this item is in the one that is marked last. */
const LAST = 255;

function step(world: World) {
  world.majorStep(1);
}

const STEPS: Record<string, (world: World) => void> = {
  allocate: (world) => world.allocate(HAND, PAIR),
  drop: (world) => world.setRoot(HAND, null),
  take(world) {
    world.setRoot(HAND, world.root(VECTOR).slots[LAST]);
    world.write(world.root(VECTOR), LAST, null);
  },
  writeItem: (world) => world.write(world.root(VECTOR), 0, world.roots[HAND]),
  writeField: (world) => world.write(world.root(OBJECT), 0, world.roots[HAND]),
  writeFrozen: (world) => world.write(world.frozen[0], 0, world.roots[HAND]),
  bulkMove(world) {
    world.copy(world.root(VECTOR), 0, world.root(VECTOR), LAST, 1);
    world.write(world.root(VECTOR), LAST, null);
  },
  setWeak(world) {
    if (world.roots[HAND] === null) return;
    const cell = world.allocate(CELL, EPHEMERON);
    world.write(cell, KEY, world.root(HAND));
    checkHeap(world);
    world.write(cell, VALUE, world.root(VECTOR).slots[LAST]);
  },
  deref(world) {
    const key = world.root(CELL).slots[KEY] as Thing | null;
    expect(world.readKey(world.root(CELL))).toBe(key?.address ?? 0);
    world.setRoot(HAND, key);
  },
  pin: (world) => world.roots[HAND] !== null && world.pin(HAND),
  minor: (world) => world.minor(),
  step,
  finish(world) {
    do step(world);
    while (major.phase !== IDLE);
  },
};

/** All old: the vector, whose last item is held nowhere else, and two weak cells that alone hold their keys. */
function tinyWorld() {
  const world = new World({ env: { RTS_GC_NURSERY: "4K", RTS_GC_MIN: "1G" }, frozen: [new Thing(PAIR)] });
  const vector = world.allocate(VECTOR, REFS, LAST + 1);
  world.write(vector, LAST, world.allocate(HAND, PAIR));
  const object = world.allocate(OBJECT, PAIR);
  for (let count = 0; count < 2; count++) {
    world.write(object, 1, world.roots[CELL]);
    const cell = world.allocate(CELL, EPHEMERON);
    for (const slot of [KEY, VALUE]) world.write(cell, slot, world.allocate(HAND, PAIR));
  }
  world.setRoot(HAND, null);
  world.minor();
  checkHeap(world);
  return world;
}

function search(world: World, path: string[]): number {
  if (path.length === DEPTH) return 1;
  const restore = world.checkpoint();
  let sequences = 0;
  for (const [name, act] of Object.entries(STEPS)) {
    try {
      act(world);
      checkHeap(world);
    } catch (cause) {
      throw new Error(`after ${[...path, name].join(", ")}`, { cause });
    }
    sequences += search(world, [...path, name]);
    restore();
  }
  return sequences;
}

test(`every sequence of ${DEPTH} steps keeps the invariants`, { timeout: 0 }, () => {
  const world = tinyWorld();
  const phases = new Set();
  do {
    phases.add(major.phase);
    expect(search(world, [])).toBe(Object.keys(STEPS).length ** DEPTH);
    step(world);
    checkHeap(world);
  } while (major.phase !== IDLE);
  expect(phases).toEqual(new Set([IDLE, MARKING, CLEARING, SWEEPING]));
});
