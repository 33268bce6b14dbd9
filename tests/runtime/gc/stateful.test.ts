import fc from "fast-check";
import { expect, test } from "vitest";
import { World } from "./world.ts";
import { CLEARING, IDLE, major, MARKING, SWEEPING } from "../../../runtime/gc/major.ts";
import { isMarked } from "../../../runtime/gc/objects.ts";
import { checkHeap } from "./invariants.ts";
import {
  BOXES,
  EPHEMERON,
  KEY,
  LEAF,
  MIXED,
  PAIR,
  REFS,
  TEXT,
  Thing,
  VALUE,
  WEAK_REF,
  WIDE,
  type Type,
  type Value,
} from "./model.ts";

/** `things` is everything reachable. `pick` makes the step's next choice. */
type Step = (world: World, things: Thing[], pick: Pick) => void;
type Pick = <T>(choices: T[]) => T;

/** Of a weak cell. Only the steps for weak cells touch the others. */
const STRONG_SLOT = 1;

const upTo = (count: number) => [...Array(count).keys()];
const anyRoot = (world: World, pick: Pick) => pick(upTo(world.roots.length));
/** Half of the choices fall near the edge of a card or of the object, so that steps meet. */
const anySlot = ({ slots, type }: Thing, pick: Pick) =>
  type.weak
    ? STRONG_SLOT
    : pick(pick([upTo(slots.length), [0, 1, 127, 128, 255, 256, slots.length - 1].filter((at) => at < slots.length)]));
const anyHolder = (things: Thing[], pick: Pick) => pick(things.filter(({ slots }) => slots.length > 0));
const anyValue = (things: Thing[], pick: Pick): Value => {
  const thing = pick(things);
  return pick([thing, thing, thing, thing.address, null]);
};

function allocating(types: Type[], lengths = [0]): Step {
  return (world, _, pick) => {
    const root = anyRoot(world, pick);
    const before = world.roots[root];
    world.allocate(root, pick(types), pick(lengths));
    if (pick([true, false])) return;
    // Leave the only pointer to it in the heap.
    const things = checkHeap(world);
    const holder = anyHolder(things, pick);
    world.write(holder, anySlot(holder, pick), world.roots[root]);
    world.setRoot(root, before instanceof Thing && things.includes(before) ? before : null);
  };
}

function copying(clearSource: boolean): Step {
  return (world, things, pick) => {
    if (pick([true, false])) {
      // With no young objects and marking under way, only the colours are at stake.
      world.majorStep(pick([1, 600]));
      checkHeap(world);
    }
    const shortest = pick([1, 256]);
    const vectors = things.filter((thing) => thing.isVector && thing.length >= shortest);
    const source = pick(vectors);
    const target = pick(vectors.filter(({ type }) => type === source.type));
    const [at, from] = [anySlot(target, pick), anySlot(source, pick)];
    const most = Math.min(target.length - at, source.length - from);
    const count = pick([most, pick(upTo(most + 1))]);
    // Most items are null, and the last card of a copy is the easiest to lose.
    if (count > 0 && pick([true, false])) world.write(source, from + count - 1, pick(things));
    world.copy(target, at, source, from, count);
    if (!clearSource) return;
    for (let index = from; index < from + count; index++) {
      if (source !== target || index < at || index >= at + count) world.write(source, index, null);
    }
  };
}

const STEPS: Record<string, [weight: number, step: Step]> = {
  newObject: [5, allocating([LEAF, PAIR, PAIR, MIXED, MIXED, WIDE])],
  newText: [1, allocating([TEXT], [2, 21, 500, 501, 3000, 70_000])],
  newSmallVector: [2, allocating([REFS, BOXES], [0, 1, 5, 63, 126, 129])],
  newLargeVector: [2, allocating([REFS, BOXES], [255, 256, 257, 384, 520])],
  read: [
    1,
    (world, things, pick) => {
      const holder = anyHolder(things, pick);
      world.setRoot(anyRoot(world, pick), holder.slots[anySlot(holder, pick)]);
    },
  ],
  write: [
    4,
    (world, things, pick) => {
      const holder = anyHolder(things, pick);
      world.write(holder, anySlot(holder, pick), anyValue(things, pick));
    },
  ],
  writeFrozen: [
    1,
    (world, things, pick) => {
      const holder = pick(world.frozen);
      world.write(holder, anySlot(holder, pick), anyValue(things, pick));
    },
  ],
  fill: [
    1,
    (world, things, pick) => {
      const [holder, value] = [anyHolder(things, pick), anyValue(things, pick)];
      for (let index = anySlot(holder, pick); index < holder.slots.length; index++) {
        if (!holder.isWeak(index)) world.write(holder, index, value);
      }
    },
  ],
  hide: [
    2,
    (world, things, pick) => {
      // Move every pointer to one object somewhere else, as if to slip it past the marker.
      const [thing, holder] = [pick(things), anyHolder(things, pick)];
      for (const other of things)
        other.slots.forEach((value, at) => value === thing && !other.isWeak(at) && world.write(other, at, null));
      world.roots.forEach((value, root) => value === thing && world.setRoot(root, null));
      if (pick([true, true, false])) world.write(holder, anySlot(holder, pick), thing);
      else world.setRoot(anyRoot(world, pick), thing);
    },
  ],
  newWeakCell: [
    4,
    (world, _, pick) => {
      const cell = world.allocate(anyRoot(world, pick), pick([WEAK_REF, EPHEMERON, EPHEMERON]));
      const things = checkHeap(world);
      // Young objects are the likeliest to be dropped soon.
      const candidates = pick([things, things.filter((thing) => world.roots.includes(thing))]);
      world.write(cell, KEY, pick(candidates));
      if (cell.type === EPHEMERON) world.write(cell, VALUE, anyValue(candidates, pick));
      const holder = anyHolder(things, pick);
      world.write(holder, anySlot(holder, pick), cell);
    },
  ],
  useWeakCell: [
    3,
    (world, things, pick) => {
      const cell = pick(things.filter(({ type }) => type.weak));
      if (!cell) return;
      const key = cell.slots[KEY] as Thing | null;
      expect(world.readKey(cell)).toBe(key?.address ?? 0);
      if (key && cell.type === EPHEMERON && pick([true, false])) world.write(cell, VALUE, anyValue(things, pick));
      else if (key) world.setRoot(anyRoot(world, pick), pick([key, cell.slots[VALUE] ?? null]));
    },
  ],
  hash: [
    1,
    (world, things, pick) => {
      const thing = pick(things.filter(({ stamp }) => stamp !== undefined));
      world.setHash(thing, pick(upTo(1000)));
    },
  ],
  pin: [
    1,
    (world, _, pick) => {
      const root = anyRoot(world, pick);
      if (world.roots[root] instanceof Thing && world.roots[root].address >= world.machine.heapStart) world.pin(root);
    },
  ],
  unpin: [1, (world, _, pick) => world.pinned.length > 0 && world.unpin(pick(upTo(world.pinned.length)))],
  bulkCopy: [2, copying(false)],
  bulkMove: [2, copying(true)],
  bulkHide: [
    2,
    (world, _, pick) => {
      // Copy an object that the marker has yet to see into a vector that it has seen.
      for (let left = pick([1, 4, 12]); left > 0; left--) world.majorStep(1);
      const vectors = checkHeap(world).filter((thing) => thing.isVector && thing.length > 0);
      const isWhite = (value: Value) =>
        value instanceof Thing && !world.frozen.includes(value) && !isMarked(value.address);
      const source = pick(vectors.filter(({ slots }) => slots.some(isWhite)));
      const target = source && pick(vectors.filter((thing) => thing.type === source.type && !isWhite(thing)));
      if (!target) return;
      const from = source.slots.findIndex(isWhite);
      world.copy(target, 0, source, from, 1);
      if (source !== target || from !== 0) world.write(source, from, null);
    },
  ],
  dropRoot: [1, (world, _, pick) => world.setRoot(anyRoot(world, pick), null)],
  minor: [2, (world) => world.minor()],
  finishMarking: [
    2,
    (world, _, pick) => {
      while (major.phase === MARKING) world.majorStep(1);
      if (pick([true, false])) return;
      // Dead keys are now still in their cells.
      for (const cell of checkHeap(world).filter(({ type }) => type.weak)) {
        expect(world.readKey(cell)).toBe((cell.slots[KEY] as Thing | null)?.address ?? 0);
      }
    },
  ],
  majorStep: [5, (world, _, pick) => world.majorStep(pick([1, 1, 40, 600, 3000]))],
};

const step = fc.record({
  name: fc.constantFrom(...Object.entries(STEPS).flatMap(([name, [weight]]) => upTo(weight).map(() => name))),
  choices: fc.array(fc.noBias(fc.nat(9999)), { minLength: 16, maxLength: 16 }),
});

const options = fc.record({
  heapStart: fc.constantFrom(0x900000, 0x7fdf0000, 0xfe000000),
  env: fc.record({
    RTS_GC_NURSERY: fc.constantFrom("4K", "32K"),
    RTS_GC_MIN: fc.constantFrom("0", "1G"),
    RTS_GC_DEBUG: fc.constantFrom("0", "0", "1", "2"),
    RTS_GC_INCREMENT_STEP: fc.constant("64"),
  }),
});

test("the heap matches plain objects, and keeps its invariants, after every step", () => {
  const stepsIn = { [IDLE]: 0, [MARKING]: 0, [CLEARING]: 0, [SWEEPING]: 0 } as Record<number, number>;
  const property = fc.property(options, fc.array(step, { maxLength: 120, size: "max" }), (settings, steps) => {
    const world = new World(settings);
    let things = checkHeap(world);
    for (const { name, choices } of steps) {
      let next = 0;
      STEPS[name][1](world, things, (among) => among[choices[next++] % among.length]);
      things = checkHeap(world);
      stepsIn[major.phase]++;
    }
    // Nothing leaks: exactly the reachable objects survive.
    world.collectFully();
    const counted = checkHeap(world).filter((thing) => !world.frozen.includes(thing));
    expect(major.oldBytes).toBe(counted.reduce((sum, { size }) => sum + size, 0));
  });
  fc.assert(property, { seed: 1, numRuns: 250, endOnFailure: process.env.RTS_TEST_NO_SHRINKING !== undefined });
  for (const count of Object.values(stepsIn)) expect(count).toBeGreaterThan(50);
});
