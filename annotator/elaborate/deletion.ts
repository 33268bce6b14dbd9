// `delete` of a property that is kept in a field, which then holds a hole again.

import { describeKey, liveKey } from "../../flow/keys.ts";
import { FIXED } from "../../runtime/intrinsics/attribute-bits.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { HOLE } from "../types/type.ts";
import { firstAttributes, forgetAttributes, ifRedefined } from "./attributes.ts";
import { type Elaborator, FALSE, type Handler, TRUE } from "./elaborator.ts";
import { hasNamed } from "./elements.ts";
import { hasExtras, withExtra } from "./extras.ts";
import { failOnBuiltInChange, stopInstead } from "./failures.ts";
import { rejectWrite } from "./freezing.ts";
import { changeOrder } from "./key-order.ts";
import { hasProtocol, isClosureProperty, ownAccessor } from "./members.ts";
import { invoke } from "./properties.ts";

function clearField(cx: Elaborator, object: Typed, name: string): Typed {
  for (const field of cx.fieldsOf(object, name)) {
    if (field.deleted) continue;
    field.deleted = true;
    field.owner.notify();
  }
  cx.setField(object, name, { type: HOLE });
  forgetAttributes(cx, object, name);
  changeOrder(cx, object, "withoutKey", cx.constant(name));
  return TRUE;
}

export function deleteNamed(cx: Elaborator, object: Typed, name: string): Typed {
  const reject = (): Typed => (rejectWrite(cx, `Cannot delete property '${describeKey(name)}'`), FALSE);
  const describe = (cls: ClassDef): [string, Handler] => {
    const { singleton } = cls;
    if (singleton && cx.library.hostOf(singleton)) return ["builtIn", () => failOnBuiltInChange(cx, object)];
    const own = singleton && Object.getOwnPropertyDescriptor(singleton, liveKey(name));
    if (own?.configurable === false || firstAttributes(cx, cls, name) & FIXED) {
      return ["locked", reject];
    }
    if (isClosureProperty(cls, name)) {
      return ["closure", () => stopInstead(cx, `deleting the \`${name}\` of a function is not supported yet`)];
    }
    if (ownAccessor(cls, name)) return ["accessor", () => cx.notYet("`delete` of an accessor")];
    return ["field", (group) => ifRedefined(cx, group, name, FIXED, reject, (open) => clearField(cx, open, name))];
  };
  const remove = (): Typed =>
    cx.split(
      object,
      cx.groupClasses(object, describe, (group, [handler]) => handler(group)),
    );
  return cx.when(hasNamed(cx, object, name, true), remove, () => TRUE);
}

/** `key` is a string, and none of the names that have fields. */
export function deleteExtra(cx: Elaborator, object: Typed, key: Typed): Typed {
  const remove = (extras: Typed): Typed => {
    changeOrder(cx, object, "withoutKey", key);
    return invoke(cx, extras, "$delete", key);
  };
  return withExtra(cx, object, key, remove, () => TRUE);
}

export function mayLoseKeys(cx: Elaborator, cls: ClassDef): boolean {
  cls.watch(cx.state);
  const isList = cls.kind === "tuple" || hasProtocol(cx, cls, "$get");
  return (
    isList || cls.kind === "dictionary" || hasExtras(cls) || [...cls.fields.values()].some((field) => field.deleted)
  );
}
