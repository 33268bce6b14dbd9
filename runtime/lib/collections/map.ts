import { missing, newVector, type Vector, vectorForget, vectorGet, vectorSet } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import { addCommonMembers, Collection, frozenKeys, frozenVector } from "./collection.ts";
import { TableEntries } from "./cursors.ts";
import { failNoEntry } from "./table.ts";

export function failNotAnEntry(): never {
  return throwTypeError("Iterator value is not an entry object");
}

export class JsMap<K, V> extends Collection<K, V> {
  /** Null exactly when `$keys` is. */
  declare $values: Vector<V> | null;

  constructor(entries?: Iterable<readonly [K, V]> | null) {
    super();
    this.$values = null;
    if (entries === undefined || entries === null) return;
    for (const entry of entries) {
      if (typeof entry !== "object") failNotAnEntry();
      this.set(entry[0], entry[1]);
    }
  }

  static $freeze<K, V>(host: Map<K, V>): Partial<JsMap<K, V>> {
    // A subclass may have overridden these methods.
    const { keys, values } = Map.prototype;
    return { ...frozenKeys<K>([...keys.call(host)]), $values: frozenVector<V>([...values.call(host)]) };
  }

  get [Symbol.toStringTag](): string {
    return "Map";
  }

  $valueAt(position: number): V {
    const values = this.$values;
    return values === null ? failNoEntry() : vectorGet(values, position);
  }

  override $moveValues(capacity: number): void {
    const values = newVector<V>(capacity);
    this.$gather(values, this.$values);
    this.$values = values;
  }

  override $forgetValue(position: number): void {
    const values = this.$values;
    if (values !== null) vectorForget(values, position);
  }

  get(key: K): V | undefined {
    const position = this.$find(key);
    return position < 0 ? missing() : this.$valueAt(position);
  }

  set(key: K, value: V): this {
    let position = this.$find(key);
    if (position < 0) position = this.$insert(key);
    const values = this.$values;
    if (values === null) return failNoEntry();
    vectorSet(values, position, value);
    return this;
  }

  override $clear(): void {
    super.$clear();
    this.$values = null;
  }

  $iterate(): TableEntries<K, V> {
    return new TableEntries(this);
  }
}

addCommonMembers(JsMap.prototype, "entries");
specialize.ctrLocation()(JsMap);
