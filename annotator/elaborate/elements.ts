// Properties whose key is computed: `x[key]`, `key in x` and `delete x[key]`.

import { liveKey } from "../../flow/keys.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { specialsIn, stringsIn, without, withoutSpecials, withTypeof } from "../types/parts.ts";
import { ANY_MISSING, constantOf, intervalOf, isNever, MISSING, Special, type Type } from "../types/type.ts";
import { isInPackage, toText } from "./arithmetic.ts";
import { callSupport } from "./calls.ts";
import { chooseName, isAmong } from "./choose-name.ts";
import { not, order } from "./comparisons.ts";
import { getInheritedElement, parentOf } from "./delegation.ts";
import { deleteExtra, deleteNamed } from "./deletion.ts";
import { entriesOf, entriesToChange, getEntry, setEntry, withEntryKey } from "./dictionaries.ts";
import { type Branch, type Elaborator, FALSE, type Handler, NOTHING, TRUE } from "./elaborator.ts";
import { isLibraryClass, ownKeys } from "./enumeration.ts";
import { getExtra, hasExtras, setExtra, withExtra } from "./extras.ts";
import { position, stopHere, throwError } from "./failures.ts";
import { rejectWrite, unlessFrozen } from "./freezing.ts";
import { builtInNames, knownNames, unlessBuiltIn } from "./known-names.ts";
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

/** How one operation treats each sort of object. */
interface KeyedOperation {
  /** The index is below the tuple's length if `isPresent`. Giving undefined makes the tuple a list. */
  tuple(index: string, isPresent: boolean): Handler | undefined;
  /** Arrays and typed arrays. Without it, only their named properties count. */
  list?: Handler;
  dictionary: Handler;
  named(object: Typed, name: string): Typed;
  /** An instance that has none of the names that we know for it. `key` is a string. */
  unknown(object: Typed, cls: ClassDef, key: Typed): Typed;
  /** Those of the known names that go to `named`, if the key may be any string. */
  readonly names?: (cls: ClassDef) => readonly string[];
  readonly stores?: boolean;
  /** Set for operations that only look, when the key is a number: objects with names alone then have nothing. */
  numbered?: Typed;
}

export const isIndexLike = (name: string): boolean => /^\d+$/.test(name);

/** The key's possible values, if it is one of a few constants. */
function constantKeys(type: Type): readonly string[] | undefined {
  const known = type.classes.length === 0 && !type.specials ? constantOf(type) : undefined;
  if (known) return [String(known.value)];
  const isOnlyStrings = isNever(without(withoutSpecials(type, Special.missing), stringsIn(type)));
  if (!isOnlyStrings || type.strings === "any") return undefined;
  return [...(type.strings ?? []), ...(type.specials ? ["undefined"] : [])];
}

const isNumeric = (name: string): boolean => String(Number(name)) === name;

/** Packages index arrays from the middle. A program's own stores do not pay for that, and stop if they try. */
function takesNegative(cx: Elaborator, cls: ClassDef, { type }: Typed, { stores }: KeyedOperation): boolean {
  if (!type.number || type.strings || type.classes.length > 0 || (intervalOf(type)?.low ?? -1) >= 0) return false;
  return hasExtras(cls) || (stores === true && cls.prototype === Array.prototype && isInPackage(cx));
}

/** An array may have named properties too, which a string can stand for. */
function inList(cx: Elaborator, list: Typed, cls: ClassDef, key: Typed, operation: KeyedOperation): Typed {
  const items = (): Typed => operation.list?.(list) ?? cx.deadEnd();
  if (takesNegative(cx, cls, key, operation)) {
    return cx.when(order(cx, "<", key, cx.constant(0)), () => operation.unknown(list, cls, toText(cx, key)), items);
  }
  const byName: Handler = (text) => {
    const isName = (name: string): boolean => !isNumeric(name) && name !== "length";
    const names = constantKeys(text.type)?.filter(isName) ?? ownKeys(cx, cls).names;
    const unnamed = (): Typed =>
      text.type.strings === "any" && !operation.stores
        ? cx.when(callSupport(cx, "isItemKey", text), items, () => operation.unknown(list, cls, text))
        : items();
    return chooseName(cx, text, names, (name) => operation.named(list, name), unnamed);
  };
  return key.type.strings ? cx.split(key, [[stringsIn(key.type), byName]], items) : items();
}

function byKind(cx: Elaborator, object: Typed, key: Typed, operation: KeyedOperation): Branch[] {
  const names = constantKeys(key.type);
  const index = names?.length === 1 && isIndexLike(names[0]) ? names[0] : undefined;
  const isNumber = !key.type.strings && key.type.classes.length === 0 && !(key.type.specials & ~ANY_MISSING);
  const numbered = isNumber ? operation.numbered : undefined;
  const onTuple = (cls: ClassDef): Handler | undefined =>
    index === undefined ? undefined : operation.tuple(index, cls.keys.includes(index));
  for (const cls of cx.classesAt(object)) {
    const needsTable = cls.kind === "shape" && !numbered && (!names || names.some(isIndexLike));
    if (needsTable || (cls.kind === "tuple" && !onTuple(cls))) cx.bookkeeper.loosen(cls);
  }

  const describe = (cls: ClassDef): [unknown, Handler] => {
    const asTuple = cls.kind === "tuple" && onTuple(cls);
    if (asTuple) return [`tuple ${cls.keys.includes(index ?? "")}`, asTuple];
    if (cls.kind === "dictionary") return [`dictionary ${cls.prototype === null}`, operation.dictionary];
    if (operation.list && hasProtocol(cx, cls, "$get")) return [cls, (list) => inList(cx, list, cls, key, operation)];
    const isClosed = !hasExtras(cls) && !cls.delegates;
    if (numbered && isClosed && !knownNames(cx, cls, true).some(isNumeric)) return ["numbered", () => numbered];
    const use = (group: Typed) => (name: string) => operation.named(group, name);
    if (names) return ["named", (group) => chooseName(cx, toText(cx, key), names, use(group))];
    const known = operation.names?.(cls) ?? knownNames(cx, cls, true);
    // A value can be any of hundreds of functions, which mostly have no properties to tell them apart.
    const isBare = cls.isCallable && isClosed && known.length === 0 && cls.prototype === Function.prototype;
    return [
      isBare ? `function ${builtInNames(cx, cls, false)}` : cls,
      (group) => {
        const text = toText(cx, key);
        const possible = isNumber ? known.filter((name) => isNumeric(name) || name === "undefined") : known;
        return chooseName(cx, text, possible, use(group), () => operation.unknown(group, cls, text));
      },
    ];
  };
  return cx.groupClasses(object, describe, (group, [handler]) => handler(group));
}

export function getElement(cx: Elaborator, object: Typed, key: Typed): Typed {
  const missing: Typed = { type: MISSING };
  const name = constantOf(key.type)?.value;
  if (typeof name === "string" && String(Number(name)) !== name) return getProperty(cx, object, name);
  const absent = (text: Typed, result: Typed, builtIn: readonly string[] = []): Typed =>
    key.type.strings || key.type.classes.length > 0 ? unlessBuiltIn(cx, text, builtIn, result) : result;
  const list: Handler = (group) => invoke(cx, group, "$get", key);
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
      getExtra(cx, group, text, () =>
        cls.delegates
          ? getInheritedElement(cx, group, text)
          : absent(text, hasExtras(cls) || hasProtocol(cx, cls, "$get") ? missing : NOTHING, builtInNames(cx, cls)),
      ),
    numbered: missing,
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
  const isHost = ({ singleton }: ClassDef): boolean =>
    singleton !== undefined && cx.library.hostOf(singleton) !== undefined;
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
        const mayBeProto = text.type.strings && (key.type.strings === "any" || key.type.strings?.includes("__proto__"));
        if (mayBeProto && !define && cx.classesAt(group)[0].prototype)
          callSupport(cx, "checkNotProto", text, position(cx));
        return setEntry(cx, group, text, value);
      }),
    ),
    named: (group, name) => setProperty(cx, group, name, value, define && !isBuiltInAccessor(cx, group, name)),
    stores: true,
    names: (cls) => (isHost(cls) ? [] : knownNames(cx, cls, true).filter((name) => isSettable(cls, name))),
    unknown(group, cls, text) {
      if (cx.classesAt(group).some(isHost)) return stopHere(cx, "stopOnBuiltInMember");
      const inherited = cls.prototype ? Object.getOwnPropertyNames(Object.prototype) : ["__proto__"];
      const all = [...knownNames(cx, cls, true), ...builtInNames(cx, cls), ...inherited];
      const methods = [...new Set(all)].filter((name) => name === "__proto__" || !isSettable(cls, name));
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
      const isBare = cx.classesAt(group)[0].prototype === null;
      return withEntryKey(cx, key, (text) =>
        cx.when(
          invoke(cx, entriesOf(cx, group), "$contains", text),
          () => TRUE,
          () => (isBare || !text.type.strings ? FALSE : isInherited(text)),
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
              () => isInherited(text),
            );
      return withExtra(cx, group, text, () => TRUE, otherwise);
    },
    numbered: FALSE,
  });
  return cx.split(object, branches, onPrimitive);
}
