// Calls a function for each own enumerable property of an object.
//
// If the order is known, that is a call for each name, with a constant key and a value of its own type. Otherwise the
// library loops over the keys, and a shared operation finds each property. So it is, too, where very many classes meet.

import { FIRST_ARGUMENT } from "../../flow/graph.ts";
import { UNLISTED } from "../../runtime/intrinsics/attribute-bits.ts";
import type { ClassDef } from "../classes.ts";
import { builtInName } from "../library.ts";
import type { Typed } from "../steps.ts";
import { specialsIn } from "../types/parts.ts";
import { classesOf, HOLE, Special } from "../types/type.ts";
import { ifRedefined } from "./attributes.ts";
import { callSupport, callValue } from "./calls.ts";
import { chooseName } from "./choose-name.ts";
import { compilerFunction } from "./compiler-function.ts";
import { entriesOf } from "./dictionaries.ts";
import { type Elaborator, type Handler, NOTHING } from "./elaborator.ts";
import { hasNamed } from "./elements.ts";
import { addedToBuiltIn, ownKeys } from "./enumeration.ts";
import { getExtra, hasExtras } from "./extras.ts";
import { onBuiltInAmong } from "./failures.ts";
import { keepOrder, orderOf } from "./key-order.ts";
import { ownAccessor } from "./members.ts";
import { getProperty, invoke, loosenTuples } from "./properties.ts";
import { callShared, isSharedHere, MANY_CLASSES, type Operation } from "./shared.ts";

/** Listing values by a loop is slower, which is worth it only from this many classes on. */
const VERY_MANY_CLASSES = 24;

const ABSENT: Typed = { type: HOLE };

/** Gives the arguments that follow the key in a visit. */
type ReadProperty = (cx: Elaborator, object: Typed, cls: ClassDef, name: string) => Typed[];

/** Listing only the keys must not run getters. */
function wantsValues(cx: Elaborator, visit: Typed): boolean {
  return classesOf(visit.type).some(({ code }) => {
    const graph = code && cx.annotator.graphs.graphOf(code);
    return !graph || graph.hasRest || graph.entry.params.length > FIRST_ARGUMENT + 1;
  });
}

function isEmpty(cx: Elaborator, cls: ClassDef): boolean {
  const host = cx.library.hostOfClass(cls);
  if (host) return Object.keys(host).length === 0 && addedToBuiltIn(cx, cls).length === 0;
  return ownKeys(cx, cls).names.length === 0 && !hasExtras(cls);
}

export function ifListed(cx: Elaborator, object: Typed, name: string, use: () => Typed, otherwise: Typed): Typed {
  const unlessHidden = (): Typed => ifRedefined(cx, object, name, UNLISTED, () => otherwise, use);
  return cx.when(hasNamed(cx, object, name, true), unlessHidden, () => otherwise);
}

type UseField = (object: Typed, cls: ClassDef, name: string) => Typed;

/** Finds the listed property with this key, in an object of one class. */
export function findListed(
  cx: Elaborator,
  object: Typed,
  key: Typed,
  inField: UseField,
  inExtras: Handler,
  absent: Typed,
): Typed {
  const [cls] = cx.classesAt(object);
  if (cls.kind === "dictionary") return cx.deadEnd();
  const named = (name: string): Typed => ifListed(cx, object, name, () => inField(object, cls, name), absent);
  return chooseName(cx, key, ownKeys(cx, cls).names, named, () => getExtra(cx, object, key, () => absent, inExtras));
}

/** Makes the operation that gives something of a listed property, or a hole if there is none. */
function lookingUp(
  read: (cx: Elaborator, object: Typed, name: string) => Typed,
  extra: (key: Typed, value: Typed) => Typed,
): Operation {
  const operation: Operation = (cx, object, key) =>
    cx.splitByClass(object, (one) => {
      if (!isSharedHere(cx, operation, one)) return callShared(cx, operation, one, key);
      return findListed(
        cx,
        one,
        key,
        (_, __, name) => read(cx, one, name),
        (value) => extra(key, value),
        ABSENT,
      );
    });
  return operation;
}

const listedKey = lookingUp(
  (cx, _, name) => cx.constant(name),
  (key) => key,
);
const listedValue = lookingUp(
  (cx, object, name) => getProperty(cx, object, name),
  (_, value) => value,
);

function call(cx: Elaborator, visit: Typed, ...args: Typed[]): Typed {
  callValue(cx, visit, NOTHING, args);
  return NOTHING;
}

const visitShared = compilerFunction((cx, object, key, visit) => {
  const withValue = wantsValues(cx, visit);
  const operation = withValue ? listedValue : listedKey;
  const isMany = cx.classesAt(object).length > MANY_CLASSES;
  const found = isMany ? callShared(cx, operation, object, key) : operation(cx, object, key, NOTHING);
  return cx.split(found, [[specialsIn(found.type, Special.hole), () => NOTHING]], (present) =>
    withValue ? call(cx, visit, key, present) : call(cx, visit, present),
  );
});

/** `visitOwn` is given the object, each key that it may have, and `visit`. */
export function loopOverKeys(cx: Elaborator, object: Typed, visitOwn: object, visit: Typed): Typed {
  const leading = cx.splitByClass(object, (_, cls) => {
    const { names, first, isOrdered } = ownKeys(cx, cls);
    return cx.constant(cx.bookkeeper.data.pathOf(isOrdered ? names : keepOrder(cls, first)));
  });
  const recorded = cx.groupClasses(
    object,
    (cls) => [ownKeys(cx, cls).isOrdered, ownKeys(cx, cls).isOrdered],
    (group, [isOrdered]) => (isOrdered ? cx.constant(cx.library.support("NO_KEYS")) : orderOf(cx, group)),
  );
  callSupport(cx, "forEachInOrder", object, leading, cx.split(object, recorded), cx.constant(visitOwn), visit);
  return NOTHING;
}

/** Makes the function that calls `visit` for each own enumerable property of an object. */
function listingBy(read: ReadProperty): (cx: Elaborator, object: Typed, visit: Typed) => Typed {
  const visitField =
    (cx: Elaborator, visit: Typed): UseField =>
    (object, cls, name) =>
      call(cx, visit, cx.constant(name), ...(wantsValues(cx, visit) ? read(cx, object, cls, name) : []));

  const visitByName = compilerFunction((cx, object, key, visit) =>
    cx.splitByClass(object, (one) =>
      findListed(cx, one, key, visitField(cx, visit), (value) => call(cx, visit, key, value), NOTHING),
    ),
  );

  return (cx, object, visit) => {
    loosenTuples(cx, object);
    const isMany = cx.classesAt(object).length > (wantsValues(cx, visit) ? VERY_MANY_CLASSES : MANY_CLASSES);
    const describe = (cls: ClassDef): [unknown, Handler] => {
      if (cls.kind === "dictionary") return ["table", (group) => invoke(cx, entriesOf(cx, group), "$forEach", visit)];
      if (isEmpty(cx, cls)) return ["empty", () => NOTHING];
      const host = cx.library.hostOfClass(cls);
      if (host) {
        const refuse = (): Typed => cx.notYet(`listing the properties of \`${builtInName(host)}\``);
        // Without keys of its own, it has only what a store seems to give it.
        return [cls, () => (Object.keys(host).length > 0 ? onBuiltInAmong(cx, object, refuse) : cx.guess(refuse))];
      }
      const { names, isOrdered } = ownKeys(cx, cls);
      const mayShare = !names.some((name) => ownAccessor(cls, name));
      if (mayShare && (isMany || !isOrdered)) return ["shared", (group) => loopOverKeys(cx, group, visitShared, visit)];
      if (!isOrdered) return [cls, (one) => loopOverKeys(cx, one, visitByName, visit)];
      const visitAll: Handler = (one) => {
        for (const name of names) ifListed(cx, one, name, () => visitField(cx, visit)(one, cls, name), NOTHING);
        return NOTHING;
      };
      return [cls, visitAll];
    };
    const branches = cx.groupClasses(object, describe, (group, [handler]) => handler(group));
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
