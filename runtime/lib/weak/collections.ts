import { missing } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { failNotAnEntry } from "../collections/map.ts";
import { throwTypeError } from "../errors.ts";
import { canBeHeldWeakly } from "./cell.ts";
import type { WeakContents } from "./frozen.ts";
import { frozenTable, WeakTable } from "./table.ts";

export class JsWeakMap<K, V> extends WeakTable<K, V> {
  constructor(entries?: Iterable<readonly [K, V]> | null) {
    super();
    if (entries === undefined || entries === null) return;
    for (const entry of entries) {
      if (typeof entry !== "object") failNotAnEntry();
      this.set(entry[0], entry[1]);
    }
  }

  static $freeze(host: WeakMap<object, unknown>, contents?: WeakContents): Partial<WeakTable<unknown, unknown>> {
    // A subclass may have overridden this method.
    const { get } = WeakMap.prototype;
    return frozenTable(contents && [...contents.keys].map((key) => [key, get.call(host, key as object)]));
  }

  get [Symbol.toStringTag](): string {
    return "WeakMap";
  }

  get(key: K): V | undefined {
    const cell = this.$find(key);
    return cell === null ? missing() : cell.$weakValue;
  }

  set(key: K, value: V): this {
    if (!canBeHeldWeakly(key)) throwTypeError("Invalid value used as weak map key");
    this.$put(key, value);
    return this;
  }
}

export class JsWeakSet<K> extends WeakTable<K, undefined> {
  constructor(keys?: Iterable<K> | null) {
    super();
    if (keys === undefined || keys === null) return;
    for (const key of keys) this.add(key);
  }

  static $freeze(_host: WeakSet<object>, contents?: WeakContents): Partial<WeakTable<unknown, undefined>> {
    return frozenTable(contents && [...contents.keys].map((key) => [key, undefined]));
  }

  get [Symbol.toStringTag](): string {
    return "WeakSet";
  }

  add(key: K): this {
    if (!canBeHeldWeakly(key)) throwTypeError("Invalid value used in weak set");
    this.$put(key, undefined);
    return this;
  }
}

specialize.ctrLocation()(JsWeakMap);
specialize.ctrLocation()(JsWeakSet);
