// `{ ...source }` and the rest of an object pattern. While the properties of both sides are known, the result is
// a shape for each list of keys that it can have. Otherwise they are copied one by one.

import { liveKey } from "../../flow/keys.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { constantOf } from "../types/type.ts";
import { redefinedNames } from "./attributes.ts";
import { callSupport } from "./calls.ts";
import { hasOnlyFields } from "./copying.ts";
import type { Elaborator } from "./elaborator.ts";
import { hasNamed } from "./elements.ts";
import { ownKeys } from "./enumeration.ts";
import { isIndexLike } from "./keyed-dispatch.ts";
import { newObject } from "./literals.ts";
import { resolve } from "./members.ts";
import { getProperty } from "./properties.ts";
import { deleteKey, hasSymbolEntries } from "./symbol-keys.ts";

/** Each pair of classes, and each property that may be absent, needs code of its own. */
const MAX_COMBINATIONS = 64;

type Entries = ReadonlyMap<string, Typed>;

/** How many lists of keys an object of this class can have. */
function countVariants(cx: Elaborator, cls: ClassDef): number {
  if (!hasOnlyFields(cx, cls)) return Infinity;
  const { names, symbols, isOrdered } = ownKeys(cx, cls);
  if (!isOrdered || redefinedNames(cls).length > 0 || hasSymbolEntries(cx, cls) || names.some(isIndexLike))
    return Infinity;
  const mayLack = (name: string): boolean => !cls.singleton && resolve(cx, cls, name, undefined).member !== undefined;
  return 2 ** [...names, ...symbols].filter(mayLack).length;
}

function variantsOf(cx: Elaborator, value: Typed): number {
  if (value.type.strings) return Infinity;
  return Math.max(
    1,
    cx.classesAt(value).reduce((count, cls) => count + countVariants(cx, cls), 0),
  );
}

/** Reads the value's properties into a copy of `entries`, and goes on with `finish` for each way that can end. */
function collect(
  cx: Elaborator,
  value: Typed,
  omit: readonly string[],
  entries: Entries,
  finish: (entries: Entries) => Typed,
): Typed {
  const readAll = (object: Typed, keys: readonly string[], before: Entries): Typed => {
    const found = new Map(before);
    for (const [index, key] of keys.entries()) {
      const has = hasNamed(cx, object, key, true);
      const rest = (more: Entries): Typed => readAll(object, keys.slice(index + 1), more);
      const present = (): Typed => rest(new Map(found).set(key, getProperty(cx, object, key)));
      if (constantOf(has.type)?.value !== true) return cx.when(has, present, () => rest(found));
      found.set(key, getProperty(cx, object, key));
    }
    return finish(found);
  };
  const branches = cx.groupClasses(
    value,
    (cls) => [cls, ownKeys(cx, cls)],
    (object, [{ names, symbols }]) => {
      const keys = [...names, ...symbols].filter((key) => !omit.includes(key));
      return readAll(object, keys, entries);
    },
  );
  return cx.split(value, branches, () => finish(entries));
}

/** `target` is the literal so far, which nothing else has seen. */
export function spreadObject(cx: Elaborator, target: Typed, source: Typed, omit: readonly string[]): Typed {
  if (variantsOf(cx, target) * variantsOf(cx, source) > MAX_COMBINATIONS) {
    callSupport(cx, "copyProperties", target, source);
    for (const key of omit) deleteKey(cx, target, cx.constant(liveKey(key)));
    return target;
  }
  const isBare = cx.classesAt(target)[0].prototype === null;
  const finish = (entries: Entries): Typed => newObject(cx, [...entries.keys()], [...entries.values()], isBare);
  return collect(cx, target, [], new Map(), (entries) => collect(cx, source, omit, entries, finish));
}
