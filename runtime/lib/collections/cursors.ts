// Live iteration over a hash table: a cursor sees the entries that are added, and not those that are deleted.

import { specialize } from "../../rlib.ts";
import { Cursor } from "../array/cursors.ts";
import { asLength } from "../array/length.ts";
import { currentPosition, type Epoch, type HashTable } from "./table.ts";

export interface Entries<K, V> extends HashTable<K> {
  readonly [Symbol.toStringTag]: string;
  $valueAt(position: number): V;
}

abstract class TableCursor<K, V, Item> extends Cursor<Item> {
  declare readonly $table: Entries<K, V>;
  /** Null once finished, which is for good. */
  declare $epoch: Epoch | null;
  declare $position: number;

  constructor(table: Entries<K, V>) {
    super();
    this.$table = table;
    this.$epoch = table.$currentEpoch();
    this.$position = 0;
  }

  get [Symbol.toStringTag](): string {
    return this.$table[Symbol.toStringTag] + " Iterator";
  }

  $has(_position: number): boolean {
    const epoch = this.$epoch;
    if (epoch === null) return false;
    const table = this.$table;
    let position = this.$position;
    if (epoch.next !== null) {
      position = currentPosition(epoch, position);
      this.$epoch = table.$currentEpoch();
    }
    for (const used = table.$used; position < used; position++) {
      if (!table.$isLive(position)) continue;
      this.$position = asLength(position);
      return true;
    }
    this.$epoch = null;
    return false;
  }

  $take(): number {
    const position = this.$position;
    this.$position = asLength(position + 1);
    return position;
  }
}

export class TableKeys<K, V> extends TableCursor<K, V, K> {
  $at(_position: number): K {
    return this.$table.$keyAt(this.$take());
  }
}

export class TableValues<K, V> extends TableCursor<K, V, V> {
  $at(_position: number): V {
    return this.$table.$valueAt(this.$take());
  }
}

export class TableEntries<K, V> extends TableCursor<K, V, [K, V]> {
  $at(_position: number): [K, V] {
    const position = this.$take();
    return [this.$table.$keyAt(position), this.$table.$valueAt(position)];
  }
}

[TableKeys, TableValues, TableEntries].forEach((cursor) => specialize.ctrLocation()(cursor));
