// Properties whose key is computed: `x[key]`, `key in x` and `delete x[key]`.

import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { specialsIn, stringsIn, without, withoutSpecials } from "../types/parts.ts";
import { ANY_MISSING, constantOf, isNever, MISSING, Special, type Type } from "../types/type.ts";
import { toText } from "./arithmetic.ts";
import { callSupport } from "./calls.ts";
import { not, strictEquals } from "./comparisons.ts";
import { entriesOf, entriesToChange, getEntry, setEntry } from "./dictionaries.ts";
import { type Branch, type Elaborator, FALSE, type Handler, NOTHING, TRUE } from "./elaborator.ts";
import { knownNames } from "./enumeration.ts";
import { position, stopHere, throwError } from "./failures.ts";
import { inherited } from "./members.ts";
import { byPlace, getProperty, invoke, loosenTuples, onNullish, rejectWrite, setProperty } from "./properties.ts";

/** How one operation treats each sort of object. */
interface KeyedOperation {
  /** The index is below the tuple's length if `isPresent`. Giving undefined makes the tuple a list. */
  tuple(index: string, isPresent: boolean): Handler | undefined;
  /** Arrays, typed arrays and strings. */
  list: Handler;
  dictionary: Handler;
  named(object: Typed, name: string): Typed;
  /** An instance that has none of the names that we know for it. `key` is a string. */
  unknown(key: Typed): Typed;
  /** Set for operations that only look, when the key is a number: objects with names alone then have nothing. */
  numbered?: Typed;
  readonly seesPrototype: boolean;
}

const isIndexLike = (name: string): boolean => /^\d+$/.test(name);

/** The key's possible values, if it is one of a few constants. */
function constantKeys(type: Type): readonly string[] | undefined {
  const known = type.classes.length === 0 && !type.specials ? constantOf(type) : undefined;
  if (known) return [String(known.value)];
  const isOnlyStrings = isNever(without(withoutSpecials(type, Special.missing), stringsIn(type)));
  if (!isOnlyStrings || type.strings === "any") return undefined;
  return [...(type.strings ?? []), ...(type.specials ? ["undefined"] : [])];
}

/** Compares a string with each name in turn. Without `otherwise`, it is known to be one of them. */
function chooseName(
  cx: Elaborator,
  key: Typed,
  names: readonly string[],
  use: (name: string) => Typed,
  otherwise?: () => Typed,
): Typed {
  const from = (index: number): Typed => {
    if (index === names.length) return otherwise?.() ?? cx.deadEnd();
    if (index === names.length - 1 && !otherwise) return use(names[index]);
    const matches = strictEquals(cx, key, cx.constant(names[index]));
    return cx.when(
      matches,
      () => use(names[index]),
      () => from(index + 1),
    );
  };
  return from(0);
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
    if (needsTable || (cls.kind === "tuple" && (!onTuple(cls) || (cls.readOnly && !operation.numbered)))) {
      cx.bookkeeper.loosen(cls);
    }
  }

  const describe = (cls: ClassDef): [unknown, Handler] => {
    if (cls.kind === "tuple") return [`tuple ${cls.keys.includes(index ?? "")}`, onTuple(cls) ?? operation.list];
    if (cls.kind === "dictionary")
      return [`dictionary ${cls.prototype === null} ${cls.readOnly}`, operation.dictionary];
    if (inherited(cx, cls.prototype, "$get").kind === "value") return [cls, operation.list];
    if (numbered && !knownNames(cx, cls, false).some(isIndexLike)) return ["numbered", () => numbered];
    const use = (group: Typed) => (name: string) => operation.named(group, name);
    if (names) return ["named", (group) => chooseName(cx, toText(cx, key), names, use(group))];
    return [
      cls,
      (group) => {
        const text = toText(cx, key);
        const known = knownNames(cx, cls, operation.seesPrototype);
        return chooseName(cx, text, known, use(group), () => operation.unknown(text));
      },
    ];
  };
  return cx.groupClasses(object, describe, (group, [handler]) => handler(group));
}

export function getElement(cx: Elaborator, object: Typed, key: Typed): Typed {
  const missing: Typed = { type: MISSING };
  const name = constantOf(key.type)?.value;
  if (typeof name === "string" && String(Number(name)) !== name) return getProperty(cx, object, name);
  const checkNotInherited = (text: Typed): Typed => callSupport(cx, "checkNotInherited", text, position(cx));
  const list: Handler = (group) => invoke(cx, group, "$get", key);
  const branches = byKind(cx, object, key, {
    tuple: (index, isPresent) => (group) => (isPresent ? cx.getField(group, index) : missing),
    list,
    dictionary(group) {
      const text = toText(cx, key);
      const value = getEntry(cx, group, text);
      if (!key.type.strings || cx.classesAt(group)[0].prototype === null) return value;
      const onMiss: Handler = () => checkNotInherited(text) && missing;
      return cx.split(value, [[specialsIn(value.type, Special.missing), onMiss]], (found) => found);
    },
    named: (group, property) => getProperty(cx, group, property),
    unknown: (text) => checkNotInherited(text) && NOTHING,
    numbered: missing,
    seesPrototype: true,
  });
  const others: Handler = (primitive) =>
    key.type.strings ? cx.notYet("a computed property of a number or a boolean") : primitive && missing;
  return cx.split(object, [onNullish(cx, object, "read", ""), [stringsIn(object.type), list], ...branches], others);
}

const isReadOnly = (cx: Elaborator, object: Typed): boolean => cx.classesAt(object)[0].readOnly;

export function setElement(cx: Elaborator, object: Typed, key: Typed, value: Typed): Typed {
  const branches = byKind(cx, object, key, {
    tuple: (index, isPresent) => (isPresent ? (group) => cx.setField(group, index, value) : undefined),
    list: (group) => invoke(cx, group, "$set", key, value) && NOTHING,
    dictionary(group) {
      if (isReadOnly(cx, group)) return rejectWrite(cx, "Cannot assign to a property of a frozen object");
      return setEntry(cx, group, toText(cx, key), value) && NOTHING;
    },
    named: (group, name) => setProperty(cx, group, name, value),
    unknown: () => stopHere(cx, "stopOnNewProperty"),
    seesPrototype: false,
  });
  return cx.split(object, [onNullish(cx, object, "set", ""), ...branches], () =>
    rejectWrite(cx, "Cannot assign to a property of a primitive"),
  );
}

export function deleteElement(cx: Elaborator, object: Typed, key: Typed): Typed {
  loosenTuples(cx, object);
  for (const cls of cx.classesAt(object)) if (cls.kind === "shape") cx.bookkeeper.loosen(cls);
  const refuse = (): never => cx.notYet("`delete` on a class instance");
  const branches = byKind(cx, object, key, {
    tuple: () => undefined,
    list: (group) => invoke(cx, group, "$delete", key),
    dictionary(group) {
      if (isReadOnly(cx, group)) return rejectWrite(cx, "Cannot delete a property of a frozen object") && FALSE;
      return invoke(cx, entriesToChange(cx, group), "$delete", toText(cx, key)) && TRUE;
    },
    named: refuse,
    unknown: refuse,
    seesPrototype: false,
  });
  return cx.split(object, [onNullish(cx, object, "read", ""), ...branches], () => TRUE);
}

function hasNamed(cx: Elaborator, object: Typed, name: string, ownOnly: boolean): Typed {
  const branches = byPlace(cx, object, name, (group, { inField, inDictionary, member }) => {
    const { singleton } = cx.classesAt(group)[0];
    const frozen = (constantOf(group.type)?.value as object | undefined) ?? singleton;
    const isOwn =
      frozen !== undefined && !inField && !inDictionary && Object.hasOwn(cx.library.hostOf(frozen) ?? frozen, name);
    if (!member || isOwn || (!ownOnly && member.kind !== "absent")) return TRUE;
    if (inDictionary) return invoke(cx, entriesOf(cx, group), "$contains", cx.constant(name));
    if (!inField)
      return name === "length" && inherited(cx, cx.classesAt(group)[0].prototype, "$get").kind === "value"
        ? TRUE
        : FALSE;
    const value = cx.getField(group, name);
    return not(cx, cx.test(value, specialsIn(value.type, Special.hole)));
  });
  return cx.split(object, branches);
}

export function hasProperty(cx: Elaborator, object: Typed, key: Typed, ownOnly: boolean): Typed {
  const name = constantOf(key.type)?.value;
  const isInherited = (text: Typed): Typed => (ownOnly ? FALSE : callSupport(cx, "isInheritedName", text));
  const onPrimitive = (): never => throwError(cx, "TypeError", "Cannot use 'in' operator to search in a primitive");
  const branches = byKind(cx, object, key, {
    tuple: (_, isPresent) => () => (isPresent ? TRUE : FALSE),
    list(group) {
      const isName = typeof name === "string" && !isIndexLike(name);
      return isName ? hasNamed(cx, group, name, ownOnly) : invoke(cx, group, "$contains", key);
    },
    dictionary(group) {
      if (typeof name === "string") return hasNamed(cx, group, name, ownOnly);
      const text = toText(cx, key);
      const isBare = cx.classesAt(group)[0].prototype === null;
      return cx.when(
        invoke(cx, entriesOf(cx, group), "$contains", text),
        () => TRUE,
        () => (isBare ? FALSE : isInherited(text)),
      );
    },
    named: (group, property) => hasNamed(cx, group, property, ownOnly),
    unknown: isInherited,
    numbered: FALSE,
    seesPrototype: !ownOnly,
  });
  return cx.split(object, branches, onPrimitive);
}
