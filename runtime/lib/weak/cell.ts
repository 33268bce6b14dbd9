import { control } from "../../gc/control.ts";
import { beforeWeakRead } from "../../gc/entry.ts";
import { addressOf } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import type { JsSymbol } from "../symbol/index.ts";

/** The collector knows this class and its first two fields: see gc/weak.ts. */
export class WeakCell<K, V> {
  /** Null once the key has died. Use `$key`, unless it is only to be compared with a live object. */
  declare $weakKey: K | null;
  /** May be read only while the key is alive. */
  declare $weakValue: V;
  declare $next: WeakCell<K, V> | null;

  constructor(key: K, value: V, next: WeakCell<K, V> | null) {
    control.hasWeakCells = true;
    // The annotator must see the null that the collector may store.
    this.$weakKey = null;
    this.$weakKey = key;
    this.$weakValue = value;
    this.$next = next;
  }

  $key(): K | null {
    beforeWeakRead(addressOf(this));
    return this.$weakKey;
  }
}

specialize.ctrLocation()(WeakCell);

export function canBeHeldWeakly(value: unknown): value is object {
  if (typeof value === "symbol") return !(value as unknown as JsSymbol).$isRegistered;
  return typeof value === "function" || (typeof value === "object" && value !== null);
}
