// Reading, writing and calling properties whose name is a constant.

import { HOLE as HOLE_VALUE } from "../../flow/graph.ts";
import { describeKey } from "../../flow/print.ts";
import type { ClassDef } from "../classes.ts";
import { liveKey } from "../frozen-data.ts";
import { isObject, ownValue } from "../library.ts";
import type { Typed } from "../steps.ts";
import { specialsIn, withoutSpecials, withTypeof } from "../types/parts.ts";
import { classesOf, constantOf, isNever, NULLISH, onlyObject, Special } from "../types/type.ts";
import { type Arguments, callSupport, callValue, libraryFunction } from "./calls.ts";
import { getEntry, setEntry } from "./dictionaries.ts";
import { type Branch, type Elaborator, NOTHING } from "./elaborator.ts";
import { throwError } from "./failures.ts";
import { inherited, isPrivate, type Member, memberKey, memberOf, resolve } from "./members.ts";

/** Where a property is, for a group of classes that can share code. */
export interface Place {
  /** It may be an own data property. */
  readonly inField: boolean;
  readonly inDictionary?: boolean;
  readonly member: Member | undefined;
}

const PRIMITIVE_PROTOTYPES = { string: String.prototype, number: Number.prototype, boolean: Boolean.prototype };

/** A tuple stays one only while nothing but its length and its items are asked for. */
export function loosenTuples(cx: Elaborator, object: Typed): void {
  for (const cls of classesOf(object.type)) if (cls.kind === "tuple") cx.bookkeeper.loosen(cls);
}

/** Whether the methods of this class get versions for it alone. */
const hasOwnVersions = (cx: Elaborator, cls: ClassDef): boolean =>
  cls.family !== undefined ||
  (cls.kind === "instance" && cx.library.convention(cls.prototype, "$freeze") !== undefined);

/** Branches for each way in which this property can be found, on any value but null and undefined. */
export function byPlace(
  cx: Elaborator,
  object: Typed,
  name: string,
  handle: (object: Typed, place: Place) => Typed,
): Branch[] {
  if (name !== "length") loosenTuples(cx, object);
  const branches = cx.groupClasses<Place>(
    object,
    (cls) => {
      if (cls.kind === "tuple") {
        return [cls.keys.length, { inField: false, member: { kind: "value", value: cls.keys.length } }];
      }
      if (cls.kind === "dictionary" && !name.startsWith("\0")) {
        const member = inherited(cx, cls.prototype, name);
        return [`dictionary ${memberKey(cx, member)}`, { inField: false, inDictionary: true, member }];
      }
      const { own, member } = resolve(cx, cls, name, object.type.object);
      // A field that nothing has stored yet counts as a field, so that reading it waits.
      const inField = !isNever(own) || !member;
      const runsCode = member?.kind === "accessor" || (member?.kind === "value" && typeof member.value === "function");
      const apart = runsCode && hasOwnVersions(cx, cls) ? cls.id : "";
      return [`${inField} ${memberKey(cx, member)} ${apart}`, { inField, member }];
    },
    (group, [place]) => handle(group, place),
  );
  for (const [kind, prototype] of Object.entries(PRIMITIVE_PROTOTYPES)) {
    const part = withTypeof(object.type, kind);
    branches.push([part, (value) => handle(value, { inField: false, member: inherited(cx, prototype, name) })]);
  }
  return branches;
}

function cannotAccess(cx: Elaborator, value: Typed, verb: "read" | "set", name: string): never {
  const key = cx.state.version.isRuntime || name.startsWith("$") ? "" : describeKey(name);
  callSupport(
    cx,
    verb === "read" ? "throwCannotRead" : "throwCannotSet",
    cx.test(value, specialsIn(value.type, Special.null)),
    cx.constant(key),
  );
  return cx.deadEnd();
}

/** Throws the TypeError for a property of null or undefined. */
export function onNullish(cx: Elaborator, object: Typed, verb: "read" | "set", name: string): Branch {
  return [specialsIn(object.type, NULLISH), (value) => cannotAccess(cx, value, verb, name)];
}

function readMember(cx: Elaborator, member: Member, name: string, receiver: Typed): Typed {
  switch (member.kind) {
    case "value":
      return cx.constant(member.value);
    case "accessor":
      return member.get ? callValue(cx, cx.constant(member.get), receiver, []) : NOTHING;
    case "variable":
      return getProperty(cx, cx.constant(member.holder), name);
    case "unsupported":
      return cx.notYet(member.what);
    case "absent":
      return isPrivate(name) ? throwError(cx, "TypeError", `Cannot read private member ${describeKey(name)}`) : NOTHING;
  }
}

function readPlace(cx: Elaborator, object: Typed, name: string, { inField, inDictionary, member }: Place): Typed {
  const fallback = (): Typed => (member ? readMember(cx, member, name, object) : cx.deadEnd());
  if (inDictionary) return getEntry(cx, object, cx.constant(name), member?.kind === "absent" ? undefined : fallback);
  if (!inField) return fallback();
  const value = cx.getField(object, name);
  return cx.split(value, [[specialsIn(value.type, Special.hole), fallback]], (present) => present);
}

export function getProperty(cx: Elaborator, object: Typed, name: string): Typed {
  const known = constantOf(object.type)?.value;
  if (typeof known === "string" && name === "length") return cx.constant(known.length);
  const branches = byPlace(cx, object, name, (group, place) => readPlace(cx, group, name, place));
  return cx.split(object, [onNullish(cx, object, "read", name), ...branches]);
}

/** A method that is known without looking at the object. */
const staticMethod = ({ inField, inDictionary, member }: Place): (Member & { kind: "value" }) | undefined =>
  !inField && !inDictionary && member?.kind === "value" ? member : undefined;

/** Gives a hole where `callMethod` will know the function anyway. */
export function getMethod(cx: Elaborator, object: Typed, name: string): Typed {
  const branches = byPlace(cx, object, name, (group, place) =>
    staticMethod(place) ? cx.constant(HOLE_VALUE) : readPlace(cx, group, name, place),
  );
  return cx.split(object, [onNullish(cx, object, "read", name), ...branches]);
}

export function callMethod(cx: Elaborator, object: Typed, name: string, method: Typed, args: Arguments): Typed {
  const label = describeKey(name);
  const branches = byPlace(cx, object, name, (receiver, place) => {
    const known = staticMethod(place);
    if (!known)
      return callValue(cx, cx.refine(method, withoutSpecials(method.type, Special.hole)), receiver, args, label);
    const fn = (known.holder && libraryFunction(cx, known.holder, name, args)) ?? known.value;
    return callValue(cx, cx.constant(fn), receiver, args, label);
  });
  return cx.split(object, branches);
}

/** Calls a method on behalf of the compiler. */
export function invoke(cx: Elaborator, object: Typed, name: string, ...args: Typed[]): Typed {
  return callMethod(cx, object, name, getMethod(cx, object, name), args);
}

/** What a failed assignment does: an error in strict code, and nothing otherwise. */
export function rejectWrite(cx: Elaborator, message: string): Typed {
  return cx.state.version.graph.code.live.module.strict ? throwError(cx, "TypeError", message) : NOTHING;
}

function writeThrough(
  cx: Elaborator,
  member: Member & { kind: "accessor" },
  name: string,
  receiver: Typed,
  value: Typed,
): Typed {
  if (!member.set) return rejectWrite(cx, `Cannot set property ${describeKey(name)}, which has only a getter`);
  callValue(cx, cx.constant(member.set), receiver, [value]);
  return NOTHING;
}

/** With `define`, setters are ignored. */
export function setProperty(cx: Elaborator, object: Typed, name: string, value: Typed, define = false): Typed {
  loosenTuples(cx, object);
  const describe = (cls: ClassDef): [string, (group: Typed) => Typed] => {
    const { singleton } = cls;
    const own = singleton && Object.getOwnPropertyDescriptor(singleton, liveKey(name));
    const member = define || (cls.keys.includes(name) && !own) ? undefined : memberOf(cx, cls, name);
    if (member?.kind === "accessor" && !(own && "value" in own)) {
      const key = memberKey(cx, member) + (hasOwnVersions(cx, cls) ? cls.id : "");
      return [key, (group) => writeThrough(cx, member, name, group, value)];
    }
    if (!define && !isPrivate(name) && (cls.readOnly || own?.writable === false)) {
      return ["readOnly", () => rejectWrite(cx, `Cannot assign to read only property '${describeKey(name)}'`)];
    }
    const host = singleton && cx.library.hostOf(singleton);
    if (host && (member?.kind === "unsupported" || isObject(ownValue(host, "constructor")))) {
      return ["builtIn", () => cx.refuse("outside-subset", "changing a built-in is only possible at build time")];
    }
    if (cls.kind === "dictionary" && !name.startsWith("\0")) {
      return ["dictionary", (group) => setEntry(cx, group, cx.constant(name), value)];
    }
    return ["field", (group) => cx.setField(group, name, value)];
  };
  const branches = cx.groupClasses(object, describe, (group, [write]) => write(group));
  return cx.split(object, [onNullish(cx, object, "set", name), ...branches], () =>
    rejectWrite(cx, `Cannot create property '${describeKey(name)}' on a primitive`),
  );
}

/** A field without an initializer is undefined, unless nothing can look before the constructor stores it. */
export function declareField(cx: Elaborator, object: Typed, name: string): Typed {
  const branches = cx.groupClasses(
    object,
    (cls) => [cls.definite?.has(name), cls.definite?.has(name)],
    (group, [isDefinite]) => (isDefinite ? NOTHING : cx.setField(group, name, NOTHING)),
  );
  return cx.split(object, branches);
}

export function getSuper(cx: Elaborator, prototype: Typed, receiver: Typed, name: string): Typed {
  return readMember(cx, inherited(cx, onlyObject(prototype.type) ?? null, name), name, receiver);
}

export function setSuper(cx: Elaborator, prototype: Typed, receiver: Typed, name: string, value: Typed): Typed {
  const member = inherited(cx, onlyObject(prototype.type) ?? null, name);
  if (member.kind === "accessor") return writeThrough(cx, member, name, receiver, value);
  return setProperty(cx, receiver, name, value, true);
}
