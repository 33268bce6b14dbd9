// What an array pattern reads from an iterable that is not an array, when the pattern itself runs code. The steps of
// the iterator must then come between its defaults, targets and inner patterns.

import { missing } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { asLength } from "./length.ts";

interface Cursor<T> {
  $has(position: number): boolean;
  $at(position: number): T;
  $after(position: number): number;
  $close?(): void;
}

export class LazyItems<T> {
  declare readonly $cursor: Cursor<T>;
  $position = 0;
  /** Also true during a step, since an iterator that throws is not closed. */
  $isDone = false;

  constructor(cursor: Cursor<T>) {
    this.$cursor = cursor;
  }

  /** The pattern asks for each index once, in order. */
  $get(_index: number): T | undefined {
    if (this.$isDone) return missing();
    this.$isDone = true;
    const cursor = this.$cursor;
    if (!cursor.$has(this.$position)) return missing();
    const item = cursor.$at(this.$position);
    this.$position = asLength(cursor.$after(this.$position));
    this.$isDone = false;
    return item;
  }

  $rest(): T[] {
    const items: T[] = [];
    for (let item = this.$get(0); !this.$isDone; item = this.$get(0)) items.push(item as T);
    return items;
  }

  $finish(): void {
    if (!this.$isDone && this.$cursor.$close !== undefined) this.$cursor.$close();
  }
}

specialize.ctrLocation()(LazyItems);
