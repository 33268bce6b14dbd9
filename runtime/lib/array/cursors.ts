// Iterator objects. Each is its own cursor and keeps its own position, so a loop that stops early can be resumed.
// Keys, values and entries have a class each, which keeps their types apart.

import { assumeInt, missing } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { MAX_POSITION } from "./length.ts";
import type { List } from "./shared.ts";

export abstract class Cursor<T> {
  abstract $has(position: number): boolean;
  /** Takes the next item. Called once, right after `$has` gave true. */
  abstract $at(position: number): T;

  $after(_position: number): number {
    return 0;
  }

  $iterate(): this {
    return this;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<T, undefined> {
    if (this.$has(0)) return { value: this.$at(0), done: false };
    return { value: missing(), done: true };
  }
}

abstract class ListCursor<T, Item> extends Cursor<Item> {
  declare readonly $list: List<T>;
  declare $index: number;

  constructor(list: List<T>) {
    super();
    this.$list = list;
    this.$index = 0;
  }

  get [Symbol.toStringTag](): string {
    return "Array Iterator";
  }

  $has(_position: number): boolean {
    if (this.$index < this.$list.$length) return true;
    // A finished iterator stays finished, even if the array grows.
    this.$index = MAX_POSITION;
    return false;
  }

  $take(): number {
    const index = this.$index;
    this.$index = assumeInt(index + 1, 0, MAX_POSITION);
    return index;
  }
}

export class ListKeys<T> extends ListCursor<T, number> {
  $at(_position: number): number {
    return this.$take();
  }
}

export class ListValues<T> extends ListCursor<T, T> {
  $at(_position: number): T {
    return this.$list.$at(this.$take());
  }
}

export class ListEntries<T> extends ListCursor<T, [number, T]> {
  $at(_position: number): [number, T] {
    const index = this.$take();
    return [index, this.$list.$at(index)];
  }
}

[ListKeys, ListValues, ListEntries].forEach((cursor) => specialize.ctrLocation()(cursor));
