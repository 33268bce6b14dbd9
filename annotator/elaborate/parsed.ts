// The objects that JSON.parse makes: dictionaries of a class that the annotator can recognize.

import { ENTRIES } from "../classes.ts";
import { isParsed, PARSED_NAME } from "../parsed.ts";
import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { entriesToChange } from "./dictionaries.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";

export const PARSING_INTRINSICS: Record<string, (cx: Elaborator, args: Typed[]) => Typed> = {
  parsedObject(cx, [entries]) {
    const cls = cx.siteClass("parsed", (depth) =>
      cx.bookkeeper.newClass({ kind: "dictionary", name: PARSED_NAME, prototype: Object.prototype, depth }),
    );
    const object = cx.allocate(cls, [ENTRIES]);
    cx.setField(object, ENTRIES, entries);
    return object;
  },
  parsedEntries: (cx, [value]) =>
    cx.split(value, [[objectsIn(value.type, isParsed), (object) => entriesToChange(cx, object)]], () => NOTHING),
};
