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
  // `addCommonMembers` puts these on the prototypes.
  declare readonly size: number;
  declare readonly has: (key: K) => boolean;
  declare readonly delete: (key: K) => boolean;
  declare readonly clear: () => void;
  declare readonly keys: () => TableKeys<K, V>;
  declare readonly values: () => TableValues<K, V>;
  declare readonly entries: () => TableEntries<K, V>;
  declare readonly forEach: (visit: (value: V, key: K, collection: unknown) => void, thisArg?: unknown) => void;

  abstract get [Symbol.toStringTag](): string;
  abstract $valueAt(position: number): V;
}

type AnyCollection = Collection<unknown, unknown>;

/**
 * Map and Set each get functions of their own, since those of one must reject the other. The method that is named
 * `iterator` also goes by `Symbol.iterator` and by `aliases`.
 */
export function addCommonMembers(prototype: object, iterator: "entries" | "keys", ...aliases: string[]): void {
  const members: ThisType<AnyCollection> = {
    get size(): number {
      return this.$size;
    },

    has(key: unknown): boolean {
      return this.$find(key) >= 0;
    },

    delete(key: unknown): boolean {
      return this.$remove(key);
    },

    clear(): void {
      this.$clear();
    },

    keys(): object {
      return new TableKeys(this);
    },

    values(): object {
      return new TableValues(this);
    },

    entries(): object {
      return new TableEntries(this);
    },

    forEach(visit: (value: unknown, key: unknown, collection: unknown) => void, thisArg?: unknown): void {
      requireFunction(visit);
      const cursor = new TableKeys(this);
      while (cursor.$has(0)) {
        const position = cursor.$take();
        visit.call(thisArg, this.$valueAt(position), this.$keyAt(position), this);
      }
    },
  };
  const descriptors: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(members);
  for (const name of [...aliases, Symbol.iterator]) descriptors[name] = descriptors[iterator];
  for (const key of Reflect.ownKeys(descriptors))
    Object.defineProperty(prototype, key, { ...descriptors[key], enumerable: false });
}
