// Sends an operation with a computed key to the code for each kind of object that it meets.

import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn, stringsIn, without, withoutSpecials } from "../types/parts.ts";
import { ANY_MISSING, ANY_UNDEFINED, constantOf, intervalOf, isNever, type Type } from "../types/type.ts";
import { isInPackage, toText } from "./arithmetic.ts";
import { callSupport } from "./calls.ts";
import { chooseName } from "./choose-name.ts";
import { order } from "./comparisons.ts";
import type { Branch, Elaborator, Handler } from "./elaborator.ts";
import { ownKeys } from "./enumeration.ts";
import { hasExtras } from "./extras.ts";
import { builtInNames, knownNames } from "./known-names.ts";
import { hasProtocol } from "./members.ts";
import { callShared, FEW_NAMES, isSharedHere, MANY_CLASSES, type Operation } from "./shared.ts";
import { isTable } from "./tables.ts";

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
  readonly changes?: boolean;
  /** Set for operations that only look, when the key is a number: objects with names alone then have nothing. */
  numbered?: Typed;
  /** The whole operation, for a key that may be any string. */
  readonly shared: Operation;
  readonly value?: Typed;
}

export const PROTO = "__proto__";

export const isIndexLike = (name: string): boolean => /^\d+$/.test(name);

/** The key's possible values, if it is one of a few constants. */
export function constantKeys(type: Type): readonly string[] | undefined {
  const known = type.classes.length === 0 && !type.specials ? constantOf(type) : undefined;
  if (known) return [String(known.value)];
  const isOnlyStrings = isNever(without(withoutSpecials(type, ANY_UNDEFINED), stringsIn(type)));
  if (!isOnlyStrings || type.strings === "any") return undefined;
  return [...(type.strings ?? []), ...(type.specials ? ["undefined"] : [])];
}

export const isNumeric = (name: string): boolean => String(Number(name)) === name;

/** Packages index arrays from the middle. A program's own stores do not pay for that, and stop if they try. */
function takesNegative(cx: Elaborator, cls: ClassDef, { type }: Typed, { stores }: KeyedOperation): boolean {
  if (!type.number || type.strings || type.classes.length > 0 || (intervalOf(type)?.low ?? -1) >= 0) return false;
  return hasExtras(cls) || (stores === true && cls.prototype === Array.prototype && isInPackage(cx));
}

/** What cannot be compiled for one of several names is a stop. So is `__proto__`, which guards often name. */
function byName(cx: Elaborator, object: Typed, key: Typed, operation: KeyedOperation): (name: string) => Typed {
  return (name) => {
    const access = (): Typed => operation.named(object, name);
    return constantOf(key.type) && name !== PROTO ? access() : cx.guess(access);
  };
}

/** An array may have named properties too, which a string can stand for. */
function inList(cx: Elaborator, list: Typed, cls: ClassDef, key: Typed, operation: KeyedOperation): Typed {
  const items = (): Typed => operation.list?.(list) ?? cx.deadEnd();
  if (takesNegative(cx, cls, key, operation)) {
    return cx.when(order(cx, "<", key, cx.constant(0)), () => operation.unknown(list, cls, toText(cx, key)), items);
  }
  const byText: Handler = (text) => {
    const isName = (name: string): boolean => !isNumeric(name) && name !== "length";
    const names = constantKeys(text.type)?.filter(isName) ?? ownKeys(cx, cls).names;
    const unnamed = (): Typed =>
      text.type.strings === "any" && !operation.stores
        ? cx.when(callSupport(cx, "isItemKey", text), items, () => operation.unknown(list, cls, text))
        : items();
    return chooseName(cx, text, names, byName(cx, list, key, operation), unnamed);
  };
  return key.type.strings ? cx.split(key, [[stringsIn(key.type), byText]], items) : items();
}

export function byKind(cx: Elaborator, object: Typed, key: Typed, operation: KeyedOperation): Branch[] {
  const names = constantKeys(key.type);
  const index = names?.length === 1 && isIndexLike(names[0]) ? names[0] : undefined;
  const isNumber = !key.type.strings && key.type.classes.length === 0 && !(key.type.specials & ~ANY_MISSING);
  const numbered = isNumber ? operation.numbered : undefined;
  const onTuple = (cls: ClassDef): Handler | undefined =>
    index === undefined ? undefined : operation.tuple(index, cls.keys.includes(index));
  for (const cls of cx.classesAt(object)) {
    const needsTable =
      cls.kind === "shape" &&
      !numbered &&
      (!names || names.some(isIndexLike)) &&
      isTable(cx, cls, operation.changes === true);
    if (needsTable || (cls.kind === "tuple" && !onTuple(cls))) cx.bookkeeper.loosen(cls);
  }

  const { shared, value } = operation;
  if (!names && !isNumber && cx.classesAt(object).length > MANY_CLASSES && !isSharedHere(cx, shared, object)) {
    return [[objectsIn(object.type), (group) => callShared(cx, shared, group, key, value)]];
  }

  const describe = (cls: ClassDef): [unknown, Handler] => {
    const asTuple = cls.kind === "tuple" && onTuple(cls);
    if (asTuple) return [`tuple ${cls.keys.includes(index ?? "")}`, asTuple];
    if (cls.kind === "dictionary") return [`dictionary ${cls.prototype === null}`, operation.dictionary];
    if (operation.list && hasProtocol(cx, cls, "$get")) return [cls, (list) => inList(cx, list, cls, key, operation)];
    const isClosed = !hasExtras(cls) && !cls.delegates;
    if (numbered && isClosed && !knownNames(cx, cls, true).some(isNumeric)) return ["numbered", () => numbered];
    const use = (group: Typed): ((name: string) => Typed) => byName(cx, group, key, operation);
    if (names) return ["named", (group) => chooseName(cx, toText(cx, key), names, use(group))];
    const known = operation.names?.(cls) ?? knownNames(cx, cls, true);
    // A value can be any of hundreds of functions, which mostly have no properties to tell them apart.
    const isPlain = cls.isCallable && isClosed && known.length === 0 && cls.prototype === Function.prototype;
    return [
      isPlain ? `function ${builtInNames(cx, cls, false)}` : cls,
      (group) => {
        const text = toText(cx, key);
        if (!isNumber && known.length > FEW_NAMES && !isSharedHere(cx, shared, group)) {
          return callShared(cx, shared, group, text, value);
        }
        const possible = isNumber ? known.filter((name) => isNumeric(name) || name === "undefined") : known;
        return chooseName(cx, text, possible, use(group), () => operation.unknown(group, cls, text));
      },
    ];
  };
  return cx.groupClasses(object, describe, (group, [handler]) => handler(group));
}
