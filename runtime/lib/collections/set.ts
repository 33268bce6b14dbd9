import { specialize } from "../../rlib.ts";
import { addCommonMembers, Collection, frozenKeys } from "./collection.ts";
import { TableKeys } from "./cursors.ts";
import type { HashTable } from "./table.ts";

export class JsSet<K> extends Collection<K, K> {
  constructor(keys?: Iterable<K> | null) {
    super();
    if (keys === undefined || keys === null) return;
    for (const key of keys) this.add(key);
  }

  static $freeze<K>(host: Set<K>): Partial<HashTable<K>> {
    // A subclass may have overridden this method.
    return frozenKeys<K>([...Set.prototype.keys.call(host)]);
  }

  get [Symbol.toStringTag](): string {
    return "Set";
  }

  $valueAt(position: number): K {
    return this.$keyAt(position);
  }

  add(key: K): this {
    if (this.$find(key) < 0) this.$insert(key);
    return this;
  }

  $iterate(): TableKeys<K, K> {
    return new TableKeys(this);
  }
}

addCommonMembers(JsSet.prototype, "keys", "values");
specialize.ctrLocation()(JsSet);
