// An object literal that has become a dictionary keeps its properties in a library Dictionary, in a hidden field.

import { ENTRIES } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { numbersIn } from "../types/parts.ts";
import { constantOf, MISSING } from "../types/type.ts";
import { toText } from "./arithmetic.ts";
import { type Elaborator, type Handler, NOTHING } from "./elaborator.ts";
import { invoke } from "./properties.ts";

export const entriesOf = (cx: Elaborator, object: Typed): Typed => cx.getField(object, ENTRIES);

/** The entries, about to be changed. */
export function entriesToChange(cx: Elaborator, object: Typed): Typed {
  for (const cls of cx.classesAt(object)) {
    if (cls.entriesChange) continue;
    cls.entriesChange = true;
    cls.notify();
  }
  return entriesOf(cx, object);
}

/** The key as a dictionary takes it: a number as it is, and anything else as text. */
export function withEntryKey(cx: Elaborator, key: Typed, use: Handler): Typed {
  const asText: Handler = (other) => use(toText(cx, other));
  return constantOf(key.type) ? asText(key) : cx.split(key, [[numbersIn(key.type), use]], asText);
}

/** `key` is a string or a number. Without `otherwise`, an absent key gives a missing value. */
export function getEntry(cx: Elaborator, object: Typed, key: Typed, otherwise?: () => Typed): Typed {
  const [frozen, name] = [constantOf(object.type)?.value, constantOf(key.type)?.value];
  // This keeps the members of an enum constant, although its reverse lookup makes it a dictionary.
  if (frozen && typeof name === "string" && !cx.classesAt(object)[0].entriesChange) {
    return Object.hasOwn(frozen, name) ? cx.constant(Reflect.get(frozen, name)) : (otherwise?.() ?? { type: MISSING });
  }
  const entries = entriesOf(cx, object);
  const get = (): Typed => invoke(cx, entries, "$get", key);
  return otherwise ? cx.when(invoke(cx, entries, "$contains", key), get, otherwise) : get();
}

export function setEntry(cx: Elaborator, object: Typed, key: Typed, value: Typed): Typed {
  invoke(cx, entriesToChange(cx, object), "$set", key, value);
  return NOTHING;
}
