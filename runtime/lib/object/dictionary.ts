import { assumeInt, inBounds, isHole, type Vector, vectorGet, vectorLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { indexNamed } from "../array/length.ts";
import { JsMap } from "../collections/map.ts";
import { toText } from "../conversions.ts";
import { HASHED_NUMBERS, hashOfDigits, stringHash } from "../string/core.ts";
import { indicesFirst } from "./index-keys.ts";

const indexAt = (keys: Vector<string>, position: number): number => {
  const key = vectorGet(keys, position);
  return isHole(key) ? -1 : indexNamed(key);
};

/** The positions of the keys in JavaScript's order, or null if they are in it. */
const orderOf = unspecialized((keys: Vector<string>, used: number): number[] | null => {
  let first = 0;
  while (first < used && indexAt(keys, first) < 0) first++;
  if (first === used) return null;
  const indices: number[] = [];
  for (let position = 0; position < used; position++) indices.push(indexAt(keys, position));
  return indicesFirst(indices);
});

/** The own properties of an object that has computed keys or loses some. Programs never see it. */
export class Dictionary<V> extends JsMap<string, V> {
  /** Whether `$keys` and `$index` may be another dictionary's too. Then they are full, so adding a key replaces them. */
  $sharesKeys = false;

  // Spelt out because the default one would pass a rest array along.
  constructor() {
    super();
  }

  /** For build time. */
  static $of<V>(entries: [string, V][]): Dictionary<V> {
    return Object.assign(new Dictionary<V>(), JsMap.$freeze(new Map(entries)));
  }

  /** For a dictionary that is still empty. */
  $borrowKeys(keys: Vector<string>, index: Vector<number> | null, values: Vector<V>): void {
    this.$keys = keys;
    this.$index = index;
    this.$values = values;
    this.$used = this.$size = vectorLength(keys);
    this.$sharesKeys = true;
  }

  // At run time a key may also be a number, which stands for its text. Only an insertion has to make that text.
  override $find(key: unknown): number {
    if (typeof key !== "number") return super.$find(key);
    return inBounds(key, HASHED_NUMBERS) ? super.$find(assumeInt(key, 0, HASHED_NUMBERS)) : super.$find(toText(key));
  }

  override $matches(found: string, key: unknown): boolean {
    return typeof key === "number" ? stringHash(found) === hashOfDigits(key) : found === key;
  }

  override $hashOf(key: unknown): number {
    return typeof key === "number" ? hashOfDigits(key) : super.$hashOf(key);
  }

  override $insert(key: string | number): number {
    return super.$insert(typeof key === "number" ? toText(key) : key);
  }

  $get(key: string): V | undefined {
    return this.get(key);
  }

  $set(key: string, value: V): void {
    this.set(key, value);
  }

  $contains(key: string): boolean {
    return this.$find(key) >= 0;
  }

  $delete(key: string): boolean {
    if (this.$sharesKeys) {
      this.$resize();
      this.$sharesKeys = false;
    }
    this.$remove(key);
    return true;
  }

  /** Array indices come first, ascending. Keys added meanwhile are not visited, nor are those deleted. */
  $forEach(visit: (key: string, value: V) => void): void {
    const keys = this.$keys;
    if (keys === null) return;
    const used = this.$used;
    const order = orderOf(keys, used);
    const count = order === null ? used : order.length;
    for (let step = 0; step < count; step++) {
      const former = order === null ? step : (order[step] ?? 0);
      const key = vectorGet(keys, former);
      if (isHole(key)) continue;
      const position = this.$keys === keys ? former : this.$find(key);
      if (position >= 0) visit(key, this.$valueAt(position));
    }
  }
}

specialize.ctrLocation()(Dictionary);
