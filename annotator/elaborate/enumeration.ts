// Listing the properties of an object. For a shape or a class that is done at compile time, if their order is known.

import { FIRST_ARGUMENT } from "../../flow/graph.ts";
import { isHiddenKey, isSymbolKey } from "../../flow/keys.ts";
import { UNLISTED } from "../../runtime/intrinsics/attribute-bits.ts";
import { type ClassDef, commonStart } from "../classes.ts";
import { staticFieldsOf } from "../definite-statics.ts";
import { enumerableKeys } from "../frozen-data.ts";
import { builtInName } from "../library.ts";
import type { Typed } from "../steps.ts";
import { classesOf } from "../types/type.ts";
import { ifRedefined, isRedefined } from "./attributes.ts";
import { callSupport, callValue } from "./calls.ts";
import { chooseName } from "./choose-name.ts";
import { compilerFunction } from "./compiler-function.ts";
import { entriesOf } from "./dictionaries.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { hasNamed, isIndexLike } from "./elements.ts";
import { getExtra, hasExtras } from "./extras.ts";
import { keepOrder, orderOf } from "./key-order.ts";
import { hasProtocol, ownAccessor } from "./members.ts";
import { getProperty, invoke, loosenTuples } from "./properties.ts";

/** The own enumerable properties that an object of one class may have in fields. */
export interface OwnKeys {
  readonly names: readonly string[];
  readonly symbols: readonly string[];
  /** The names with which every object starts. */
  readonly first: readonly string[];
  /** Whether every object has its properties in the order of `names`, and no others. */
  readonly isOrdered: boolean;
}

export const isLibraryClass = (cx: Elaborator, cls: ClassDef): boolean =>
  cx.library.convention(cls.prototype, "$freeze") !== undefined;

/** Tells the fields that stand for enumerable properties. */
export function isListedIn(cx: Elaborator, cls: ClassDef): (name: string) => boolean {
  const unlisted = [
    ...cx.library.unlistedNames(cls.prototype).filter((name) => !isRedefined(cls, name)),
    ...cls.unlisted,
  ];
  const isUnlisted = (name: string): boolean =>
    cls.singleton && Object.hasOwn(cls.singleton, name)
      ? !Object.prototype.propertyIsEnumerable.call(cls.singleton, name)
      : unlisted.includes(name);
  const hidesOurs = isLibraryClass(cx, cls);
  return (name) =>
    !isHiddenKey(name) &&
    !isUnlisted(name) &&
    !(hidesOurs && (name.startsWith("$") || (isIndexLike(name) && hasProtocol(cx, cls, "$get"))));
}

function isInOrder(keys: readonly string[], positions: ReadonlyMap<string, number>): boolean {
  const indices = keys.map((key) => positions.get(key) ?? 0);
  return indices.every((position, index) => index === 0 || indices[index - 1] < position);
}

export function ownKeys(cx: Elaborator, cls: ClassDef): OwnKeys {
  cls.watch(cx.state);
  return cls.remember(findOwnKeys, () => findOwnKeys(cx, cls));
}

function findOwnKeys(cx: Elaborator, cls: ClassDef): OwnKeys {
  const isListed = isListedIn(cx, cls);
  const written = [...cls.fields.values()].filter((field) => field.written).map((field) => field.name);
  const statics = staticFieldsOf(cls.code).filter((name) => written.includes(name));
  const frozen = cls.frozen.map((object) => [...new Set([...enumerableKeys(object), ...statics])]);
  const starts = [...(cls.definite ? [cls.keys] : []), ...frozen];
  const all = [...new Set([...starts.flat(), ...written])];
  const names = all.filter(isListed);

  const listedStarts = starts.map((keys) => keys.filter(isListed));
  const common = listedStarts.reduce<readonly string[]>(commonStart, listedStarts[0] ?? []);
  const deleted = common.findIndex((name) => cls.fields.get(name)?.deleted);
  // The keys of a class leave out an error's `message`, which may come between any two of them.
  const hasRevealed = cx.library.unlistedNames(cls.prototype).some(isListed);
  const first = hasRevealed ? [] : deleted < 0 ? common : common.slice(0, deleted);
  const later = names.slice(first.length);
  const positions = new Map(names.map((name, index) => [name, index]));
  // A property that run-time code adds comes last, whichever others the object has.
  const added = later.filter((name) => written.includes(name));
  const isOrdered =
    !hasExtras(cls) &&
    listedStarts.every((keys) => isInOrder(keys, positions)) &&
    added.every((name) => name === later.at(-1)) &&
    (names.length < 2 || !later.some(isIndexLike));
  return { names, symbols: all.filter(isSymbolKey), first, isOrdered };
}

/** The constant prototypes above a class, apart from the two that all objects and functions have. */
export const ownPrototypes = (cx: Elaborator, cls: ClassDef): object[] =>
  [...cx.library.chain(cls.prototype)].filter((link) => link !== Object.prototype && link !== Function.prototype);

/** Gives the arguments that follow the key in a visit. */
type ReadProperty = (cx: Elaborator, object: Typed, cls: ClassDef, name: string) => Typed[];

/** Listing only the keys must not run getters. */
function wantsValues(cx: Elaborator, visit: Typed): boolean {
  return classesOf(visit.type).some(({ code }) => {
    const graph = code && cx.annotator.graphs.graphOf(code);
    return !graph || graph.hasRest || graph.entry.params.length > FIRST_ARGUMENT + 1;
  });
}

/** The properties that run-time code gives to an object such as `Math`. */
export const addedToBuiltIn = (cx: Elaborator, cls: ClassDef): string[] =>
  ownKeys(cx, cls).names.filter((name) => cls.singleton && !Object.hasOwn(cls.singleton, name));

function isEmpty(cx: Elaborator, cls: ClassDef): boolean {
  const host = cls.singleton && cx.library.hostOf(cls.singleton);
  if (host) return Object.keys(host).length === 0 && addedToBuiltIn(cx, cls).length === 0;
  return ownKeys(cx, cls).names.length === 0 && !hasExtras(cls);
}

/** Makes the function that calls `visit` for each own enumerable property of an object. */
function listingBy(read: ReadProperty): (cx: Elaborator, object: Typed, visit: Typed) => Typed {
  function visitField(cx: Elaborator, object: Typed, cls: ClassDef, name: string, visit: Typed): Typed {
    const visitOne = (): Typed => {
      const values = wantsValues(cx, visit) ? read(cx, object, cls, name) : [];
      callValue(cx, visit, NOTHING, [cx.constant(name), ...values]);
      return NOTHING;
    };
    const unlessHidden = (): Typed => ifRedefined(cx, object, name, UNLISTED, () => NOTHING, visitOne);
    return cx.when(hasNamed(cx, object, name, true), unlessHidden, () => NOTHING);
  }

  const visitByKey = compilerFunction((cx, object, key, visit) => {
    const visitExtra = (value: Typed): Typed => (callValue(cx, visit, NOTHING, [key, value]), NOTHING);
    const inClass = (group: Typed, cls: ClassDef): Typed => {
      if (cls.kind === "dictionary") return cx.deadEnd();
      const named = (name: string): Typed => visitField(cx, group, cls, name, visit);
      return chooseName(cx, key, ownKeys(cx, cls).names, named, () =>
        getExtra(cx, group, key, () => NOTHING, visitExtra),
      );
    };
    return cx.splitByClass(object, inClass);
  });

  function visitFields(cx: Elaborator, object: Typed, cls: ClassDef, visit: Typed): void {
    const host = cls.singleton && cx.library.hostOf(cls.singleton);
    if (isEmpty(cx, cls)) return;
    if (host) cx.notYet(`listing the properties of \`${builtInName(host)}\``);
    const { names, first, isOrdered } = ownKeys(cx, cls);
    if (isOrdered) return names.forEach((name) => visitField(cx, object, cls, name, visit));
    const leading = cx.constant(cx.bookkeeper.data.pathOf(keepOrder(cls, first)));
    callSupport(cx, "forEachInOrder", object, leading, orderOf(cx, object), cx.constant(visitByKey), visit);
  }

  return (cx, object, visit) => {
    loosenTuples(cx, object);
    const branches = cx.groupClasses(
      object,
      (cls) => [cls.kind === "dictionary" || (isEmpty(cx, cls) ? "empty" : cls), cls],
      (group, [cls]) => {
        if (cls.kind === "dictionary") invoke(cx, entriesOf(cx, group), "$forEach", visit);
        else visitFields(cx, group, cls, visit);
        return NOTHING;
      },
    );
    return cx.split(object, branches, () => NOTHING);
  };
}

export const forEachOwn = listingBy((cx, object, _, name) => [getProperty(cx, object, name)]);
export const forEachShown = listingBy(readShown);

/** The value, or for an accessor a label in its place. */
export function readShown(cx: Elaborator, object: Typed, cls: ClassDef, name: string): Typed[] {
  const accessor = ownAccessor(cls, name);
  if (!accessor) return [getProperty(cx, object, name)];
  const roles = [...(accessor.get ? ["Getter"] : []), ...(accessor.set ? ["Setter"] : [])];
  return [NOTHING, cx.constant(`[${roles.join("/")}]`)];
}
