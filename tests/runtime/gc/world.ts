// Plays the part of compiled code: each operation acts on simulated memory and on the model alike.

import { setEnvironment } from "./host.ts";
import { arenas, pages } from "../../../runtime/gc/arenas.ts";
import { barrier, dirtyCards, frozenRoots, remembered } from "../../../runtime/gc/barrier.ts";
import { blocks } from "../../../runtime/gc/blocks.ts";
import { control } from "../../../runtime/gc/control.ts";
import * as gc from "../../../runtime/gc/entry.ts";
import { events, latest, majors, minors, steps } from "../../../runtime/gc/events.ts";
import { largeObjects } from "../../../runtime/gc/large.ts";
import * as layout from "../../../runtime/gc/layout.ts";
import { limit } from "../../../runtime/gc/limit.ts";
import { major } from "../../../runtime/gc/major.ts";
import { marker, slices } from "../../../runtime/gc/mark.ts";
import { isYoung, nursery } from "../../../runtime/gc/nursery.ts";
import { flagsOf } from "../../../runtime/gc/objects.ts";
import { collectFully, collectStep, collectYoung, pacing } from "../../../runtime/gc/pacing.ts";
import { addPin, pins, removePin } from "../../../runtime/gc/pins.ts";
import { space } from "../../../runtime/gc/space.ts";
import { sweeper } from "../../../runtime/gc/sweep.ts";
import { grey } from "../../../runtime/gc/trace.ts";
import { waiters } from "../../../runtime/gc/weak.ts";
import { copyMemory, fillMemory, load32, store16, store32 } from "../../../runtime/intrinsics/memory.ts";
import { installMachine } from "../../../runtime/intrinsics/untranslated.ts";
import { SimulatedMachine } from "./machine.ts";
import { BOXES, KEY, MIXED, PAIR, REFS, Thing, writeTypeTable, type Type, type Value } from "./model.ts";

const LISTS = [dirtyCards, frozenRoots, remembered, slices, grey, pins, waiters];
const EVENTS = [events, latest, minors, steps, majors];
const STATE = [
  ...LISTS,
  ...EVENTS,
  control,
  limit,
  arenas,
  pages,
  barrier,
  blocks,
  largeObjects,
  major,
  marker,
  nursery,
  pacing,
  sweeper,
];
const INITIAL_STATE = STATE.map((part) => ({ ...part }));

/** The high word of some boxed number. */
const NUMBER_TAG = layout.BOX_TAG - 1;

export interface Options {
  env?: Record<string, string>;
  heapStart?: number;
  /** How far memory can grow beyond the start of the heap. */
  room?: number;
  frozen?: Thing[];
}

export class World {
  readonly machine: SimulatedMachine;
  readonly roots: Value[] = new Array<Value>(8).fill(null);
  readonly frozen: Thing[];
  readonly shadowTop: number;
  /** With the address that each had when it was pinned. */
  readonly pinned: [Thing, number][] = [];
  private readonly things: Thing[] = [];
  private stamps = 0;

  constructor({ env = {}, heapStart = 0x900000, room, frozen }: Options = {}) {
    this.frozen = frozen ?? [
      new Thing(PAIR),
      new Thing(MIXED),
      new Thing(REFS, 3),
      new Thing(REFS, 257),
      new Thing(BOXES, 300),
    ];
    this.machine = new SimulatedMachine(heapStart, room && heapStart + room);
    this.shadowTop = this.rootSlot(this.roots.length);
    installMachine(this.machine);
    STATE.forEach((part, index) => Object.assign(part, INITIAL_STATE[index]));
    setEnvironment(env);
    writeTypeTable();
    let address = layout.FIXED_END;
    for (const thing of this.frozen) {
      store16(address + layout.FLAGS_OFFSET, layout.FLAG_FROZEN | layout.FLAG_TRACK_WRITES);
      this.initialize(thing, address);
      address += thing.size;
    }
    gc.startCollector();
  }

  /** Gives a function that puts the collector, its memory and the model back as they are now. */
  checkpoint() {
    const restoreMemory = this.machine.checkpoint();
    const records = [...STATE, space, ...this.things].map((record) => [record, { ...record }]);
    const lists = [this.roots, this.pinned, this.things, ...this.things.map(({ slots }) => slots)];
    const contents = lists.map((list) => [...list]);
    return () => {
      restoreMemory();
      for (const [record, fields] of records) Object.assign(record, fields);
      lists.forEach((list: unknown[], index) => list.splice(0, list.length, ...contents[index]));
    };
  }

  rootSlot(index: number) {
    return this.machine.shadowStackBase + index * 8;
  }

  /** May collect, which leaves the `address` of other young things stale. `root` refreshes one. */
  allocate(root: number, type: Type, length = 0) {
    const thing = new Thing(type, length);
    if (type.weak) control.hasWeakCells = true;
    const { machine, shadowTop } = this;
    let address = machine.nurseryFree;
    if (thing.size <= layout.MAX_INLINE_SIZE && address + thing.size <= machine.nurseryTop) {
      machine.nurseryFree += thing.size;
      fillMemory(address, 0, thing.size);
    } else if (type.itemSize) {
      address = gc.allocateItemsSlow(type.size, type.itemSize, length, shadowTop);
    } else {
      address = gc.allocateSlow(thing.size, shadowTop);
      fillMemory(address, 0, thing.size);
    }
    this.initialize(thing, address);
    this.setRoot(root, thing);
    return thing;
  }

  private initialize(thing: Thing, address: number) {
    this.things.push(thing);
    thing.address = address;
    store16(address, thing.type.id);
    if (thing.type.itemSize) store32(address + layout.LENGTH_OFFSET, thing.length);
    if (thing.isVector || (thing.type.itemSize && thing.size === 8)) return;
    const last = address + thing.size - 4;
    if (load32(last) !== 0) throw new Error("a new object is not zeroed");
    store32(last, (thing.stamp = ++this.stamps));
  }

  root(index: number) {
    const thing = this.roots[index] as Thing;
    thing.address = load32(this.rootSlot(index));
    return thing;
  }

  setRoot(index: number, value: Value) {
    this.roots[index] = value;
    storeValue(this.rootSlot(index), true, value);
  }

  write(target: Thing, index: number, value: Value) {
    if (typeof value === "number" && !target.isBoxed(index)) value = null;
    const needsBarrier = value instanceof Thing && !this.frozen.includes(value);
    if (needsBarrier && flagsOf(target.address) & layout.FLAG_TRACK_WRITES) {
      if (target.isVector) gc.rememberItem(target.address, index);
      else gc.rememberObject(target.address);
    }
    target.slots[index] = value;
    storeValue(target.address + target.offsetOf(index), target.isBoxed(index), value);
  }

  copy(target: Thing, at: number, source: Thing, from: number, count: number) {
    gc.beforeBulkCopy(target.address, at, count);
    const bytes = count * target.type.itemSize!;
    copyMemory(target.address + target.offsetOf(at), source.address + source.offsetOf(from), bytes);
    source.slots.slice(from, from + count).forEach((value, index) => (target.slots[at + index] = value));
  }

  /** Adds a new object to the front of the list that a root holds. Uses the last root too. */
  prepend(root: number, type: Type, length = 0) {
    const spare = this.roots.length - 1;
    const thing = this.allocate(spare, type, length);
    this.write(thing, 0, this.roots[root] && this.root(root));
    this.setRoot(root, thing);
    this.setRoot(spare, null);
  }

  /** An identity hash is a field that is stored without a barrier, the first time that it is asked for. */
  setHash(thing: Thing, hash: number) {
    store32(thing.address + thing.size - 4, (thing.stamp = hash));
  }

  /** Gives a weak cell's key as `deref` would. */
  readKey(cell: Thing) {
    gc.beforeWeakRead(cell.address);
    return load32(cell.address + cell.offsetOf(KEY));
  }

  /** Pins what a root holds. */
  pin(root: number) {
    if (isYoung(this.root(root).address)) this.minor();
    const thing = this.root(root);
    addPin(thing.address);
    this.pinned.push([thing, thing.address]);
  }

  unpin(index: number) {
    removePin(this.pinned.splice(index, 1)[0][1]);
  }

  minor() {
    collectYoung(this.shadowTop);
  }

  /** Starts a major collection if none is under way. */
  majorStep(budget: number) {
    this.minor();
    collectStep(this.shadowTop, budget);
  }

  collectFully() {
    this.minor();
    collectFully(this.shadowTop);
  }
}

function storeValue(slot: number, boxed: boolean, value: Value) {
  store32(slot, value instanceof Thing ? value.address : (value ?? 0));
  if (boxed) store32(slot + 4, typeof value === "number" ? NUMBER_TAG : layout.BOX_TAG);
}
