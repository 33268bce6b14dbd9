// The names that a computed key, which may be any string, can find on an object of one class.
//
// The members of built-ins are kept apart, and so are `constructor` and `prototype`. Naming one is a stop: as
// possible results they would be in the type of every such read, and would lead on to every function there is.

import { prototypeOf } from "../../flow/objects.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { callSupport } from "./calls.ts";
import { isAmong } from "./choose-name.ts";
import { isConstructorFunction } from "./delegation.ts";
import type { Elaborator } from "./elaborator.ts";
import { addedToBuiltIn, ownKeys, ownPrototypes } from "./enumeration.ts";
import { position, stopHere } from "./failures.ts";
import { memberOf } from "./members.ts";

const FUNCTION_NAMES = ["length", "name", "prototype", "arguments", "caller"];

/** Those that come from built-ins other than Object.prototype. */
export function builtInNames(cx: Elaborator, cls: ClassDef, withInherited = true): string[] {
  const host = cx.library.hostOfClass(cls);
  const chain = withInherited ? cx.library.chain(host ? prototypeOf(host) : cls.prototype) : [];
  const builtIns = chain.filter((link) => link !== Object.prototype && cx.library.replace(link) !== link);
  const names = [...(host ? [host] : []), ...builtIns].flatMap(Object.getOwnPropertyNames);
  if (!cls.isCallable) return [...new Set(names)];
  const own = cls.singleton
    ? Object.getOwnPropertyNames(cls.singleton)
    : isConstructorFunction(cls)
      ? ["prototype"]
      : [];
  return [...new Set([...names, ...own.filter((name) => isPlumbing(cls, name)), "length", "name"])];
}

const isPlumbing = (cls: ClassDef, name: string): boolean => cls.isCallable && FUNCTION_NAMES.includes(name);

function findNames(cx: Elaborator, cls: ClassDef): readonly string[] {
  if (cx.library.hostOfClass(cls)) {
    // An object such as `Math` has nothing but its members to choose from.
    const isSupported = (name: string): boolean => memberOf(cx, cls, name).kind !== "unsupported";
    const isNamespace = !cls.isCallable && !builtInNames(cx, cls, false).includes("constructor");
    return [...(isNamespace ? builtInNames(cx, cls, false).filter(isSupported) : []), ...addedToBuiltIn(cx, cls)];
  }
  const own = [
    ...ownKeys(cx, cls).names,
    ...cx.library.unlistedNames(cls.prototype),
    ...cls.unlisted,
    ...(cls.singleton ? Object.getOwnPropertyNames(cls.singleton) : []),
  ];
  return [...new Set(own)].filter((name) => !isPlumbing(cls, name));
}

/** The classes of its prototypes that are the program's own. */
export const holdersAbove = (cx: Elaborator, cls: ClassDef): ClassDef[] =>
  ownPrototypes(cx, cls)
    .filter((prototype) => cx.library.replace(prototype) === prototype)
    .map((prototype) => cx.bookkeeper.holderClass(prototype));

export function knownNames(cx: Elaborator, cls: ClassDef, withInherited: boolean): readonly string[] {
  cls.watch(cx.state);
  const own = cls.remember(findNames, () => findNames(cx, cls));
  const inherited = (withInherited ? holdersAbove(cx, cls) : []).flatMap((holder) => knownNames(cx, holder, false));
  const isError = withInherited && own.includes("stack") && cx.library.unlistedNames(cls.prototype).length > 0;
  return [...new Set([...own, ...inherited.filter((name) => name !== "constructor"), ...(isError ? ["name"] : [])])];
}

/** The inherited members that no listing gives. */
export function unlistedMethods(cx: Elaborator, cls: ClassDef): string[] {
  const inherited = holdersAbove(cx, cls).flatMap((holder) => ownKeys(cx, holder).names);
  const listed = new Set([...knownNames(cx, cls, false), ...inherited]);
  return knownNames(cx, cls, true).filter((name) => !listed.has(name));
}

/** Gives `result`, unless `key`, a string, is one of these names or a member of Object.prototype. */
export function unlessBuiltIn(cx: Elaborator, key: Typed, names: readonly string[], result: Typed): Typed {
  const check = (): Typed => {
    callSupport(cx, "checkNotInherited", key, position(cx));
    return result;
  };
  return cx.when(isAmong(cx, key, names), () => stopHere(cx, "stopOnBuiltInMember"), check);
}
