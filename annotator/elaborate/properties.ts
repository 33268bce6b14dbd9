// Reading, writing and calling properties whose name is a constant.

import { HOLE as HOLE_VALUE } from "../../flow/graph.ts";
import { accessorKey, describeKey, isHiddenKey, isPrivateKey, liveKey } from "../../flow/keys.ts";
import { isObject, ownValue } from "../../flow/objects.ts";
import { READ_ONLY } from "../../runtime/intrinsics/attribute-bits.ts";
import type { ClassDef } from "../classes.ts";
import { mayBeParsed } from "../parsed.ts";
import type { Typed } from "../steps.ts";
import { specialsIn, withoutSpecials, withTypeof } from "../types/parts.ts";
import { classesOf, classType, constantOf, isNever, NULLISH, onlyObject, Special } from "../types/type.ts";
import { ifRedefined, revealIfAbsent, redefinedNames } from "./attributes.ts";
import { type Arguments, callSupport, callValue, libraryFunction } from "./calls.ts";
import { getInherited, makePrototype, refuseInheritedAccessor } from "./delegation.ts";
import { getEntry, setEntry } from "./dictionaries.ts";
import { type Branch, type Elaborator, type Handler, NOTHING } from "./elaborator.ts";
import { hasNamed } from "./elements.ts";
import { isLibraryClass } from "./enumeration.ts";
import { buildTimeOnly, failOnBuiltInChange, stopInstead, throwError } from "./failures.ts";
import { rejectWrite, unlessFrozen } from "./freezing.ts";
import { mayInheritReadOnly, stopIfInheritedReadOnly } from "./inherited-attributes.ts";
import { noteAddition } from "./key-order.ts";
import { inherited, isClosureProperty, type Member, memberKey, memberOf, ownAccessor, resolve } from "./members.ts";
import { formatLine } from "./printing.ts";
import { describeReserved } from "./reserved.ts";
import { callBorrowed, isStranger, readOfPrototype } from "./receivers.ts";

/** Where a property is, for a group of classes that can share code. */
export interface Place {
  /** It may be an own data property. */
  readonly inField: boolean;
  readonly inDictionary?: boolean;
  readonly member: Member | undefined;
}

export const PRIMITIVE_PROTOTYPES = { string: String.prototype, number: Number.prototype, boolean: Boolean.prototype };

/** A tuple stays one only while nothing but its length and its items are asked for. */
export function loosenTuples(cx: Elaborator, object: Typed): void {
  for (const cls of classesOf(object.type)) if (cls.kind === "tuple") cx.bookkeeper.loosen(cls);
}

/** Whether the methods of this class get versions for it alone. */
const hasOwnVersions = (cx: Elaborator, cls: ClassDef): boolean =>
  cls.family !== undefined ||
  (cls.kind === "instance" && cx.library.convention(cls.prototype, "$freeze") !== undefined);

function isProgramsName(cx: Elaborator, cls: ClassDef, name: string): boolean {
  if (cls.kind === "tuple" || cls.kind === "dictionary" || isLibraryClass(cx, cls)) return false;
  const { own, member } = resolve(cx, cls, name, undefined);
  return !isNever(own) || (member?.kind === "value" && member.holder === undefined);
}

/** Branches for each way in which this property can be found, on any value but null and undefined. */
export function byPlace(
  cx: Elaborator,
  object: Typed,
  name: string,
  handle: (object: Typed, place: Place) => Typed,
): Branch[] {
  if (name !== "length") loosenTuples(cx, object);
  // If some of the objects have such a property of their own, the code was not written for a built-in's member.
  const isMeantForOthers = (): boolean => classesOf(object.type).some((cls) => isProgramsName(cx, cls, name));
  const inPlace = (group: Typed, place: Place): Typed =>
    place.member?.kind === "unsupported" && isMeantForOthers()
      ? cx.guess(() => handle(group, place))
      : handle(group, place);
  const branches = cx.groupClasses<Place>(
    object,
    (cls) => {
      if (cls.kind === "tuple") {
        return [cls.keys.length, { inField: false, member: { kind: "value", value: cls.keys.length } }];
      }
      if (cls.kind === "dictionary" && !isHiddenKey(name)) {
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
    (group, [place]) => inPlace(group, place),
  );
  for (const [kind, prototype] of Object.entries(PRIMITIVE_PROTOTYPES)) {
    const part = withTypeof(object.type, kind);
    branches.push([part, (value) => inPlace(value, { inField: false, member: inherited(cx, prototype, name) })]);
  }
  return branches;
}

function cannotAccess(cx: Elaborator, value: Typed, verb: "read" | "set", name: string): never {
  const key = cx.isInLibrary || name.startsWith("$") ? "" : describeKey(name);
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
      if (!member.get) return NOTHING;
      return readOfPrototype(cx, receiver, name) ?? callValue(cx, cx.constant(member.get), receiver, []);
    case "literalAccessor":
      return member.get ? callValue(cx, cx.getField(receiver, accessorKey("get", name)), receiver, []) : NOTHING;
    case "variable":
      return getProperty(cx, cx.constant(member.holder), name);
    case "delegated":
      return getInherited(cx, receiver, name);
    case "prototype":
      return makePrototype(cx, receiver);
    case "unsupported":
      // By a computed key, it would bring prototypes and their methods into the types of plain data.
      if (name === "__proto__" && !cx.isGuess)
        return callValue(cx, cx.constant(Object.getPrototypeOf), NOTHING, [receiver]);
      return member.fn ? cx.constant(member.fn) : cx.notYet(member.what);
    case "absent":
      return isPrivateKey(name)
        ? throwError(cx, "TypeError", `Cannot read private member ${describeKey(name)}`)
        : NOTHING;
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
  const branches = byPlace(cx, object, name, (group, place) => {
    // Parsed data has no methods, so a call cannot have meant a property of it.
    if (place.member?.kind === "unsupported" && !place.inField && !place.inDictionary) {
      if (cx.isGuess) cx.notYet(place.member.what);
      cx.refuseOutright("not-supported-yet", `${place.member.what} is not supported yet`);
    }
    return staticMethod(place) ? cx.constant(HOLE_VALUE) : readPlace(cx, group, name, place);
  });
  return cx.split(object, [onNullish(cx, object, "read", name), ...branches]);
}

export function callMethod(cx: Elaborator, object: Typed, name: string, method: Typed, args: Arguments): Typed {
  const label = describeKey(name);
  const branches = byPlace(cx, object, name, (receiver, place) => {
    const known = staticMethod(place);
    if (!known) {
      return callBorrowed(cx, cx.refine(method, withoutSpecials(method.type, Special.hole)), receiver, args, label);
    }
    const printer: unknown = known.holder && cx.library.ourMember(known.holder, `${name}$line`)?.value;
    if (printer && Array.isArray(args)) return callValue(cx, cx.constant(printer), NOTHING, [formatLine(cx, args)]);
    if (!known.holder || isStranger(cx, receiver, known.holder)) {
      return callBorrowed(cx, cx.constant(known.value), receiver, args, label);
    }
    const fn = libraryFunction(cx, known.holder, name, args) ?? known.value;
    return callValue(cx, cx.constant(fn), receiver, args, label);
  });
  return cx.split(object, branches);
}

/** Calls a method on behalf of the compiler. */
export function invoke(cx: Elaborator, object: Typed, name: string, ...args: Typed[]): Typed {
  return callMethod(cx, object, name, getMethod(cx, object, name), args);
}

type Accessor = Member & { kind: "accessor" | "literalAccessor" };

function writeThrough(cx: Elaborator, member: Accessor, name: string, receiver: Typed, value: Typed): Typed {
  if (!member.set) return rejectWrite(cx, `Cannot set property ${describeKey(name)}, which has only a getter`);
  const setter = member.kind === "accessor" ? cx.constant(member.set) : cx.getField(receiver, accessorKey("set", name));
  callValue(cx, setter, receiver, [value]);
  return NOTHING;
}

/** The accessor that an assignment runs, if any. */
function accessorFor(cx: Elaborator, cls: ClassDef, name: string): Accessor | undefined {
  const isOwn = cls.singleton ? Object.hasOwn(cls.singleton, liveKey(name)) : cls.keys.includes(name);
  if (isOwn && !ownAccessor(cls, name)) return undefined;
  const member = memberOf(cx, cls, name);
  return member.kind === "accessor" || member.kind === "literalAccessor" ? member : undefined;
}

/** Whether this is a built-in that is not plain data to us, such as a prototype or the global object. */
function isFixedBuiltIn(cx: Elaborator, cls: ClassDef, name: string): boolean {
  const host = cx.library.hostOfClass(cls);
  // Code that names a global which existed at build time has it as a constant.
  if (!host) return cls.singleton === globalThis && name in globalThis;
  return isObject(ownValue(host, "constructor")) || memberOf(cx, cls, name).kind === "unsupported";
}

/** Whether built-in methods would consult its `constructor` to make their results. */
const hasSpecies = (cx: Elaborator, cls: ClassDef): boolean =>
  cx.library
    .chain(cls.prototype)
    .some((link) => link === Array.prototype || link === RegExp.prototype || link === Promise.prototype);

/** Whether a frozen object's attributes forbid the assignment. */
function isLocked(cx: Elaborator, cls: ClassDef, name: string): boolean {
  if (isClosureProperty(cls, name)) return !redefinedNames(cls).includes(name);
  const { singleton } = cls;
  const own = singleton && Object.getOwnPropertyDescriptor(cx.library.hostOf(singleton) ?? singleton, liveKey(name));
  return own ? own.writable === false : singleton !== undefined && !Object.isExtensible(singleton);
}

/** Assigning never adds a `#field`. */
function setIfPresent(cx: Elaborator, object: Typed, name: string, value: Typed): Typed {
  const old = cx.getField(object, name);
  const fail = (): never => throwError(cx, "TypeError", `Cannot write private member ${describeKey(name)}`);
  return cx.split(old, [[specialsIn(old.type, Special.hole), fail]], () => cx.setField(object, name, value));
}

/** With `define`, setters are ignored. */
export function setProperty(cx: Elaborator, object: Typed, name: string, value: Typed, define = false): Typed {
  loosenTuples(cx, object);
  const isUnchecked = define || isPrivateKey(name) || (cx.isInLibrary && name.startsWith("$"));
  const reject = (): Typed => rejectWrite(cx, `Cannot assign to read only property '${describeKey(name)}'`);
  const checked = (write: Handler): Handler =>
    isUnchecked ? write : (group) => unlessFrozen(cx, group, write, reject);
  const store: Handler = (group) => {
    if (!define) revealIfAbsent(cx, group, name);
    noteAddition(cx, group, name);
    return cx.setField(group, name, value);
  };
  const toField = checked(define ? store : (group) => ifRedefined(cx, group, name, READ_ONLY, reject, store));
  const describe = (cls: ClassDef): [string, Handler] => {
    if (name === "__proto__" && !define && (cls.prototype || cls.delegates))
      return ["prototype", () => buildTimeOnly(cx, "setting a prototype")];
    if (isPrivateKey(name) && !define && resolve(cx, cls, name, undefined).member) {
      return ["mayLack", (group) => setIfPresent(cx, group, name, value)];
    }
    if (name.startsWith("$") && !cx.isInLibrary && isLibraryClass(cx, cls)) {
      return ["reserved", () => stopInstead(cx, `${describeReserved(name)} is not supported yet`)];
    }
    const accessor = define ? undefined : accessorFor(cx, cls, name);
    if (accessor) {
      const write: Handler = (group) => writeThrough(cx, accessor, name, group, value);
      const isArrayLength = name === "length" && cls.prototype === Array.prototype;
      cls.watch(cx.state);
      if (cls.fields.get(name)?.written && !isArrayLength && !ownAccessor(cls, name)) {
        // `Object.defineProperty` may have hidden the inherited accessor.
        const choose: Handler = (one) =>
          cx.when(
            hasNamed(cx, one, name, true),
            () => toField(one),
            () => write(one),
          );
        return [`hidden ${cls.id}`, choose];
      }
      return [
        memberKey(cx, accessor) + (hasOwnVersions(cx, cls) ? cls.id : ""),
        isArrayLength ? checked(write) : write,
      ];
    }
    if (name === "constructor" && !define && hasSpecies(cx, cls)) {
      return ["species", () => stopInstead(cx, "setting the `constructor` of a built-in object is not supported yet")];
    }
    if (!define && cls.isCallable && (name === "arguments" || name === "caller") && !isLocked(cx, cls, name)) {
      return ["poisoned", () => stopInstead(cx, `setting the \`${name}\` of a function is not supported yet`)];
    }
    if (!isUnchecked && isLocked(cx, cls, name)) return ["locked", reject];
    if (isFixedBuiltIn(cx, cls, name)) return ["builtIn", () => failOnBuiltInChange(cx, object)];
    if (cls.kind === "dictionary" && !isHiddenKey(name)) {
      return ["dictionary", checked((group) => setEntry(cx, group, cx.constant(name), value))];
    }
    // Otherwise every array that JSON.parse makes would get a field for each property that its objects are given.
    if (cls.prototype === Array.prototype && !isUnchecked && mayBeParsed(object) && !cls.fields.get(name)?.written) {
      return [
        "parsed",
        () => stopInstead(cx, "giving a named property to an array from JSON.parse is not supported yet"),
      ];
    }
    if (cls.delegates && !define) refuseInheritedAccessor(cx, { type: classType(cls) }, name);
    if (isUnchecked || !mayInheritReadOnly(cx, cls, name)) return ["field", toField];
    return [`heir ${cls.id}`, (one) => (stopIfInheritedReadOnly(cx, one, cls, name), toField(one))];
  };
  const branches = cx.groupClasses(object, describe, (group, [write]) => write(group));
  return cx.split(object, [onNullish(cx, object, "set", name), ...branches], () =>
    rejectWrite(cx, `Cannot create property '${describeKey(name)}' on a primitive`),
  );
}

/** A field without an initializer is undefined, unless nothing can look before the constructor stores it. */
export function declareField(cx: Elaborator, object: Typed, name: string): Typed {
  noteAddition(cx, object, name);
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
  // It is an ordinary assignment, except that it passes over the receiver's own setters.
  if (!cx.classesAt(receiver).some((cls) => accessorFor(cx, cls, name))) return setProperty(cx, receiver, name, value);
  const reject = (): Typed => rejectWrite(cx, `Cannot assign to read only property '${describeKey(name)}'`);
  return unlessFrozen(cx, receiver, (open) => setProperty(cx, open, name, value, true), reject);
}
