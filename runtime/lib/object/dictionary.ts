import { unspecialized } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { indexNamed } from "../array/length.ts";
import { sortItems } from "../array/sort.ts";
import { JsMap } from "../collections/map.ts";

const byIndex = (a: string, b: string): number => indexNamed(a) - indexNamed(b);

/** One version, so that all dictionaries share one array type and one sort. */
const indicesFirst = unspecialized((keys: string[]): string[] => {
  const ordered: string[] = [];
  for (const key of keys) if (indexNamed(key) >= 0) ordered.push(key);
  if (ordered.length === 0) return keys;
  sortItems(ordered, byIndex);
  for (const key of keys) if (indexNamed(key) < 0) ordered.push(key);
  return ordered;
});

/** The own properties of an object that has computed keys or loses some. Programs never see it. */
export class Dictionary<V> extends JsMap<string, V> {
  // Spelt out because the default one would pass a rest array along.
  constructor() {
    super();
  }

  /** For build time. */
  static $of<V>(entries: [string, V][]): Dictionary<V> {
    return Object.assign(new Dictionary<V>(), JsMap.$freeze(new Map(entries)));
  }

  $get(key: string): V | undefined {
    return this.get(key);
  }

  $set(key: string, value: V): void {
    this.set(key, value);
  }

  $contains(key: string): boolean {
    return this.has(key);
  }

  $delete(key: string): boolean {
    this.delete(key);
    return true;
  }

  /** Array indices come first, ascending. Keys added meanwhile are not visited, nor are those deleted. */
  $forEach(visit: (key: string, value: V) => void): void {
    for (const key of indicesFirst([...this.keys()])) {
      const position = this.$find(key);
      if (position >= 0) visit(key, this.$valueAt(position));
    }
  }
}

specialize.ctrLocation()(Dictionary);
