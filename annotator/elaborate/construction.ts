// `new`, and running the constructor of a base class.

import type { FlowGraph } from "../../flow/graph.ts";
import { isObject, ownValue } from "../../flow/objects.ts";
import { type ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { nonPrimitivesIn, objectsIn } from "../types/parts.ts";
import { unbind } from "./bound-functions.ts";
import { type Arguments, byFunction, callCode, refuseHostFunction } from "./calls.ts";
import { CONSTRUCTS } from "./choose-version.ts";
import { strictEquals } from "./comparisons.ts";
import { allocateHeir, asPrototype, isConstructorFunction } from "./delegation.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { stopHere, throwError } from "./failures.ts";
import { refuseIfBuildTimeOnly } from "./overrides.ts";
import { getProperty } from "./properties.ts";
import { refuseReservedMethods } from "./reserved.ts";

/** Runs a constructor on an object that exists. */
export function construct(cx: Elaborator, constructor: Typed, object: Typed, args: Arguments): Typed {
  return byFunction(cx, constructor, "Super constructor is not a constructor", (fn, cls) => {
    const result = callCode(cx, fn, cls, object, args, true);
    const isOther = (other: ClassDef): boolean => !cx.classesAt(object).includes(other.canonical);
    const graph = cx.annotator.graphs.graphOf(cls.code ?? cx.deadEnd());
    if (result.type.classes.length === 0 || returnsOnlyThis(graph)) return NOTHING;
    const refuse = (): never => cx.notYet("a base class whose constructor returns another object");
    const requireSame = (same: Typed): Typed =>
      cx.when(
        strictEquals(cx, same, object),
        () => NOTHING,
        () => stopHere(cx, "stopOnReplacedThis"),
      );
    return cx.split(
      result,
      [
        [objectsIn(result.type, isOther), refuse],
        [objectsIn(result.type, (other) => !isOther(other)), requireSame],
      ],
      () => NOTHING,
    );
  });
}

function returnsOnlyThis({ entry, blocks }: FlowGraph): boolean {
  return blocks.every(({ exit }) => {
    if (exit.kind !== "return") return true;
    return "origin" in exit.value ? exit.value.origin === entry.params[1] : !isObject(exit.value.value);
  });
}

export function newTarget(cx: Elaborator, callee: Typed, object: Typed): Typed {
  if (!cx.state.version.key.startsWith(CONSTRUCTS)) return NOTHING;
  const own = constantPrototype(cx, cx.state.version.callee);
  const ofSubclass = objectsIn(object.type, (cls) => (own ? cls.prototype !== own.value : !cls.delegates));
  return cx.split(object, [[ofSubclass, (heir) => getProperty(cx, heir, "constructor")]], () => callee);
}

/** A function's `prototype`, unless that is only known at run time. */
export function constantPrototype(cx: Elaborator, cls: ClassDef): { value: unknown } | undefined {
  cls.watch(cx.state);
  if (!cls.singleton || cls.fields.get("prototype")?.written) return undefined;
  return { value: ownValue(cx.library.hostOf(cls.singleton) ?? cls.singleton, "prototype") };
}

export function instantiate(cx: Elaborator, callee: Typed, args: Arguments): Typed {
  return byFunction(cx, callee, "The value is not a constructor", (fn, cls) => {
    const { code, singleton } = cls;
    const bound = code ? undefined : unbind(cx, singleton, args);
    if (bound) return instantiate(cx, bound.target, bound.args);
    if (!code) return refuseHostFunction(cx, singleton);
    if (singleton) refuseIfBuildTimeOnly(cx, singleton);
    else if (code.live.module.runtime) cx.notYet("`new` of a function that was bound at run time");
    const prototype = constantPrototype(cx, cls)?.value;
    const isBuiltIn = singleton !== undefined && cx.library.hostOf(singleton) !== undefined;
    if (!isObject(prototype) && (isBuiltIn || !isConstructorFunction(cls))) {
      return throwError(cx, "TypeError", `${code.name} is not a constructor`);
    }
    const object =
      singleton && isObject(prototype) ? allocateInstance(cx, singleton, prototype) : allocateFor(cx, fn, cls);
    const result = callCode(cx, fn, cls, object, args, true);
    if (returnsOnlyThis(cx.annotator.graphs.graphOf(code))) return object;
    return cx.split(result, [[nonPrimitivesIn(result.type), (other) => other]], () => object);
  });
}

export function allocateInstance(cx: Elaborator, constructor: object, prototype: object): Typed {
  const { bookkeeper, annotator } = cx;
  refuseReservedMethods(cx, prototype);
  const cls = bookkeeper.familyOf(prototype)
    ? cx.siteClass(`new ${bookkeeper.identify(prototype)}`, (depth) => bookkeeper.newInstanceClass(prototype, depth))
    : bookkeeper.instanceClass(prototype);
  const { definite, keys } = annotator.construction(constructor, prototype);
  cls.startWith(keys);
  return cx.allocate(cls, definite);
}

/** For a function whose `prototype` is only known at run time. */
function allocateFor(cx: Elaborator, fn: Typed, owner: ClassDef): Typed {
  const parent = asPrototype(cx, getProperty(cx, fn, "prototype"));
  const { definite, keys } = cx.annotator.construction(owner, null);
  const { code, depth } = owner;
  const name = code?.name || "(anonymous)";
  owner.heirClass ??= cx.bookkeeper.newClass({ kind: "instance", name, delegates: true, keys, depth });
  return allocateHeir(cx, owner.heirClass, parent, definite);
}
