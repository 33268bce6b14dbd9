// Properties whose key is computed: `x[key]`, `key in x` and `delete x[key]`.

import { liveKey } from "../../flow/keys.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { specialsIn, stringsIn, withTypeof } from "../types/parts.ts";
import { constantOf, MISSING, Special } from "../types/type.ts";
import { callSupport } from "./calls.ts";
import { chooseName, isAmong } from "./choose-name.ts";
import { not } from "./comparisons.ts";
import { getInheritedElement, parentOf } from "./delegation.ts";
import { deleteExtra, deleteNamed } from "./deletion.ts";
import { entriesOf, entriesToChange, getEntry, setEntry, withEntryKey } from "./dictionaries.ts";
import { type Branch, type Elaborator, FALSE, type Handler, NOTHING, TRUE } from "./elaborator.ts";
import { isLibraryClass } from "./enumeration.ts";
import { getExtra, hasExtras, setExtra, withExtra } from "./extras.ts";
import { position, stopHere, throwError } from "./failures.ts";
import { rejectWrite, unlessFrozen } from "./freezing.ts";
import { byKind, constantKeys, isIndexLike, isNumeric, PROTO } from "./keyed-dispatch.ts";
import { builtInNames, knownNames, unlessBuiltIn, unlistedMethods } from "./known-names.ts";
import { hasProtocol, isClosureProperty, mayGetByComputedKey, ownAccessor } from "./members.ts";
import {
  byPlace,
  getProperty,
  invoke,
  loosenTuples,
  onNullish,
  PRIMITIVE_PROTOTYPES,
  setProperty,
} from "./properties.ts";
import type { Operation } from "./shared.ts";

/** Whether it inherits nothing from Object.prototype. */
const isBare = (cx: Elaborator, cls: ClassDef): boolean =>
  !cls.delegates && !cx.library.chain(cls.prototype).includes(Object.prototype);

const readAny: Operation = (cx, object, key) => getElement(cx, object, key);
const readListed: Operation = (cx, object, key) => getElement(cx, object, key, true);
const defineElement: Operation = (cx, object, key, value) => setElement(cx, object, key, value, true);
const hasAny: Operation = (cx, object, key) => hasProperty(cx, object, key, false);
const hasOwn: Operation = (cx, object, key) => hasProperty(cx, object, key, true);

/** With `isListed`, a key that names a method of the class is a stop. See flow/builder/listed-keys.ts. */
export function getElement(cx: Elaborator, object: Typed, key: Typed, isListed = false): Typed {
  const missing: Typed = { type: MISSING };
  const name = constantOf(key.type)?.value;
  if (name === PROTO) return cx.guess(() => getProperty(cx, object, name));
  if (typeof name === "string" && String(Number(name)) !== name) return getProperty(cx, object, name);
  const absent = (text: Typed, result: Typed, builtIn: readonly string[] = []): Typed =>
    key.type.strings || key.type.classes.length > 0 ? unlessBuiltIn(cx, text, builtIn, result) : result;
  const list: Handler = (group) => invoke(cx, group, "$get", key);
  const hiddenMethods = (cls: ClassDef): string[] => (isListed ? unlistedMethods(cx, cls) : []);
  const branches = byKind(cx, object, key, {
    tuple: (index, isPresent) => (group) => (isPresent ? cx.getField(group, index) : missing),
    list,
    dictionary: (group) =>
      withEntryKey(cx, key, (text) => {
        const value = getEntry(cx, group, text);
        if (!key.type.strings || !text.type.strings || cx.classesAt(group)[0].prototype === null) return value;
        const onMiss: Handler = () => absent(text, missing);
        return cx.split(value, [[specialsIn(value.type, Special.missing), onMiss]], (found) => found);
      }),
    named: (group, property) => getProperty(cx, group, property),
    unknown: (group, cls, text) =>
      getExtra(cx, group, text, () => {
        if (cls.delegates) return getInheritedElement(cx, group, text);
        const result = cls.kind === "shape" || hasExtras(cls) || hasProtocol(cx, cls, "$get") ? missing : NOTHING;
        const stops = [...builtInNames(cx, cls), ...hiddenMethods(cls)];
        return isBare(cx, cls) && stops.length === 0 ? result : absent(text, result, stops);
      }),
    numbered: missing,
    names(cls) {
      const hidden = hiddenMethods(cls);
      return knownNames(cx, cls, true).filter((known) => !hidden.includes(known));
    },
    shared: isListed ? readListed : readAny,
  });
  const primitives = Object.entries(PRIMITIVE_PROTOTYPES).map(([kind, prototype]): Branch => {
    const inPrimitive: Handler = (value) => {
      const items = (): Typed => (kind === "string" ? list(value) : missing);
      const byName: Handler = (text) => {
        const names = constantKeys(text.type)?.filter((one) => !isNumeric(one));
        const unnamed = (): Typed =>
          cx.when(callSupport(cx, "isItemKey", text), items, () =>
            absent(text, missing, Object.getOwnPropertyNames(prototype)),
          );
        return chooseName(cx, text, names ?? ["length"], (one) => getProperty(cx, value, one), names ? items : unnamed);
      };
      return cx.split(key, [[stringsIn(key.type), byName]], items);
    };
    return [withTypeof(object.type, kind), inPrimitive];
  });
  return cx.split(object, [onNullish(cx, object, "read", ""), ...primitives, ...branches]);
}

/** An error's `stack` and an array's `length` are data to a program. */
const isBuiltInAccessor = (cx: Elaborator, object: Typed, name: string): boolean =>
  (name === "stack" || name === "length") && cx.classesAt(object).some((cls) => isLibraryClass(cx, cls));

/** With `define`, setters and attributes are ignored. */
export function setElement(cx: Elaborator, object: Typed, key: Typed, value: Typed, define = false): Typed {
  const reject = (): Typed => rejectWrite(cx, "Cannot assign to a property of a frozen object");
  const isHost = (cls: ClassDef): boolean => cx.library.hostOfClass(cls) !== undefined;
  const isSettable = (cls: ClassDef, name: string): boolean =>
    (name !== "prototype" && cls.fields.get(name)?.written === true) || mayGetByComputedKey(cx, cls, name);
  const checked = (write: (group: Typed) => void): Handler => {
    const handler: Handler = (group) => {
      write(group);
      return NOTHING;
    };
    return (group) => unlessFrozen(cx, group, handler, reject);
  };
  const branches = byKind(cx, object, key, {
    tuple: (index, isPresent) => (isPresent ? checked((group) => cx.setField(group, index, value)) : undefined),
    list: checked((group) => invoke(cx, group, "$set", key, value)),
    dictionary: checked((group) =>
      withEntryKey(cx, key, (text) => {
        const mayBeProto = text.type.strings && (key.type.strings === "any" || key.type.strings?.includes(PROTO));
        if (mayBeProto && !define && cx.classesAt(group)[0].prototype)
          callSupport(cx, "checkNotProto", text, position(cx));
        return setEntry(cx, group, text, value);
      }),
    ),
    named: (group, name) => setProperty(cx, group, name, value, define && !isBuiltInAccessor(cx, group, name)),
    stores: true,
    changes: true,
    shared: define ? defineElement : setElement,
    value,
    names: (cls) => (isHost(cls) ? [] : knownNames(cx, cls, true).filter((name) => isSettable(cls, name))),
    unknown(group, cls, text) {
      if (cx.classesAt(group).some(isHost)) return stopHere(cx, "stopOnBuiltInMember");
      const inherited = isBare(cx, cls) ? [] : cls.delegates ? [PROTO] : Object.getOwnPropertyNames(Object.prototype);
      const all = [...knownNames(cx, cls, true), ...builtInNames(cx, cls), ...inherited];
      const methods = [...new Set(all)].filter((name) => name === PROTO || !isSettable(cls, name));
      const isMethod = key.type.strings || key.type.classes.length > 0 ? isAmong(cx, text, methods) : FALSE;
      const add = checked((open) => setExtra(cx, open, text, value));
      const isSealed = cls.singleton && !Object.isExtensible(cls.singleton);
      return cx.when(
        isMethod,
        () => stopHere(cx, "stopOnHiddenMethod"),
        () => (isSealed ? reject() : add(group)),
      );
    },
  });
  return cx.split(object, [onNullish(cx, object, "set", ""), ...branches], () =>
    rejectWrite(cx, "Cannot assign to a property of a primitive"),
  );
}

export function deleteElement(cx: Elaborator, object: Typed, key: Typed): Typed {
  loosenTuples(cx, object);
  const reject = (): Typed => {
    rejectWrite(cx, "Cannot delete a property of a frozen object");
    return FALSE;
  };
  const checked = (remove: Handler): Handler => {
    return (group) =>
      unlessFrozen(cx, group, remove, () => cx.when(hasProperty(cx, group, key, true), reject, () => TRUE));
  };
  const branches = byKind(cx, object, key, {
    tuple: () => undefined,
    list: (group) => unlessFrozen(cx, group, (list) => invoke(cx, list, "$delete", key), reject),
    dictionary: checked((group) =>
      withEntryKey(cx, key, (text) => invoke(cx, entriesToChange(cx, group), "$delete", text)),
    ),
    names: (cls) => knownNames(cx, cls, false),
    changes: true,
    shared: deleteElement,
    named: (group, name) => checked((open) => deleteNamed(cx, open, name))(group),
    unknown: (group, _, text) => checked((open) => deleteExtra(cx, open, text))(group),
  });
  return cx.split(object, [onNullish(cx, object, "read", ""), ...branches], () => TRUE);
}

/** Whether the object has this own property without a field or an entry for it. */
function hasFixedProperty(cx: Elaborator, object: Typed, name: string): boolean {
  const [cls] = cx.classesAt(object);
  const frozen = (constantOf(object.type)?.value as object | undefined) ?? cls.singleton;
  if (cls.fields.get(name)?.deleted) return false;
  if (frozen && Object.hasOwn(cx.library.hostOf(frozen) ?? frozen, liveKey(name))) return true;
  if (isClosureProperty(cls, name)) return true;
  return ownAccessor(cls, name) !== undefined || (name === "length" && hasProtocol(cx, cls, "$get"));
}

export function hasNamed(cx: Elaborator, object: Typed, name: string, ownOnly: boolean): Typed {
  const branches = byPlace(cx, object, name, (group, { inField, inDictionary, member }) => {
    if (!member || member.kind === "prototype") return TRUE;
    const isOwn = (): Typed => {
      if (inDictionary) return invoke(cx, entriesOf(cx, group), "$contains", cx.constant(name));
      if (!inField) return hasFixedProperty(cx, group, name) ? TRUE : FALSE;
      const value = cx.getField(group, name);
      if (cx.classesAt(group).every((cls) => isClosureProperty(cls, name))) return TRUE;
      return not(cx, cx.test(value, specialsIn(value.type, Special.hole)));
    };
    if (ownOnly || member.kind === "absent") return isOwn();
    if (member.kind !== "delegated" && member.kind !== "variable") return TRUE;
    const isInherited = (): Typed =>
      member.kind === "variable"
        ? hasNamed(cx, cx.constant(member.holder), name, false)
        : callSupport(cx, "inheritsKey", parentOf(cx, group), cx.constant(name));
    return cx.when(isOwn(), () => TRUE, isInherited);
  });
  return cx.split(object, branches);
}

/** With `ownOnly`, the items of a list are left to the caller. */
export function hasProperty(cx: Elaborator, object: Typed, key: Typed, ownOnly: boolean): Typed {
  const name = constantOf(key.type)?.value;
  const isInherited = (text: Typed): Typed => (ownOnly ? FALSE : callSupport(cx, "isInheritedName", text));
  const onPrimitive = (): never => throwError(cx, "TypeError", "Cannot use 'in' operator to search in a primitive");
  const branches = byKind(cx, object, key, {
    tuple: (_, isPresent) => () => (isPresent ? TRUE : FALSE),
    list:
      ownOnly || (typeof name === "string" && !isIndexLike(name))
        ? undefined
        : (group) => invoke(cx, group, "$contains", key),
    dictionary(group) {
      if (typeof name === "string") return hasNamed(cx, group, name, ownOnly);
      return withEntryKey(cx, key, (text) =>
        cx.when(
          invoke(cx, entriesOf(cx, group), "$contains", text),
          () => TRUE,
          () => (isBare(cx, cx.classesAt(group)[0]) || !text.type.strings ? FALSE : isInherited(text)),
        ),
      );
    },
    named: (group, property) => hasNamed(cx, group, property, ownOnly),
    names: (cls) => knownNames(cx, cls, !ownOnly),
    unknown(group, cls, text) {
      const asksParent = cls.delegates && !ownOnly;
      const otherwise = (): Typed =>
        asksParent
          ? callSupport(cx, "inheritsKey", parentOf(cx, group), text)
          : cx.when(
              isAmong(cx, text, builtInNames(cx, cls, !ownOnly)),
              () => TRUE,
              () => (isBare(cx, cls) ? FALSE : isInherited(text)),
            );
      return withExtra(cx, group, text, () => TRUE, otherwise);
    },
    numbered: FALSE,
    shared: ownOnly ? hasOwn : hasAny,
  });
  return cx.split(object, branches, onPrimitive);
}
