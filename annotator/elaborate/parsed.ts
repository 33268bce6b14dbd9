// What JSON.parse gives. Its type is a union of primitives, arrays and dictionaries, which a program uses as if it
// were one of them. An operation still has a branch for each of the others, and those must not get in the way.

import { ENTRIES, type ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { classesOf } from "../types/type.ts";
import { entriesToChange } from "./dictionaries.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";

const NAME = "JSON object";

const isParsed = (cls: ClassDef): boolean => cls.kind === "dictionary" && cls.name === NAME;

export const mayBeParsed = (value: Typed): boolean => classesOf(value.type).some(isParsed);

export const PARSING_INTRINSICS: Record<string, (cx: Elaborator, args: Typed[]) => Typed> = {
  parsedObject(cx, [entries]) {
    const cls = cx.siteClass("parsed", (depth) =>
      cx.bookkeeper.newClass({ kind: "dictionary", name: NAME, prototype: Object.prototype, depth }),
    );
    const object = cx.allocate(cls, [ENTRIES]);
    cx.setField(object, ENTRIES, entries);
    return object;
  },
  parsedEntries: (cx, [value]) =>
    cx.split(value, [[objectsIn(value.type, isParsed), (object) => entriesToChange(cx, object)]], () => NOTHING),
};
