// The `this` of a call, where it is not simply the value before the dot.

import type { Code } from "../../flow/graph.ts";
import { liveKey } from "../../flow/keys.ts";
import { ownValue } from "../../flow/objects.ts";
import type { ClassDef } from "../classes.ts";
import { builtInName } from "../library.ts";
import type { Typed } from "../steps.ts";
import { nonPrimitivesIn, objectsIn, specialsIn, withTypeof } from "../types/parts.ts";
import { classesOf, NULLISH, onlyObject, type Type, unionOf } from "../types/type.ts";
import { toText } from "./arithmetic.ts";
import { type Arguments, callSupport, callValue } from "./calls.ts";
import { type Branch, type Elaborator, NOTHING } from "./elaborator.ts";
import { stopInstead, throwError } from "./failures.ts";
import { newArray } from "./literals.ts";
import { PRIMITIVE_PROTOTYPES } from "./properties.ts";

/** What a function that uses `this` sees. In sloppy mode that is always an object. */
export function receiverFor(cx: Elaborator, { live, node }: Code, given: Typed): Typed {
  if (live.module.isStrictAt(node)) return given;
  const branches: Branch[] = [
    [nonPrimitivesIn(given.type), (object) => object],
    [specialsIn(given.type, NULLISH), () => cx.constant(globalThis)],
  ];
  return cx.split(given, branches, (primitive) => callSupport(cx, "wrap", primitive));
}

const UNWRAPPERS = new Map<object, string>([
  [String.prototype, "unwrapString"],
  [Number.prototype, "unwrapNumber"],
  [Boolean.prototype, "unwrapBoolean"],
]);

/** Whether an object that found a member in this built-in prototype is still not what the member is written for. */
export function isStranger(cx: Elaborator, receiver: Typed, holder: object): boolean {
  const isWrapped = UNWRAPPERS.has(cx.library.hostOf(holder) ?? holder);
  return classesOf(receiver.type).some(
    (cls) => isWrapped || (cls.singleton === holder && Object.hasOwn(holder, "constructor")),
  );
}

/** The values that inherit from one of these prototypes. Of a primitive's prototype, that is only the primitives. */
function heirsIn(cx: Elaborator, type: Type, homes: readonly object[]): Type {
  const primitives = Object.entries(PRIMITIVE_PROTOTYPES).filter(([, prototype]) => homes.includes(prototype));
  const inherits = (cls: ClassDef): boolean =>
    (cls.isCallable && homes.includes(Function.prototype)) ||
    (primitives.length === 0 && cx.library.chain(cls.prototype).some((link) => homes.includes(link)));
  return unionOf([objectsIn(type, inherits), ...primitives.map(([kind]) => withTypeof(type, kind))]);
}

/** The function of runtime/lib/array/borrowed.ts that applies each method of arrays, if not `readArrayLike`. */
const ARRAY_LIKE_ADAPTERS: [RegExp, string][] = [
  [/^push$/, "pushArrayLike"],
  [/^(pop|shift|unshift|splice)$/, "resizeArrayLike"],
  [/^(sort|reverse|fill|copyWithin)$/, "rearrangeArrayLike"],
  [/^(forEach|every|some|filter|map|flatMap|find.*)$/, "searchArrayLike"],
  [/^reduce/, "reduceArrayLike"],
  [/^(at|includes|indexOf|lastIndexOf|join|slice|flat|keys|values|entries)$/, "viewArrayLike"],
];

/** Calls a built-in method on a value that is not null or undefined, nor of the kind that it is written for. */
function callOnStranger(
  cx: Elaborator,
  method: Typed,
  home: object,
  name: string,
  self: Typed,
  args: Arguments,
): Typed {
  const label = `${builtInName(home)}.${name}`;
  if (home === String.prototype && name !== "toString" && name !== "valueOf") {
    const takesPattern = /^(match|replace|search|split)/.test(name);
    return callValue(cx, method, takesPattern ? self : toText(cx, self), args);
  }
  const unwrapper = UNWRAPPERS.get(home);
  if (unwrapper) return callValue(cx, method, callSupport(cx, unwrapper, self), args);
  const isGeneric = home === Array.prototype || home === RegExp.prototype || home === Promise.prototype;
  if (!isGeneric) return throwError(cx, "TypeError", `Method ${label} called on incompatible receiver`);
  if (home !== Array.prototype || ["concat", "toString"].includes(name)) {
    return stopInstead(cx, `calling \`${label}\` on another kind of value is not supported yet`);
  }
  const adapter = ARRAY_LIKE_ADAPTERS.find(([names]) => names.test(name))?.[1] ?? "readArrayLike";
  const source = cx.split(self, [[nonPrimitivesIn(self.type), (object) => object]], (other) =>
    callSupport(cx, "wrap", other),
  );
  const all = Array.isArray(args)
    ? [method, source, ...args]
    : newArray(cx, [method, source, args], [false, false, true]);
  return callValue(cx, cx.constant(cx.library.support(adapter)), NOTHING, all);
}

/** A call whose `this` need not suit the callee. The library's methods work only on one kind of object. */
export function callBorrowed(cx: Elaborator, callee: Typed, receiver: Typed, args: Arguments, label?: string): Typed {
  const branches = classesOf(callee.type).flatMap((cls): Branch[] => {
    const homes = cls.singleton ? cx.library.homesOf(cls.singleton) : [];
    if (homes.length === 0 || homes.includes(Object.prototype) || homes.includes(Error.prototype)) return [];
    const home = homes.includes(Array.prototype) ? Array.prototype : homes[0];
    const name = String(ownValue(cx.library.hostOf(cls.singleton ?? home) ?? home, "name") ?? cls.code?.name);
    const fail = (): never => throwError(cx, "TypeError", `${builtInName(home)}.${name} called on null or undefined`);
    const onReceiver = (fn: Typed): Typed => {
      const kinds: Branch[] = [
        [heirsIn(cx, receiver.type, homes), (self) => callValue(cx, fn, self, args)],
        [specialsIn(receiver.type, NULLISH), fail],
      ];
      return cx.split(receiver, kinds, (self) => callOnStranger(cx, fn, home, name, self, args));
    };
    return [[objectsIn(callee.type, (other) => other === cls), onReceiver]];
  });
  const call = (fn: Typed): Typed => callValue(cx, fn, receiver, args, label);
  return branches.length === 0 ? call(callee) : cx.split(callee, branches, call);
}

/** The library's getters are written for instances. Undefined unless the object is a built-in prototype itself. */
export function readOfPrototype(cx: Elaborator, object: Typed, name: string): Typed | undefined {
  const ours = onlyObject(object.type);
  const host = ours && cx.library.hostOf(ours);
  const own = host && Object.hasOwn(host, "constructor") && Object.getOwnPropertyDescriptor(host, liveKey(name));
  if (!own) return undefined;
  let value: unknown;
  try {
    value = Reflect.get(host, liveKey(name));
  } catch (error) {
    return throwError(cx, "TypeError", (error as Error).message);
  }
  return cx.constant(value);
}
