// The `this` of a call, where it is not simply the value before the dot.

import type { Code } from "../../flow/graph.ts";
import type { ClassDef } from "../classes.ts";
import { builtInName } from "../library.ts";
import type { Typed } from "../steps.ts";
import { objectsIn, specialsIn, withTypeof } from "../types/parts.ts";
import { classesOf, NULLISH, type Type, unionOf } from "../types/type.ts";
import { type Arguments, callValue } from "./calls.ts";
import type { Branch, Elaborator } from "./elaborator.ts";
import { stopHere, throwError } from "./failures.ts";
import { PRIMITIVE_PROTOTYPES } from "./properties.ts";

/** What a function that uses `this` sees. In sloppy mode that is always an object. */
export function receiverFor(cx: Elaborator, { live, node }: Code, given: Typed): Typed {
  if (live.module.isStrictAt(node)) return given;
  const branches: Branch[] = [
    [objectsIn(given.type), (object) => object],
    [specialsIn(given.type, NULLISH), () => cx.constant(globalThis)],
  ];
  return cx.split(given, branches, () => stopHere(cx, "stopOnBoxedThis"));
}

/** The values that inherit from one of these prototypes. */
function heirsIn(cx: Elaborator, type: Type, homes: readonly object[]): Type {
  const primitives = Object.entries(PRIMITIVE_PROTOTYPES).filter(([, prototype]) => homes.includes(prototype));
  const inherits = (cls: ClassDef): boolean =>
    [...cx.library.chain(cls.prototype)].some((link) => homes.includes(link));
  return unionOf([objectsIn(type, inherits), ...primitives.map(([kind]) => withTypeof(type, kind))]);
}

/** `call` and `apply`. The library's methods work only on the kind of object that they were written for. */
export function callBorrowed(cx: Elaborator, callee: Typed, receiver: Typed, args: Arguments): Typed {
  const call = (fn: Typed, self = receiver): Typed => callValue(cx, fn, self, args);
  const branches = classesOf(callee.type).flatMap((cls): Branch[] => {
    const homes = cls.singleton ? cx.library.homesOf(cls.singleton) : [];
    if (homes.length === 0 || homes.includes(Object.prototype) || homes.includes(Error.prototype)) return [];
    const name = `${builtInName(homes[0])}.${cls.code?.name}`;
    const onReceiver = (fn: Typed): Typed => {
      const kinds: Branch[] = [
        [heirsIn(cx, receiver.type, homes), (self) => call(fn, self)],
        [specialsIn(receiver.type, NULLISH), () => throwError(cx, "TypeError", `${name} called on null or undefined`)],
      ];
      const hint = "Convert the value first, for example with `Array.from` or `String`.";
      return cx.split(receiver, kinds, () => cx.notYet(`calling \`${name}\` on another kind of value`, hint));
    };
    return [[objectsIn(callee.type, (other) => other === cls), onReceiver]];
  });
  return cx.split(callee, branches, (fn) => call(fn));
}
