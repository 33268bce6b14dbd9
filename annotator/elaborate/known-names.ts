// The names that a computed key, which may be any string, can find on an object of one class.
//
// The methods of built-ins are kept apart, and naming one is a stop: as possible results they would be in the type
// of every such read, and each would have to be compiled.

import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { callSupport } from "./calls.ts";
import { isAmong } from "./choose-name.ts";
import type { Elaborator } from "./elaborator.ts";
import { ownKeys, ownPrototypes } from "./enumeration.ts";
import { position, stopHere } from "./failures.ts";
import { memberOf } from "./members.ts";

const hostOf = (cx: Elaborator, { singleton }: ClassDef): object | undefined =>
  singleton && cx.library.hostOf(singleton);

/** Those that come from built-ins other than Object.prototype. */
export function builtInNames(cx: Elaborator, cls: ClassDef, withInherited = true): string[] {
  const host = hostOf(cx, cls);
  const chain = withInherited
    ? [...cx.library.chain(host ? (Object.getPrototypeOf(host) as object) : cls.prototype)]
    : [];
  const builtIns = chain.filter((link) => link !== Object.prototype && cx.library.replace(link) !== link);
  return [...new Set([...(host ? [host] : []), ...builtIns].flatMap(Object.getOwnPropertyNames))];
}

export function knownNames(cx: Elaborator, cls: ClassDef, withInherited: boolean): string[] {
  const isHost = hostOf(cx, cls) !== undefined;
  // An object such as `Math` has nothing but methods to choose from.
  const isKnown = (name: string): boolean => {
    const member = memberOf(cx, cls, name);
    if (member.kind !== "value") return member.kind === "accessor";
    return typeof member.value !== "function" || !member.holder || (isHost && !cls.isCallable);
  };
  const builtIn = builtInNames(cx, cls, withInherited).filter((name) => name !== "call" && isKnown(name));
  if (isHost) return builtIn.filter((name) => name !== "prototype");
  const own = [
    ...ownKeys(cx, cls).names,
    ...cx.library.unlistedNames(cls.prototype),
    ...cls.unlisted,
    ...(cls.singleton ? Object.getOwnPropertyNames(cls.singleton) : []),
  ];
  const inherited = (withInherited ? ownPrototypes(cx, cls) : [])
    .filter((prototype) => cx.library.replace(prototype) === prototype)
    .flatMap((prototype) => knownNames(cx, cx.bookkeeper.holderClass(prototype), false));
  return [...new Set([...own, ...inherited, ...builtIn])];
}

/** Gives `result`, unless `key`, a string, is one of these names or a member of Object.prototype. */
export function unlessBuiltIn(cx: Elaborator, key: Typed, names: readonly string[], result: Typed): Typed {
  const check = (): Typed => {
    callSupport(cx, "checkNotInherited", key, position(cx));
    return result;
  };
  return cx.when(isAmong(cx, key, names), () => stopHere(cx, "stopOnBuiltInMember"), check);
}
