// The properties that an instance gets by computed names which the program never spells out.
//
// They go into a library Dictionary in a hidden field, which only the classes that meet such a store have. Any name
// that the program uses as a constant on such a class is a field all the same, so reading it stays one load.

import { type ClassDef, EXTRAS } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { specialsIn } from "../types/parts.ts";
import { Special } from "../types/type.ts";
import { instantiate } from "./construction.ts";
import type { Elaborator, Handler } from "./elaborator.ts";
import { changeOrder } from "./key-order.ts";
import { invoke } from "./properties.ts";

export const hasExtras = (cls: ClassDef): boolean => cls.fields.get(EXTRAS)?.written === true;

/** Uses the dictionary if it has this key, which is a string. */
export function withExtra(
  cx: Elaborator,
  object: Typed,
  key: Typed,
  use: (extras: Typed) => Typed,
  otherwise: () => Typed,
): Typed {
  if (!cx.classesAt(object).some(hasExtras)) return otherwise();
  const field = cx.getField(object, EXTRAS);
  return cx.split(field, [[specialsIn(field.type, Special.hole), otherwise]], (extras) =>
    cx.when(invoke(cx, extras, "$contains", key), () => use(extras), otherwise),
  );
}

export function getExtra(
  cx: Elaborator,
  object: Typed,
  key: Typed,
  otherwise: () => Typed,
  use: Handler = (value) => value,
): Typed {
  return withExtra(cx, object, key, (extras) => use(invoke(cx, extras, "$get", key)), otherwise);
}

export function setExtra(cx: Elaborator, object: Typed, key: Typed, value: Typed): Typed {
  for (const field of cx.fieldsOf(object, EXTRAS)) cx.bookkeeper.markWritten(field);
  const create = (): Typed => {
    const extras = instantiate(cx, cx.constant(cx.library.support("Dictionary")), []);
    cx.setField(object, EXTRAS, extras);
    return extras;
  };
  const field = cx.getField(object, EXTRAS);
  const extras = cx.split(field, [[specialsIn(field.type, Special.hole), create]], (known) => known);
  invoke(cx, extras, "$set", key, value);
  return changeOrder(cx, object, "withComputedKey", key);
}
