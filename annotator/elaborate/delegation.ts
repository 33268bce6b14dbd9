// Prototypes that are made at run time: `Object.create(scope)`, and constructor functions that are closures or
// whose `prototype` run-time code assigns.
//
// The class of such an object has no prototype. It "delegates": each object holds its prototype in a hidden field,
// and what it lacks is asked of that by runtime/lib/object/prototypes.ts. Other classes pay nothing.

import { describeKey } from "../../flow/keys.ts";
import ts from "../../flow/typescript.cjs";
import { type ClassDef, PARENT } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { nonPrimitivesIn, objectsIn } from "../types/parts.ts";
import { classesOf } from "../types/type.ts";
import { callSupport } from "./calls.ts";
import { type Elaborator, FALSE, type Handler } from "./elaborator.ts";
import { isLibraryClass, ownKeys, ownPrototypes } from "./enumeration.ts";
import { hasExtras } from "./extras.ts";
import { knownNames } from "./known-names.ts";
import { memberOf } from "./members.ts";

export const parentOf = (cx: Elaborator, object: Typed): Typed => cx.getField(object, PARENT);

/** The classes of the objects that can be above one of this class, up to the first whose prototype is a constant. */
export function ancestorsOf(cx: Elaborator, cls: ClassDef): ClassDef[] {
  const parents = (heir: ClassDef): readonly ClassDef[] =>
    heir.delegates ? classesOf(cx.typeOfField(cx.bookkeeper.field(heir, PARENT))) : [];
  const found = new Set(parents(cls));
  for (const ancestor of found) for (const parent of parents(ancestor)) found.add(parent);
  for (const ancestor of found) ancestor.watch(cx.state);
  return [...found];
}

/** An accessor would need the heir as its `this`. That of an error's `stack` has nothing to gain from it. */
export function refuseInheritedAccessor(cx: Elaborator, heirs: Typed, name: string): void {
  for (const ancestor of cx.classesAt(heirs).flatMap((cls) => ancestorsOf(cx, cls))) {
    const { kind } = memberOf(cx, ancestor, name);
    if ((kind !== "accessor" && kind !== "literalAccessor") || isLibraryClass(cx, ancestor)) continue;
    cx.notYet(`inheriting the accessor \`${describeKey(name)}\` from a prototype made at run time`, "Use a class.");
  }
}

/** `key` is a string. */
export function getInheritedElement(cx: Elaborator, object: Typed, key: Typed): Typed {
  const ancestors = cx.classesAt(object).flatMap((cls) => ancestorsOf(cx, cls));
  const mayHaveAccessors = ({ kind, singleton }: ClassDef): boolean =>
    kind === "instance" && !(singleton && cx.library.hostOf(singleton));
  const names = ancestors.filter(mayHaveAccessors).flatMap((ancestor) => knownNames(cx, ancestor, true));
  for (const name of new Set(names)) refuseInheritedAccessor(cx, object, name);
  return callSupport(cx, "inheritedValue", parentOf(cx, object), key);
}

export function getInherited(cx: Elaborator, object: Typed, name: string): Typed {
  refuseInheritedAccessor(cx, object, name);
  return callSupport(cx, "inheritedValue", parentOf(cx, object), cx.constant(name));
}

/** The methods of built-ins, apart from errors, need fields that only their own constructors make. */
export function refuseBuiltInAncestor(cx: Elaborator, prototype: object | null): void {
  const chain = cx.library.chain(prototype);
  const isBuiltIn = (link: object): boolean => link !== Object.prototype && cx.library.replace(link) !== link;
  if (chain.some(isBuiltIn) && !chain.includes(Error.prototype)) {
    cx.notYet("inheriting from a built-in without calling its constructor", "Use a class that extends it.");
  }
}

/** Allocates an object whose prototype is `parent`, an object or null. */
export function allocateHeir(cx: Elaborator, cls: ClassDef, parent: Typed, definite: Iterable<string> = []): Typed {
  for (const ancestor of cx.classesAt(parent)) {
    refuseBuiltInAncestor(cx, ancestor.singleton ?? ancestor.prototype);
  }
  cls.watch(cx.state);
  const object = cx.allocate(cls, [PARENT, ...definite]);
  cx.setField(object, PARENT, parent);
  return object;
}

/** Whether `new` can be applied to a closure of this class. */
export function isConstructorFunction({ code }: ClassDef): boolean {
  const node = code?.node;
  if (!node || !(ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node))) return false;
  return !node.asteriskToken && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async);
}

/** Makes the `prototype` of a closure, which is put off until something asks for it. */
export function makePrototype(cx: Elaborator, closure: Typed): Typed {
  const make = (fn: Typed, owner: ClassDef): Typed => {
    const { depth, name } = owner;
    const cls = (owner.prototypeClass ??= cx.bookkeeper.newClass({
      kind: "instance",
      name: `${name}.prototype`,
      prototype: Object.prototype,
      unlisted: ["constructor"],
      depth,
    }));
    const prototype = cx.allocate(cls, ["constructor"]);
    cx.setField(prototype, "constructor", fn);
    cx.setField(fn, "prototype", prototype);
    return prototype;
  };
  return cx.splitByClass(closure, make);
}

/** Chooses by `constant` for the classes that do not delegate. */
function parentBy(cx: Elaborator, object: Typed, constant: (cls: ClassDef) => object | null): Typed {
  const describe = (cls: ClassDef): [unknown, Handler] => {
    if (cls.delegates) return [true, (heir) => parentOf(cx, heir)];
    const prototype = constant(cls);
    return [prototype, () => cx.constant(prototype)];
  };
  return cx.split(
    object,
    cx.groupClasses(object, describe, (group, [handler]) => handler(group)),
    () => cx.constant(null),
  );
}

export const prototypeOf = (cx: Elaborator, object: Typed): Typed =>
  parentBy(cx, object, ({ singleton, prototype }) => {
    const host = singleton && cx.library.hostOf(singleton);
    return host ? (Object.getPrototypeOf(host) as object | null) : prototype;
  });

function hasKeys(cx: Elaborator, prototype: object): boolean {
  if (cx.library.replace(prototype) !== prototype) return Object.keys(prototype).length > 0;
  const cls = cx.bookkeeper.holderClass(prototype);
  return ownKeys(cx, cls).names.length > 0 || hasExtras(cls) || cls.entriesChange;
}

/** The nearest prototype that `for...in` has to look at, or null. */
export const enumerableParent = (cx: Elaborator, object: Typed): Typed =>
  parentBy(cx, object, (cls) => ownPrototypes(cx, cls).find((prototype) => hasKeys(cx, prototype)) ?? null);

/** Whether `prototype`, which need not be a constant, is above the value. */
export function inheritsFrom(cx: Elaborator, value: Typed, prototype: Typed): Typed {
  const wanted = classesOf(prototype.type);
  const isWanted = (link: object): boolean => wanted.some((cls) => cls.frozen.includes(cx.library.replace(link)));
  const mayInherit = (cls: ClassDef): boolean => {
    const ancestors = ancestorsOf(cx, cls);
    if (ancestors.some((ancestor) => wanted.includes(ancestor))) return true;
    return [cls, ...ancestors].some(({ prototype: above }) => cx.library.chain(above).some(isWanted));
  };
  for (const cls of wanted) cls.watch(cx.state);
  const walk: Handler = (object) => callSupport(cx, "hasAncestor", object, prototype);
  return cx.split(value, [[objectsIn(value.type, mayInherit), walk]], () => FALSE);
}

/** The objects in a value that `new` takes as a prototype, and Object.prototype for all else. */
export function asPrototype(cx: Elaborator, value: Typed): Typed {
  return cx.split(value, [[nonPrimitivesIn(value.type), (object) => object]], () => cx.constant(Object.prototype));
}
