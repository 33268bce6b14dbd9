// `Object.freeze` sets a hidden field. In a class whose objects are never frozen that field is a constant, so
// writes to them pay nothing.

import { FROZEN } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn, specialsIn } from "../types/parts.ts";
import { Special } from "../types/type.ts";
import { type Elaborator, type Handler, NOTHING, TRUE } from "./elaborator.ts";
import { throwError } from "./failures.ts";

function hasFlag(cx: Elaborator, object: Typed): Typed {
  const flag = cx.getField(object, FROZEN);
  return cx.test(flag, specialsIn(flag.type, Special.true));
}

export function isFrozen(cx: Elaborator, value: Typed): Typed {
  return cx.split(value, [[objectsIn(value.type), (object) => hasFlag(cx, object)]], () => TRUE);
}

export function freeze(cx: Elaborator, value: Typed): Typed {
  return cx.split(value, [[objectsIn(value.type), (object) => cx.setField(object, FROZEN, TRUE)]], () => NOTHING);
}

/** What a failed assignment does: an error in strict code, and nothing otherwise. */
export function rejectWrite(cx: Elaborator, message: string): Typed {
  return cx.isStrict ? throwError(cx, "TypeError", message) : NOTHING;
}

/** Classes that are always frozen never reach `write`, so their fields stay constant. */
export function unlessFrozen(cx: Elaborator, object: Typed, write: Handler, reject: () => Typed): Typed {
  const branches = cx.groupClasses(
    object,
    (cls) => [cx.typeOfField(cx.bookkeeper.field(cls, FROZEN)).specials, cls],
    (group) => cx.when(hasFlag(cx, group), reject, () => write(group)),
  );
  return cx.split(object, branches);
}
