// The order of properties, where it is not known at build time.
//
// A class pays for this only once something lists it. Listing sets `leadingKeys`, the names with which all of its
// objects start. From then on each store that may add any other name also records that in a hidden field, in the
// form that runtime/lib/object/key-order.ts gives it.

import { type ClassDef, commonStart, ORDER } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn, specialsIn } from "../types/parts.ts";
import { Special } from "../types/type.ts";
import { callSupport } from "./calls.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { isListedIn } from "./enumeration.ts";
import { callShared, type Operation } from "./shared.ts";

/** Gives the leading keys, which may be fewer than `first`. */
export function keepOrder(cls: ClassDef, first: readonly string[]): readonly string[] {
  const leading = commonStart(cls.leadingKeys ?? first, first);
  if (leading.length !== cls.leadingKeys?.length) {
    cls.leadingKeys = leading;
    cls.notify();
  }
  return leading;
}

export function orderOf(cx: Elaborator, object: Typed): Typed {
  const order = cx.getField(object, ORDER);
  const empty = (): Typed => cx.constant(cx.library.support("NO_KEYS"));
  return cx.split(order, [[specialsIn(order.type, Special.hole), empty]], (known) => known);
}

/** Changes the order, in those of the objects that keep one. */
export function changeOrder(
  cx: Elaborator,
  object: Typed,
  change: "withKey" | "withComputedKey" | "withoutKey",
  key: Typed,
): Typed {
  cx.classesAt(object);
  const keepers = objectsIn(object.type, (cls) => cls.leadingKeys !== undefined);
  const update = (keeper: Typed): Typed =>
    cx.setField(keeper, ORDER, callSupport(cx, change, orderOf(cx, keeper), key));
  return cx.split(object, [[keepers, update]], () => NOTHING);
}

const recordKey: Operation = (cx, object, key) => changeOrder(cx, object, "withKey", key);

/** Comes before a store to a field, which may add the property. */
export function noteAddition(cx: Elaborator, object: Typed, name: string): void {
  const records = (cls: ClassDef): boolean =>
    cls.leadingKeys !== undefined && !cls.leadingKeys.includes(name) && isListedIn(cx, cls)(name);
  if (!cx.classesAt(object).some(records)) return;
  const record = (group: Typed): Typed => callShared(cx, recordKey, group, cx.constant(name));
  const recordIfAbsent = (group: Typed): Typed => {
    const old = cx.getField(group, name);
    return cx.split(old, [[specialsIn(old.type, Special.hole), () => record(group)]], () => NOTHING);
  };
  // Before its first store, a definite field holds no hole that could be tested for.
  const definite = objectsIn(object.type, (cls) => records(cls) && cls.definite?.has(name) === true);
  const optional = objectsIn(object.type, (cls) => records(cls) && !cls.definite?.has(name));
  cx.split(
    object,
    [
      [definite, record],
      [optional, recordIfAbsent],
    ],
    () => NOTHING,
  );
}
