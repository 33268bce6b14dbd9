// `instanceof`. For a constant class it is a test of the type id, and otherwise a walk along the prototypes.

import { isGeneratorFunction } from "../../flow/function-kinds.ts";
import { symbolKey } from "../../flow/keys.ts";
import { isObject } from "../../flow/objects.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { nonPrimitivesIn, objectsIn, specialsIn } from "../types/parts.ts";
import { classesOf, isNever, Special, type Type } from "../types/type.ts";
import { truthiness } from "./comparisons.ts";
import { constantPrototype } from "./construction.ts";
import { inheritsFrom } from "./delegation.ts";
import { type Elaborator, FALSE, type Handler } from "./elaborator.ts";
import { throwError } from "./failures.ts";
import { resolve } from "./members.ts";
import { getProperty, invoke } from "./properties.ts";
import { stopIfRepeatedClass } from "./repeated-classes.ts";

const HAS_INSTANCE = symbolKey(Symbol.hasInstance);

const heirsOf = (cx: Elaborator, type: Type, prototype: unknown): Type =>
  objectsIn(type, (cls) => !cls.primitive && cx.library.chain(cls.prototype).some((link) => link === prototype));

/** The part of a type whose objects may be instances of a constant class. */
export function instancesIn(cx: Elaborator, type: Type, constructor: Typed, orDelegates = true): Type {
  const heirs = classesOf(heirsOf(cx, type, constantPrototype(cx, classesOf(constructor.type)[0])?.value));
  return objectsIn(type, (cls) => (orDelegates && cls.delegates) || heirs.includes(cls));
}

function hasOwnTest(cx: Elaborator, cls: ClassDef): boolean {
  if (cls.kind === "tuple" || cls.kind === "dictionary" || cx.library.hostOfClass(cls)) return false;
  const { own, member } = resolve(cx, cls, HAS_INSTANCE, undefined);
  if (member?.kind !== "value") return !isNever(own) || member?.kind === "accessor";
  return isObject(member.value) && member.holder === undefined;
}

export function instanceOf(cx: Elaborator, value: Typed, constructor: Typed): Typed {
  const fail = (what: string): never => throwError(cx, "TypeError", what);
  const notCallable = (): never => fail("Right-hand side of 'instanceof' is not callable");
  const noPrototype = (): Typed =>
    cx.split(
      value,
      [[nonPrimitivesIn(value.type), () => fail("Function has non-object prototype in instanceof check")]],
      () => FALSE,
    );
  const inClass = (fn: Typed, cls: ClassDef): Typed => {
    if (hasOwnTest(cx, cls)) return truthiness(cx, invoke(cx, fn, HAS_INSTANCE, value));
    if (!cls.isCallable) return notCallable();
    if (!cls.singleton && cls.code?.live.module.runtime) return cx.notYet("`instanceof` a bound function");
    if (cls.code && isGeneratorFunction(cls.code.node)) return cx.notYet("`instanceof` a generator function");
    stopIfRepeatedClass(cx, fn, fn);
    const fixed = constantPrototype(cx, cls);
    if (!fixed) {
      const prototype = getProperty(cx, fn, "prototype");
      return cx.split(
        prototype,
        [[nonPrimitivesIn(prototype.type), (one) => inheritsFrom(cx, value, one)]],
        noPrototype,
      );
    }
    if (!isObject(fixed.value)) return noPrototype();
    const walk: Handler = (heir) => inheritsFrom(cx, heir, cx.constant(fixed.value));
    return cx.split(value, [[objectsIn(value.type, (other) => other.delegates), walk]], (other) =>
      cx.test(other, heirsOf(cx, other.type, fixed.value)),
    );
  };
  return cx.splitByClass(constructor, inClass, notCallable);
}

/** Whether the value has the `#methods` of a class. */
export function hasBrand(cx: Elaborator, value: Typed, owner: Typed, field: string | undefined): Typed {
  const instances = instancesIn(cx, value.type, owner, false);
  if (!field) return cx.test(value, instances);
  const hasField = (instance: Typed): Typed => {
    const mark = cx.getField(instance, field);
    return cx.test(mark, specialsIn(mark.type, Special.true));
  };
  return cx.split(value, [[instances, hasField]], () => FALSE);
}
