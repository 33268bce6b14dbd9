// Which own properties the objects of a class may have, and in what order.

import { isHiddenKey, isSymbolKey } from "../../flow/keys.ts";
import { type ClassDef, commonStart } from "../classes.ts";
import { staticFieldsOf } from "../definite-statics.ts";
import { enumerableKeys } from "../frozen-data.ts";
import { isRedefined } from "./attributes.ts";
import type { Elaborator } from "./elaborator.ts";
import { hasExtras } from "./extras.ts";
import { isIndexLike } from "./keyed-dispatch.ts";
import { hasProtocol } from "./members.ts";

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
  cx.library.chain(cls.prototype).filter((link) => link !== Object.prototype && link !== Function.prototype);

/** The properties that run-time code gives to an object such as `Math`. */
export const addedToBuiltIn = (cx: Elaborator, cls: ClassDef): string[] =>
  ownKeys(cx, cls).names.filter((name) => cls.singleton && !Object.hasOwn(cls.singleton, name));
