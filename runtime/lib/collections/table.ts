// The insertion-ordered hash table under Map, Set and dictionaries.
//
// Keys lie in `$keys` in the order they came; an entry's number there is its position. Deleting leaves a hole.
// A full or mostly empty vector is replaced by one without the holes. A subclass keeps values at the same positions.
//
// A small table is searched from end to end. A larger one gets `$index` on its first search: open addressing with
// linear probing, at most half full, where a slot holds a position or EMPTY. A slot that leads to a hole is a
// tombstone, which a search passes and an insertion reuses. Frozen tables come without an index.
//
// The table does not know its cursors. They hold its current Epoch, and when positions change the table notes in
// that epoch how, and starts another.

import {
  clz32,
  hole,
  imul,
  isHole,
  newVector,
  type Vector,
  vectorGet,
  vectorLength,
  vectorSet,
} from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";
import { asLength, failTooLong } from "../array/length.ts";
import { fatal } from "../io/fatal.ts";
import { hashOf, sameValueZero } from "./keys.ts";

const MIN_CAPACITY = 4;
/** Keeps the index within the length of a vector. */
const MAX_SIZE = 2 ** 27;
const MAX_UNINDEXED = 8;
/** A table of at most this capacity is not worth shrinking. */
const SHRINK_LIMIT = 32;
const EMPTY = -1;
/** 2^32 divided by the golden ratio. The top bits of its multiples are spread evenly. */
const SPREAD = 0x9e3779b1 | 0;

/** A time during which positions keep their meaning. */
export class Epoch {
  next: Epoch | null = null;
  /** The positions dropped at the end of this epoch, in order. Null if all were. */
  dropped: number[] | null = null;
}

/** What a position of a past epoch has become. */
export const currentPosition = neverInline((past: Epoch, position: number): number => {
  let current = position;
  for (let epoch = past, next = past.next; next !== null; epoch = next, next = next.next) {
    const dropped = epoch.dropped;
    let before = 0;
    if (dropped === null) before = current;
    else while (before < dropped.length && dropped[before] < current) before++;
    current = asLength(current - before);
  }
  return current;
});

export function failNoEntry(): never {
  return fatal("a collection's entry was read where there is none");
}

function powerOfTwoAbove(count: number): number {
  return asLength(1 << (32 - clz32(count)));
}

function firstSlot(hash: number, mask: number): number {
  return (imul(hash, SPREAD) >> clz32(mask)) & mask;
}

export class HashTable<K> {
  /** Null until the first insertion. */
  declare $keys: Vector<K> | null;
  declare $index: Vector<number> | null;
  /** Null while no cursor needs one. */
  declare $epoch: Epoch | null;
  /** How many positions are taken, holes included. */
  declare $used: number;
  declare $size: number;

  constructor() {
    this.$keys = null;
    this.$index = null;
    this.$epoch = null;
    this.$used = 0;
    this.$size = 0;
  }

  // A subclass may let a key of another type stand for one of its own.
  $matches(found: K, key: unknown): boolean {
    return sameValueZero(found, key);
  }

  $hashOf(key: unknown): number {
    return hashOf(key);
  }

  /** The key's position, or -1. */
  $find(key: unknown): number {
    const keys = this.$keys;
    if (keys === null) return -1;
    const used = this.$used;
    if (used > MAX_UNINDEXED) return this.$probe(keys, key);
    for (let position = 0; position < used; position++) {
      const found = vectorGet(keys, position);
      if (!isHole(found) && this.$matches(found, key)) return position;
    }
    return -1;
  }

  $probe(keys: Vector<K>, key: unknown): number {
    const index = this.$index ?? this.$buildIndex(keys);
    const mask = asLength(vectorLength(index) - 1);
    for (let slot = firstSlot(this.$hashOf(key), mask); ; slot = (slot + 1) & mask) {
      const position = vectorGet(index, slot);
      if (position < 0) return -1;
      const found = vectorGet(keys, position);
      if (!isHole(found) && this.$matches(found, key)) return position;
    }
  }

  $buildIndex(keys: Vector<K>): Vector<number> {
    const slots = powerOfTwoAbove(2 * vectorLength(keys) - 1);
    const index = newVector<number>(slots);
    for (let slot = 0; slot < slots; slot++) vectorSet(index, slot, EMPTY);
    const used = this.$used;
    for (let position = 0; position < used; position++) {
      const key = vectorGet(keys, position);
      if (!isHole(key)) this.$enter(index, keys, hashOf(key), position);
    }
    this.$index = index;
    return index;
  }

  $enter(index: Vector<number>, keys: Vector<K>, hash: number, position: number): void {
    const mask = asLength(vectorLength(index) - 1);
    for (let slot = firstSlot(hash, mask); ; slot = (slot + 1) & mask) {
      const taken = vectorGet(index, slot);
      if (taken < 0 || isHole(vectorGet(keys, taken))) return vectorSet(index, slot, position);
    }
  }

  /** Adds a key that is not there, and gives its position. */
  $insert(key: K): number {
    let keys = this.$keys;
    if (keys === null || this.$used >= vectorLength(keys)) keys = this.$resize();
    const position = this.$used;
    // Minus zero is stored as zero.
    vectorSet(keys, position, typeof key === "number" && key === 0 ? (0 as K) : key);
    const index = this.$index;
    if (index !== null) this.$enter(index, keys, hashOf(key), position);
    this.$used = asLength(position + 1);
    this.$size = asLength(this.$size + 1);
    return position;
  }

  /** Moves the entries together, into vectors that they fill about half. */
  $resize(): Vector<K> {
    const size = this.$size;
    if (size >= MAX_SIZE) failTooLong();
    const capacity = powerOfTwoAbove((size + (size >> 1)) | (MIN_CAPACITY - 1));
    const keys = newVector<K>(capacity);
    this.$moveValues(capacity);
    this.$gather(keys, this.$keys);
    if (size < this.$used) this.$noteDropped();
    this.$keys = keys;
    this.$index = null;
    this.$used = size;
    return keys;
  }

  /** Copies the items of `source` that belong to entries to the start of `target`. */
  $gather<T>(target: Vector<T>, source: Vector<T> | null): void {
    if (source === null) return;
    const used = this.$used;
    let count = 0;
    for (let position = 0; position < used; position++) {
      if (this.$isLive(position)) vectorSet(target, count++, vectorGet(source, position));
    }
  }

  $noteDropped(): void {
    if (this.$epoch === null) return;
    const dropped: number[] = [];
    const used = this.$used;
    for (let position = 0; position < used; position++) if (!this.$isLive(position)) dropped.push(position);
    this.$endEpoch(dropped);
  }

  $endEpoch(dropped: number[] | null): void {
    const epoch = this.$epoch;
    if (epoch === null) return;
    epoch.dropped = dropped;
    this.$epoch = epoch.next = new Epoch();
  }

  $currentEpoch(): Epoch {
    return this.$epoch ?? (this.$epoch = new Epoch());
  }

  $isLive(position: number): boolean {
    const keys = this.$keys;
    return keys !== null && !isHole(vectorGet(keys, position));
  }

  $keyAt(position: number): K {
    const keys = this.$keys;
    if (keys === null) return failNoEntry();
    const key = vectorGet(keys, position);
    return isHole(key) ? failNoEntry() : key;
  }

  // A subclass with values overrides these two.
  $moveValues(_capacity: number): void {}
  $forgetValue(_position: number): void {}

  $remove(key: K): boolean {
    const position = this.$find(key);
    const keys = this.$keys;
    if (position < 0 || keys === null) return false;
    vectorSet(keys, position, hole());
    this.$forgetValue(position);
    const size = asLength(this.$size - 1);
    this.$size = size;
    const capacity = vectorLength(keys);
    if (capacity > SHRINK_LIMIT && size < capacity >> 3) this.$resize();
    return true;
  }

  $clear(): void {
    this.$endEpoch(null);
    this.$keys = null;
    this.$index = null;
    this.$used = 0;
    this.$size = 0;
  }
}

neverInline(HashTable.prototype.$buildIndex);
neverInline(HashTable.prototype.$resize);
