// An assignment does not hide a read-only property of a prototype. That is a stop, since a constructor's fields are
// taken to exist once it has assigned to them. Classes that can inherit no such property pay nothing.

import { isSymbolKey, liveKey } from "../../flow/keys.ts";
import { READ_ONLY } from "../../runtime/intrinsics/attribute-bits.ts";
import { type ClassDef, FROZEN } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { Special } from "../types/type.ts";
import { firstAttributes, isRedefined } from "./attributes.ts";
import { callSupport } from "./calls.ts";
import { ancestorsOf } from "./delegation.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { hasNamed } from "./elements.ts";
import { position } from "./failures.ts";
import { holdersAbove } from "./known-names.ts";

function mayBeReadOnly(cx: Elaborator, holder: ClassDef, name: string): boolean {
  holder.watch(cx.state);
  if (isRedefined(holder, name) || firstAttributes(cx, holder, name) & READ_ONLY) return true;
  const mayHave =
    holder.kind === "dictionary" ||
    holder.fields.get(name)?.written ||
    holder.frozen.some((object) => Object.hasOwn(object, liveKey(name)));
  return Boolean(mayHave && cx.typeOfField(cx.bookkeeper.field(holder, FROZEN)).specials & Special.true);
}

export function mayInheritReadOnly(cx: Elaborator, cls: ClassDef, name: string): boolean {
  if (isSymbolKey(name) || (cls.isCallable && (name === "name" || name === "length" || name === "prototype")))
    return false;
  const ancestors = ancestorsOf(cx, cls);
  const constants = [cls, ...ancestors].flatMap((heir) => holdersAbove(cx, heir));
  return [...ancestors, ...constants].some((holder) => mayBeReadOnly(cx, holder, name));
}

export function stopIfInheritedReadOnly(cx: Elaborator, object: Typed, cls: ClassDef, name: string): Typed {
  const check = (): Typed => {
    callSupport(cx, "checkInheritedWritable", object, cx.constant(name), position(cx));
    return NOTHING;
  };
  return cls.definite?.has(name) ? check() : cx.when(hasNamed(cx, object, name, true), () => NOTHING, check);
}
