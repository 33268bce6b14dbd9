// Listing the properties of an object, which for a shape or a class is done at compile time.

import { describeKey, isHiddenKey, isSymbolKey } from "../../flow/keys.ts";
import type { ClassDef } from "../classes.ts";
import { staticFieldsOf } from "../definite-statics.ts";
import { enumerableKeys } from "../frozen-data.ts";
import { builtInName } from "../library.ts";
import type { Typed } from "../steps.ts";
import { callValue } from "./calls.ts";
import { entriesOf } from "./dictionaries.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { hasNamed, isIndexLike } from "./elements.ts";
import { getProperty, invoke, loosenTuples } from "./properties.ts";

/** The own enumerable properties that an object of one class may have. */
export interface OwnKeys {
  readonly names: readonly string[];
  readonly symbols: readonly string[];
  /** Empty if every object has its properties in the order of `names`. */
  readonly unordered: readonly string[];
}

export const isLibraryClass = (cx: Elaborator, cls: ClassDef): boolean =>
  cx.library.convention(cls.prototype, "$freeze") !== undefined;

function isInOrder(keys: readonly string[], positions: ReadonlyMap<string, number>): boolean {
  const indices = keys.map((key) => positions.get(key) ?? 0);
  return indices.every((position, index) => index === 0 || indices[index - 1] < position);
}

export function ownKeys(cx: Elaborator, cls: ClassDef): OwnKeys {
  cls.watch(cx.state);
  const unlisted = cx.library.unlistedNames(cls.prototype);
  const hidesOurs = isLibraryClass(cx, cls);
  const isListed = (name: string): boolean =>
    !isHiddenKey(name) && !unlisted.includes(name) && !(hidesOurs && (name.startsWith("$") || isIndexLike(name)));
  const frozenKeys = cls.frozen.map(enumerableKeys);
  const written = [...cls.fields.values()].filter((field) => field.written).map((field) => field.name);
  const first = cls.definite
    ? cls.keys
    : [...new Set([...(frozenKeys[0] ?? []), ...staticFieldsOf(cls.code).filter((name) => written.includes(name))])];
  const all = [...new Set([...first, ...frozenKeys.flat(), ...written])];

  const names = all.filter(isListed);
  const positions = new Map(names.map((name, index) => [name, index]));
  const later = names.slice(first.filter(isListed).length);
  const agree = frozenKeys.every((keys) => isInOrder(keys.filter(isListed), positions));
  const isCertain = agree && (names.length < 2 || !later.some(isIndexLike));
  return { names, symbols: all.filter(isSymbolKey), unordered: !isCertain ? names : later.length > 1 ? later : [] };
}

/** The user's prototypes above a class. */
const ownPrototypes = (cx: Elaborator, cls: ClassDef): object[] =>
  [...cx.library.chain(cls.prototype)].filter((link) => link !== Object.prototype && link !== Function.prototype);

/** Every name that a computed key could find on an object of this class, apart from Object.prototype's. */
export function knownNames(cx: Elaborator, cls: ClassDef, withInherited: boolean): string[] {
  const host = cls.singleton && cx.library.hostOf(cls.singleton);
  if (host) cx.notYet(`a computed property of \`${builtInName(host)}\``, "Name each member that the program needs.");
  const holders = [...(cls.singleton ? [cls.singleton] : []), ...(withInherited ? ownPrototypes(cx, cls) : [])];
  const more = holders.flatMap((holder) => Object.getOwnPropertyNames(holder));
  return [...new Set([...ownKeys(cx, cls).names, ...cx.library.unlistedNames(cls.prototype), ...more])];
}

/** `for...in` would also list what the prototypes have. */
export function refuseInheritedKeys(cx: Elaborator, object: Typed): void {
  for (const cls of cx.classesAt(object)) {
    const [key] = ownPrototypes(cx, cls).flatMap((prototype) => Object.keys(prototype));
    if (key === undefined) continue;
    const what = `\`for...in\` over an object that inherits the enumerable \`${describeKey(key)}\``;
    cx.notYet(what, "Loop over `Object.keys(object)`.");
  }
}

/** Only a dictionary remembers the order in which it got its properties. */
export function loosenUnordered(cx: Elaborator, object: Typed): void {
  for (const cls of cx.classesAt(object)) {
    if (cls.kind === "shape" && ownKeys(cx, cls).unordered.length > 0) cx.bookkeeper.loosen(cls);
  }
}

/** Gives the arguments that follow the key in a visit. */
export type ReadProperty = (object: Typed, cls: ClassDef, name: string) => Typed[];

export function forEachOwn(cx: Elaborator, object: Typed, visit: Typed, read?: ReadProperty): Typed {
  loosenTuples(cx, object);
  loosenUnordered(cx, object);
  const visitFields = (group: Typed, cls: ClassDef): void => {
    const host = cls.singleton && cx.library.hostOf(cls.singleton);
    if (host && Object.keys(host).length > 0) cx.notYet(`listing the properties of \`${builtInName(host)}\``);
    const { names, unordered } = ownKeys(cx, cls);
    if (unordered.length > 0) {
      const what = `listing the properties of a \`${cls.name}\`, which may get ${unordered.join(", ")} in any order,`;
      cx.notYet(what, "Declare them as fields of the class.");
    }
    for (const name of host ? [] : names) {
      const visitOne = (): Typed => {
        const values = read?.(group, cls, name) ?? [getProperty(cx, group, name)];
        callValue(cx, visit, NOTHING, [cx.constant(name), ...values]);
        return NOTHING;
      };
      cx.when(hasNamed(cx, group, name, true), visitOne, () => NOTHING);
    }
  };
  const branches = cx.groupClasses(
    object,
    (cls) => [cls.kind === "dictionary" || cls, cls],
    (group, [cls]) => {
      if (cls.kind === "dictionary") invoke(cx, entriesOf(cx, group), "$forEach", visit);
      else visitFields(group, cls);
      return NOTHING;
    },
  );
  return cx.split(object, branches, () => NOTHING);
}
