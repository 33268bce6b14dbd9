// What Map and Set have in common. A Set's values are its keys.

import { Vector } from "../../intrinsics/index.ts";
import { requireFunction } from "../array/callbacks.ts";
import { TableEntries, TableKeys, TableValues } from "./cursors.ts";
import { HashTable } from "./table.ts";

/** For build time. */
export function frozenVector<T>(items: T[]): Vector<T> | null {
  return items.length > 0 ? new Vector(items) : null;
}

/** The fields of a frozen table. Hashes of objects do not exist until run time, and so neither does the index. */
export function frozenKeys<K>(keys: K[]): Partial<HashTable<K>> {
  return { $keys: frozenVector(keys), $index: null, $epoch: null, $used: keys.length, $size: keys.length };
}

export abstract class Collection<K, V> extends HashTable<K> {
  abstract get [Symbol.toStringTag](): string;
  abstract $valueAt(position: number): V;

  keys(): TableKeys<K, V> {
    return new TableKeys(this);
  }

  values(): TableValues<K, V> {
    return new TableValues(this);
  }

  entries(): TableEntries<K, V> {
    return new TableEntries(this);
  }

  forEach(visit: (value: V, key: K, collection: unknown) => void, thisArg?: unknown): void {
    requireFunction(visit);
    const cursor = new TableKeys(this);
    while (cursor.$has(0)) {
      const position = cursor.$take();
      visit.call(thisArg, this.$valueAt(position), this.$keyAt(position), this);
    }
  }
}
