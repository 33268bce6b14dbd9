// `Object.assign` and spread, from an object with fields. Each name is copied by itself, so each keeps its type.

import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { chooseName } from "./choose-name.ts";
import { compilerFunction } from "./compiler-function.ts";
import { type Elaborator, FALSE, type Handler, NOTHING, TRUE } from "./elaborator.ts";
import { setElement } from "./elements.ts";
import { isLibraryClass, ownKeys } from "./enumeration.ts";
import { getExtra } from "./extras.ts";
import { findListed, ifListed, loopOverKeys } from "./listing.ts";
import { getProperty } from "./properties.ts";
import { callShared, MANY_CLASSES, type Operation } from "./shared.ts";

export function hasOnlyFields(cx: Elaborator, cls: ClassDef): boolean {
  return (cls.kind === "shape" || cls.kind === "instance") && !cx.library.hostOfClass(cls) && !isLibraryClass(cx, cls);
}

const copyField = (cx: Elaborator, target: Typed, source: Typed, name: string): Typed =>
  setElement(cx, target, cx.constant(name), getProperty(cx, source, name));

/** All targets get the same properties from one class, so sharing this mixes nothing. */
const copyProperty: Operation = (cx, source, key, target) =>
  findListed(
    cx,
    source,
    key,
    (_, __, name) => copyField(cx, target, source, name),
    (value) => setElement(cx, target, key, value),
    NOTHING,
  );

const copyByKey = compilerFunction((cx, source, key, target) =>
  cx.splitByClass(source, (one) => callShared(cx, copyProperty, one, key, target)),
);

/** For so many classes that the code should grow only with the number of their names. */
const copyByName = compilerFunction((cx, source, key, target) => {
  const owners = new Map<string, Set<ClassDef>>();
  for (const cls of cx.classesAt(source)) {
    for (const name of ownKeys(cx, cls).names) owners.set(name, (owners.get(name) ?? new Set()).add(cls));
  }
  const fromField = (name: string): Typed => {
    const copy: Handler = (owner) => ifListed(cx, owner, name, () => (copyField(cx, target, owner, name), TRUE), FALSE);
    return cx.split(source, [[objectsIn(source.type, (cls) => owners.get(name)!.has(cls)), copy]], () => FALSE);
  };
  const store: Handler = (value) => (setElement(cx, target, key, value), NOTHING);
  return cx.when(
    chooseName(cx, key, [...owners.keys()], fromField, () => FALSE),
    () => NOTHING,
    () => getExtra(cx, source, key, () => NOTHING, store),
  );
});

/** Gives false, and copies nothing, from any other kind of source. */
export function copyFields(cx: Elaborator, target: Typed, source: Typed): Typed {
  const isMany = cx.classesAt(source).length > MANY_CLASSES;
  const describe = (cls: ClassDef): [unknown, Handler] => {
    if (!hasOnlyFields(cx, cls)) return [false, () => FALSE];
    if (isMany) return [true, (group) => (loopOverKeys(cx, group, copyByName, target), TRUE)];
    const { names, isOrdered } = ownKeys(cx, cls);
    const copy: Handler = (group) => {
      if (!isOrdered) loopOverKeys(cx, group, copyByKey, target);
      else for (const name of names) ifListed(cx, group, name, () => copyField(cx, target, group, name), NOTHING);
      return TRUE;
    };
    return [isOrdered ? cls : true, copy];
  };
  const branches = cx.groupClasses(source, describe, (group, [handler]) => handler(group));
  return cx.split(source, branches, () => FALSE);
}
