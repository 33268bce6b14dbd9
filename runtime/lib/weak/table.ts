// The hash table under WeakMap and WeakSet: a vector of chains of weak cells.
//
// The collector only clears cells. An insertion that finds the table full drops the cleared ones, and sizes the
// table for what is left, so a table whose keys keep dying stays small.

import { clz32, imul, newVector, Vector, vectorGet, vectorLength, vectorSet } from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";
import { asLength } from "../array/length.ts";
import { identityOf } from "../collections/keys.ts";
import { canBeHeldWeakly, WeakCell } from "./cell.ts";
import { requireKnownContents } from "./frozen.ts";

const MIN_BUCKETS = 4;
/** 2^32 divided by the golden ratio. The top bits of its multiples are spread evenly. */
const SPREAD = 0x9e3779b1 | 0;

type Buckets<K, V> = Vector<WeakCell<K, V> | null>;

function bucketOf<K, V>(buckets: Buckets<K, V>, key: object): number {
  const mask = asLength(vectorLength(buckets) - 1);
  return (imul(identityOf(key), SPREAD) >> clz32(mask)) & mask;
}

/** For build time. Hashes do not exist until run time, so each cell is in a chain of its own. */
export function frozenTable<K, V>(entries: [K, V][] | undefined): Partial<WeakTable<K, V>> {
  const cells = (entries ?? []).map(([key, value]) => new WeakCell(key, value, null));
  const $buckets = cells.length > 0 ? new Vector<WeakCell<K, V> | null>(cells) : null;
  return { $buckets, $cells: cells.length, $isUnhashed: cells.length > 0, $isUnknown: entries === undefined };
}

export class WeakTable<K, V> {
  /** Null until the first insertion. */
  declare $buckets: Buckets<K, V> | null;
  /** Cleared ones included. */
  declare $cells: number;
  declare $isUnhashed: boolean;
  declare $isUnknown: boolean;

  constructor() {
    this.$buckets = null;
    this.$cells = 0;
    this.$isUnhashed = false;
    this.$isUnknown = false;
  }

  $find(key: K): WeakCell<K, V> | null {
    requireKnownContents(this.$isUnknown);
    if (this.$isUnhashed) this.$rehash();
    const buckets = this.$buckets;
    if (buckets === null || !canBeHeldWeakly(key)) return null;
    let cell = vectorGet(buckets, bucketOf(buckets, key));
    while (cell !== null && cell.$weakKey !== key) cell = cell.$next;
    return cell;
  }

  $put(key: K & object, value: V): void {
    const cell = this.$find(key);
    if (cell !== null) {
      cell.$weakValue = value;
      return;
    }
    let buckets = this.$buckets;
    if (buckets === null || this.$cells >= vectorLength(buckets)) buckets = this.$rehash();
    const bucket = bucketOf(buckets, key);
    vectorSet(buckets, bucket, new WeakCell<K, V>(key, value, vectorGet(buckets, bucket)));
    this.$cells = asLength(this.$cells + 1);
  }

  $countLive(): number {
    const buckets = this.$buckets;
    let count = 0;
    for (let bucket = 0; buckets !== null && bucket < vectorLength(buckets); bucket++) {
      for (let cell = vectorGet(buckets, bucket); cell !== null; cell = cell.$next) {
        if (cell.$weakKey !== null) count = asLength(count + 1);
      }
    }
    return count;
  }

  /** Makes room for at least half as many cells again. */
  $rehash(): Buckets<K, V> {
    const live = this.$countLive();
    const length = asLength(1 << (32 - clz32((live + (live >> 1)) | (MIN_BUCKETS - 1))));
    const buckets: Buckets<K, V> = newVector(length);
    for (let bucket = 0; bucket < length; bucket++) vectorSet(buckets, bucket, null);
    const old = this.$buckets;
    for (let from = 0; old !== null && from < vectorLength(old); from++) {
      for (let cell = vectorGet(old, from); cell !== null;) {
        const next: WeakCell<K, V> | null = cell.$next;
        const key = cell.$key();
        if (canBeHeldWeakly(key)) {
          const bucket = bucketOf(buckets, key);
          cell.$next = vectorGet(buckets, bucket);
          vectorSet(buckets, bucket, cell);
        }
        cell = next;
      }
    }
    this.$buckets = buckets;
    this.$cells = live;
    this.$isUnhashed = false;
    return buckets;
  }

  has(key: K): boolean {
    return this.$find(key) !== null;
  }

  delete(key: K): boolean {
    const cell = this.$find(key);
    const buckets = this.$buckets;
    if (cell === null || buckets === null || !canBeHeldWeakly(key)) return false;
    const bucket = bucketOf(buckets, key);
    let before = vectorGet(buckets, bucket);
    if (before === cell) vectorSet(buckets, bucket, cell.$next);
    for (; before !== null; before = before.$next) if (before.$next === cell) before.$next = cell.$next;
    this.$cells = asLength(this.$cells - 1);
    return true;
  }
}

neverInline(WeakTable.prototype.$rehash);
