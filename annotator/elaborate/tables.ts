// Whether an object literal that meets a computed key is a table or a record.
//
// A table becomes a dictionary, which is the faster form for such keys. But its values share one type, and it merges
// with every dictionary that it meets. For a record of options, state or methods that would mix types that have
// nothing in common, and in the end all objects of the program. So a record keeps its fields, as an instance does.

import type { ClassDef } from "../classes.ts";
import { classesOf, type Type } from "../types/type.ts";
import { MAX_COMPARED } from "./choose-name.ts";
import type { Elaborator } from "./elaborator.ts";
import { ownKeys } from "./enumeration.ts";
import { hasExtras } from "./extras.ts";

/** With this many names it is a table whatever it holds, because each name of a record takes code. */
const MAX_RECORD_NAMES = 64;

const kindsIn = (type: Type): unknown[] => [
  ...(type.number || type.strings ? ["primitive"] : []),
  ...classesOf(type).map((cls) => cls.prototype),
];

/** `changes` is set for a store or a deletion. */
export function isTable(cx: Elaborator, cls: ClassDef, changes: boolean): boolean {
  const { names } = ownKeys(cx, cls);
  if (names.length > MAX_RECORD_NAMES) return true;
  if (hasExtras(cls) || (!changes && names.length <= MAX_COMPARED)) return false;
  const kinds = new Set(names.flatMap((name) => kindsIn(cx.typeOfField(cx.bookkeeper.field(cls, name)))));
  return kinds.size <= 1 && !(changes && kinds.has(Function.prototype));
}
