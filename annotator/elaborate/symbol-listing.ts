// Listing the properties whose keys are symbols. symbol-keys.ts says where they are kept.

import { isSymbolKey, liveKey } from "../../flow/keys.ts";
import { type ClassDef, commonStart } from "../classes.ts";
import { enumerableKeys, ownNames } from "../frozen-data.ts";
import type { Typed } from "../steps.ts";
import { nonPrimitivesIn } from "../types/parts.ts";
import { classesOf } from "../types/type.ts";
import { arithmetic } from "./arithmetic.ts";
import { callSupport, callValue } from "./calls.ts";
import { order } from "./comparisons.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { hasNamed } from "./elements.ts";
import { ownKeys } from "./enumeration.ts";
import { stopInstead } from "./failures.ts";
import { readShown } from "./listing.ts";
import { getProperty } from "./properties.ts";
import { hasSymbolEntries, withSymbolEntries } from "./symbol-keys.ts";

/** Copying reads values in any order. Showing runs no getter. Listing needs keys alone, enumerable or not. */
export type Purpose = "copy" | "show" | "list";

function symbolNames(cx: Elaborator, cls: ClassDef, purpose: Purpose): readonly string[] {
  if (cls.kind === "tuple" || cx.library.hostOfClass(cls)) return [];
  const { symbols } = ownKeys(cx, cls);
  const all = purpose === "list" && cls.singleton ? ownNames(cls.singleton).filter(isSymbolKey) : [];
  return [...new Set([...all, ...symbols])];
}

/** Nothing records the order in which symbols were added, so at most one may follow those that every object starts with. */
function requireKnownOrder(cx: Elaborator, object: Typed, cls: ClassDef, names: readonly string[]): void {
  const frozen = cls.frozen.map(cls.singleton ? ownNames : enumerableKeys);
  const starts = [...(cls.definite ? [cls.keys] : []), ...frozen].map((keys) =>
    keys.filter((key) => names.includes(key)),
  );
  const first = starts.reduce<readonly string[]>(commonStart, starts[0] ?? []);
  const later = names.filter((name) => !first.includes(name) || cls.fields.get(name)?.deleted);
  if (later.length + +hasSymbolEntries(cx, cls) < 2) return;
  const hasEntries = withSymbolEntries(
    cx,
    object,
    (entries) => order(cx, ">", getProperty(cx, entries, "size"), cx.constant(0)),
    () => cx.constant(false),
  );
  const count = later.reduce((sum, name) => arithmetic(cx, "+", sum, hasNamed(cx, object, name, true)), hasEntries);
  const stop = (): never =>
    stopInstead(cx, "listing symbol keys that were added in an unknown order is not supported yet");
  cx.when(order(cx, ">", count, cx.constant(1)), stop, () => NOTHING);
}

/** Calls `visit` with each symbol that is an own key, and with what `purpose` reads for it. */
export function forEachSymbol(cx: Elaborator, value: Typed, visit: Typed, purpose: Purpose): Typed {
  const inClass = (object: Typed, cls: ClassDef): Typed => {
    const names = symbolNames(cx, cls, purpose);
    if (purpose !== "copy") requireKnownOrder(cx, object, cls, names);
    for (const name of names) {
      const visitOne = (): Typed => {
        const values =
          purpose === "list"
            ? []
            : purpose === "show"
              ? readShown(cx, object, cls, name)
              : [getProperty(cx, object, name)];
        callValue(cx, visit, NOTHING, [cx.constant(liveKey(name)), ...values]);
        return NOTHING;
      };
      cx.when(hasNamed(cx, object, name, true), visitOne, () => NOTHING);
    }
    return withSymbolEntries(
      cx,
      object,
      (entries) => callSupport(cx, "forEachPair", entries, visit),
      () => NOTHING,
    );
  };
  const hasAny = (cls: ClassDef): boolean => hasSymbolEntries(cx, cls) || symbolNames(cx, cls, purpose).length > 0;
  if (!classesOf(nonPrimitivesIn(value.type)).some(hasAny)) return NOTHING;
  return cx.splitByClass(value, inClass, () => NOTHING);
}
