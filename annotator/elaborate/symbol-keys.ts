// Properties whose key is a symbol.
//
// A symbol that is a constant is a name like any other, and its property is a field. A key that is only known at
// run time is first compared with the frozen symbols that name something in the object's class. Any other symbol
// has its property in a Map, which an object gets in a hidden field when it first needs one.

import { liveKey, symbolKey } from "../../flow/keys.ts";
import { type ClassDef, SYMBOL_ENTRIES } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { nonPrimitivesIn, objectsIn, specialsIn, withTypeof } from "../types/parts.ts";
import { constantOf, MISSING, NULLISH, Special } from "../types/type.ts";
import { toPrimitive, toText } from "./arithmetic.ts";
import { callSupport } from "./calls.ts";
import { strictEquals } from "./comparisons.ts";
import { instantiate } from "./construction.ts";
import { parentOf } from "./delegation.ts";
import { deleteNamed } from "./deletion.ts";
import { type Elaborator, FALSE, type Handler, NOTHING, TRUE } from "./elaborator.ts";
import { deleteElement, getElement, hasNamed, hasProperty, setElement } from "./elements.ts";
import { throwError } from "./failures.ts";
import { rejectWrite, unlessFrozen } from "./freezing.ts";
import { getProperty, invoke, loosenTuples, onNullish, PRIMITIVE_PROTOTYPES, setProperty } from "./properties.ts";

/** How one operation treats an object, by where the property would be. */
interface SymbolOperation {
  named(object: Typed, name: string): Typed;
  /** All the objects inherit in the same way as those of `cls`. */
  unnamed(object: Typed, key: Typed, cls: ClassDef): Typed;
  /** For a value that is no object. */
  primitive(value: Typed, key: Typed): Typed;
}

/** The names in this class that a symbol of the key's type may be. */
function namesFor(cx: Elaborator, key: Typed, prototype: object | null, cls?: ClassDef): string[] {
  const holders = [...cx.library.chain(prototype), ...(cls?.frozen ?? [])];
  // Looking a name up makes a field for it, whether or not any object has the property.
  const isNamed = (symbol: symbol): boolean =>
    cls?.fields.has(symbolKey(symbol)) === true || holders.some((holder) => Object.hasOwn(holder, symbol));
  const [{ frozen }] = cx.classesAt(key);
  return frozen.flatMap((box) => {
    const symbol = cx.library.primitiveOf(box);
    return typeof symbol === "symbol" && isNamed(symbol) ? symbolKey(symbol) : [];
  });
}

function chooseSymbol(
  cx: Elaborator,
  key: Typed,
  names: readonly string[],
  use: (name: string) => Typed,
  otherwise: () => Typed,
): Typed {
  const from = (index: number): Typed => {
    if (index === names.length) return otherwise();
    const matches = strictEquals(cx, key, cx.constant(liveKey(names[index])));
    return cx.when(
      matches,
      () => use(names[index]),
      () => from(index + 1),
    );
  };
  return from(0);
}

function bySymbol(cx: Elaborator, object: Typed, key: Typed, operation: SymbolOperation): Typed {
  const known = cx.library.primitiveOf(constantOf(key.type)?.value);
  if (typeof known === "symbol") return operation.named(object, symbolKey(known));
  loosenTuples(cx, object);
  for (const cls of cx.classesAt(object)) cls.hasComputedSymbols = true;
  const describe = (cls: ClassDef): [string, Handler] => {
    const names = namesFor(cx, key, cls.prototype, cls);
    const prototypes = openPrototypes(cx, cls).map((prototype) => cx.bookkeeper.identify(prototype));
    const handle: Handler = (group) =>
      chooseSymbol(
        cx,
        key,
        names,
        (name) => operation.named(group, name),
        () => operation.unnamed(group, key, cls),
      );
    return [JSON.stringify([names, prototypes, cls.delegates]), handle];
  };
  const branches = cx.groupClasses(object, describe, (group, [handle]) => handle(group));
  return cx.split(object, branches, (value) => operation.primitive(value, key));
}

/** Leaves to `otherwise` a key that is neither a symbol nor a BigInt. */
function byKeyKind(
  cx: Elaborator,
  object: Typed,
  given: Typed,
  operation: () => SymbolOperation,
  otherwise: Handler,
): Typed {
  const convert = (): Typed => toPrimitive(cx, given, "toKey");
  // The operation throws for null and undefined without looking at the key.
  const key = given.type.classes.every((cls) => cls.primitive)
    ? given
    : cx.split(object, [[specialsIn(object.type, NULLISH), () => cx.constant("")]], convert);
  if (!key.type.classes.some((cls) => cls.primitive)) return otherwise(key);
  return cx.split(
    key,
    [
      [withTypeof(key.type, "symbol"), (symbol) => bySymbol(cx, object, symbol, operation())],
      [withTypeof(key.type, "bigint"), (bigint) => otherwise(toText(cx, bigint))],
    ],
    otherwise,
  );
}

export const readKey = (cx: Elaborator, object: Typed, key: Typed, isListed = false): Typed =>
  byKeyKind(
    cx,
    object,
    key,
    () => reading(cx),
    (other) => getElement(cx, object, other, isListed),
  );

export const writeKey = (cx: Elaborator, object: Typed, key: Typed, value: Typed): Typed =>
  byKeyKind(
    cx,
    object,
    key,
    () => writing(cx, value),
    (other) => setElement(cx, object, other, value),
  );

export const deleteKey = (cx: Elaborator, object: Typed, key: Typed): Typed =>
  byKeyKind(
    cx,
    object,
    key,
    () => deleting(cx),
    (other) => deleteElement(cx, object, other),
  );

export function hasKey(cx: Elaborator, value: Typed, key: Typed, ownOnly: boolean): Typed {
  const has: Handler = (object) =>
    byKeyKind(
      cx,
      object,
      key,
      () => testing(cx, ownOnly),
      (other) => hasProperty(cx, object, other, ownOnly),
    );
  return cx.split(value, [[nonPrimitivesIn(value.type), has]], () => failOnPrimitive(cx));
}

/** Whether objects of this class may have properties whose symbols are not names. */
export function hasSymbolEntries(cx: Elaborator, cls: ClassDef): boolean {
  cls.watch(cx.state);
  return cls.fields.get(SYMBOL_ENTRIES)?.written === true;
}

export function withSymbolEntries(cx: Elaborator, object: Typed, use: Handler, otherwise: () => Typed): Typed {
  const entries = cx.getField(object, SYMBOL_ENTRIES);
  return cx.split(entries, [[specialsIn(entries.type, Special.hole), otherwise]], use);
}

/** Gives `use` the first Map that has the key, of an object and then of these prototypes. */
function find(
  cx: Elaborator,
  object: Typed,
  prototypes: readonly object[],
  key: Typed,
  use: Handler,
  absent: () => Typed,
): Typed {
  const [prototype, ...above] = prototypes;
  const goOn = (): Typed => {
    if (!prototype) return absent();
    cx.bookkeeper.holderClass(prototype);
    return find(cx, cx.constant(prototype), above, key, use, absent);
  };
  return withSymbolEntries(
    cx,
    object,
    (entries) => cx.when(invoke(cx, entries, "has", key), () => use(entries), goOn),
    goOn,
  );
}

/** Those to which a program can add properties. */
const openPrototypes = (cx: Elaborator, cls: ClassDef): object[] =>
  cx.library.chain(cls.prototype).filter((link) => cx.library.replace(link) === link);

const reading = (cx: Elaborator): SymbolOperation => ({
  named: (object, name) => getProperty(cx, object, name),
  unnamed(object, key, cls) {
    const absent = (): Typed =>
      cls.delegates ? callSupport(cx, "inheritedValue", parentOf(cx, object), key) : { type: MISSING };
    return find(cx, object, openPrototypes(cx, cls), key, (entries) => invoke(cx, entries, "get", key), absent);
  },
  primitive(value, key) {
    const names = namesFor(cx, key, PRIMITIVE_PROTOTYPES.string);
    const read: Handler = (present) =>
      chooseSymbol(
        cx,
        key,
        names,
        (name) => getProperty(cx, present, name),
        () => NOTHING,
      );
    return cx.split(value, [onNullish(cx, value, "read", "")], read);
  },
});

function writing(cx: Elaborator, value: Typed): SymbolOperation {
  const addEntries = (object: Typed): Typed => {
    const entries = instantiate(cx, cx.constant(Map), []);
    cx.setField(object, SYMBOL_ENTRIES, entries);
    return entries;
  };
  const write = (object: Typed, key: Typed): Typed => {
    invoke(
      cx,
      withSymbolEntries(
        cx,
        object,
        (entries) => entries,
        () => addEntries(object),
      ),
      "set",
      key,
      value,
    );
    return NOTHING;
  };
  const reject = (what: string): Typed => rejectWrite(cx, `Cannot assign to a property of ${what}`);
  return {
    named: (object, name) => setProperty(cx, object, name, value),
    unnamed: (object, key) =>
      unlessFrozen(
        cx,
        object,
        (open) => write(open, key),
        () => reject("a frozen object"),
      ),
    primitive: (other) => cx.split(other, [onNullish(cx, other, "set", "")], () => reject("a primitive")),
  };
}

const failOnPrimitive = (cx: Elaborator): never =>
  throwError(cx, "TypeError", "Cannot use 'in' operator to search in a primitive");

const testing = (cx: Elaborator, ownOnly: boolean): SymbolOperation => ({
  named: (object, name) => hasNamed(cx, object, name, ownOnly),
  unnamed(object, key, cls) {
    const absent = (): Typed =>
      cls.delegates && !ownOnly ? callSupport(cx, "inheritsKey", parentOf(cx, object), key) : FALSE;
    return find(cx, object, ownOnly ? [] : openPrototypes(cx, cls), key, () => TRUE, absent);
  },
  primitive: () => failOnPrimitive(cx),
});

function deleting(cx: Elaborator): SymbolOperation {
  const primitive: Handler = (value) => cx.split(value, [onNullish(cx, value, "read", "")], () => TRUE);
  const ifOpen = (object: Typed, remove: Handler): Typed =>
    unlessFrozen(cx, object, remove, () => (rejectWrite(cx, "Cannot delete a property of a frozen object"), FALSE));
  const named = (object: Typed, name: string): Typed =>
    cx.when(
      hasNamed(cx, object, name, true),
      () => ifOpen(object, (open) => deleteNamed(cx, open, name)),
      () => TRUE,
    );
  return {
    named: (object, name) => cx.split(object, [[objectsIn(object.type), (one) => named(one, name)]], primitive),
    unnamed: (object, key) =>
      find(
        cx,
        object,
        [],
        key,
        (entries) => ifOpen(object, () => invoke(cx, entries, "delete", key)),
        () => TRUE,
      ),
    primitive,
  };
}
