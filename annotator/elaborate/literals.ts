// Making objects, arrays and closures, and taking iterables apart.

import { functionPrototype } from "../../flow/function-kinds.ts";
import type { Code } from "../../flow/graph.ts";
import { isAccessorKey, isHiddenKey, ITERATOR_KEY } from "../../flow/keys.ts";
import { isObject } from "../../flow/objects.ts";
import { MAX_TUPLE_LENGTH, shapeName } from "../bookkeeper.ts";
import { captureName, type ClassDef, ENTRIES } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn, specialsIn, stringsIn, without } from "../types/parts.ts";
import { classesOf, constantOf, isNever, Special } from "../types/type.ts";
import { callSupport } from "./calls.ts";
import { instantiate } from "./construction.ts";
import { allocateHeir, refuseBuiltInAncestor } from "./delegation.ts";
import type { Elaborator, Handler } from "./elaborator.ts";
import { onBuiltInAmong, throwError } from "./failures.ts";
import { noteAddition } from "./key-order.ts";
import { literalClass } from "./literal-classes.ts";
import { hasProtocol, type Member, resolve } from "./members.ts";
import { invoke, loosenTuples } from "./properties.ts";
import { refusePrivateMethods } from "./reserved.ts";

function withFields(cx: Elaborator, cls: ClassDef, names: readonly string[], values: readonly Typed[]): Typed {
  const object = cx.allocate(cls, names);
  names.forEach((name, index) => {
    noteAddition(cx, object, name);
    cx.setField(object, name, values[index]);
  });
  return object;
}

/** A larger literal is a table, whatever its use. */
const MAX_SHAPE_KEYS = 200;

/** A bare one has no prototype. */
export function newObject(cx: Elaborator, keys: readonly string[], values: readonly Typed[], isBare = false): Typed {
  // A dictionary could not hold accessors.
  const kind = keys.some(isAccessorKey) ? "instance" : keys.length > MAX_SHAPE_KEYS ? "dictionary" : "shape";
  const prototype = isBare ? null : Object.prototype;
  const cls = literalClass(cx, `object ${isBare} ${JSON.stringify(keys)}`, (depth) =>
    cx.bookkeeper.newClass({ kind, name: shapeName(keys), prototype, keys, depth }),
  );
  return cls.kind === "dictionary" ? withEntries(cx, cls, keys, values) : withFields(cx, cls, keys, values);
}

function withEntries(cx: Elaborator, cls: ClassDef, keys: readonly string[], values: readonly Typed[]): Typed {
  const entries = instantiate(cx, cx.constant(cx.library.support("Dictionary")), []);
  const fields = new Map([[ENTRIES, entries]]);
  keys.forEach((key, index) => {
    if (isHiddenKey(key)) fields.set(key, values[index]);
    else invoke(cx, entries, "$set", cx.constant(key), values[index]);
  });
  return withFields(cx, cls, [...fields.keys()], [...fields.values()]);
}

/** `Object.create(prototype)` */
export function createObject(cx: Elaborator, prototype: Typed): Typed {
  const create = (one: Typed): Typed => createWithConstant(cx, constantOf(one.type)?.value as object | null);
  const delegate: Handler = (parent) => {
    const make = (depth: number): ClassDef =>
      cx.bookkeeper.newClass({ kind: "instance", name: "Object", delegates: true, depth });
    return allocateHeir(cx, cx.siteClass("heir", make), parent);
  };
  const branches = cx.groupClasses(
    prototype,
    (cls) => [cls.singleton, cls],
    (one, [cls]) => (cls.singleton ? onBuiltInAmong(cx, prototype, () => create(one)) : delegate(one)),
  );
  return cx.split(prototype, [[specialsIn(prototype.type, Special.null), create], ...branches], () =>
    throwError(cx, "TypeError", "Object prototype may only be an Object or null"),
  );
}

function createWithConstant(cx: Elaborator, prototype: object | null): Typed {
  const host = prototype && (cx.library.hostOf(prototype) ?? prototype);
  if (host === null || host === Object.prototype) return newObject(cx, [], [], host === null);
  refuseBuiltInAncestor(cx, host);
  refusePrivateMethods(cx, host);
  const cls = cx.siteClass(`create ${cx.bookkeeper.identify(host)}`, (depth) =>
    cx.bookkeeper.newInstanceClass(host, depth),
  );
  return cx.allocate(cls, []);
}

export function closureClass(cx: Elaborator, code: Code): ClassDef {
  const name = code.name || "(anonymous)";
  return cx.siteClass("closure", (depth) =>
    cx.bookkeeper.newClass({ kind: "function", name, prototype: functionPrototype(code.node), code, depth }),
  );
}

export function newClosure(cx: Elaborator, code: Code, captured: readonly Typed[]): Typed {
  return withFields(
    cx,
    closureClass(cx, code),
    captured.map((_, index) => captureName(index)),
    captured,
  );
}

/** The items of a value that is certainly a tuple of one length. */
export function itemsOfTuple(cx: Elaborator, value: Typed): Typed[] | undefined {
  const classes = classesOf(value.type);
  for (const cls of classes) cls.watch(cx.state);
  const fits = (cls: ClassDef): boolean => cls.kind === "tuple" && cls.keys.length === classes[0].keys.length;
  if (!isNever(without(value.type, objectsIn(value.type, fits)))) return undefined;
  return classes[0].keys.map((key) => cx.getField(value, key));
}

const ARRAY_FIELDS_SET_BY = "$initialize";

/** The caller must `$put` every item, and store the `named` properties. */
export function allocateList(cx: Elaborator, cls: ClassDef, length: Typed, named: readonly string[] = []): Typed {
  const initializer = cx.library.ourMember(cx.library.replace(Array.prototype), ARRAY_FIELDS_SET_BY)?.value as object;
  const array = cx.allocate(cls, [...cx.annotator.construction(initializer, Array.prototype).definite, ...named]);
  invoke(cx, array, ARRAY_FIELDS_SET_BY, length);
  return array;
}

/** Fills an array of a given class, which may be a tuple. */
export function arrayOf(cx: Elaborator, cls: ClassDef, items: readonly Typed[]): Typed {
  if (items.some(({ type }) => type.specials & Special.hole)) cx.bookkeeper.loosen(cls);
  if (cls.kind === "tuple") return withFields(cx, cls, cls.keys, items);
  const array = allocateList(cx, cls.canonical, cx.constant(items.length));
  items.forEach((item, index) => invoke(cx, array, "$put", cx.constant(index), item));
  return array;
}

export const tupleLength = (count: number): number | undefined => (count <= MAX_TUPLE_LENGTH ? count : undefined);

export function newArray(cx: Elaborator, operands: readonly Typed[], spreads: readonly boolean[]): Typed {
  const parts = operands.map((operand, index) => (spreads[index] ? itemsOfTuple(cx, operand) : [operand]));
  const firstOpen = parts.indexOf(undefined);
  const head = parts.slice(0, firstOpen < 0 ? undefined : firstOpen).flatMap((part) => part ?? []);
  const length = firstOpen < 0 ? tupleLength(head.length) : undefined;
  const array = arrayOf(
    cx,
    literalClass(cx, `array ${length}`, (depth) => cx.bookkeeper.newArrayClass(length, depth)),
    head,
  );
  for (let index = firstOpen; index >= 0 && index < operands.length; index++) {
    invoke(cx, array, spreads[index] ? "$appendAll" : "$append", operands[index]);
  }
  return array;
}

/** An array that is never a tuple. */
export function newList(cx: Elaborator, items: readonly Typed[]): Typed {
  return arrayOf(
    cx,
    cx.siteClass("list", (depth) => cx.bookkeeper.newArrayClass(undefined, depth)),
    items,
  );
}

function isProgramsFunction(cx: Elaborator, member: Member | undefined): boolean {
  const code = member?.kind === "value" && isObject(member.value) && cx.annotator.graphs.codeOf(member.value);
  return Boolean(code && !code.live.module.runtime);
}

function overridesIterator(cx: Elaborator, cls: ClassDef, value: Typed): boolean {
  const { own, member } = resolve(cx, cls, ITERATOR_KEY, value.type.object);
  return !isNever(own) || isProgramsFunction(cx, member);
}

/** `closes` says whether the loop has code to close the iterator. */
export function iterate(cx: Elaborator, iterable: Typed, closes: boolean): Typed {
  loosenTuples(cx, iterable);
  const builtIn: Handler = (value) => invoke(cx, value, "$iterate");
  const fail = (): never => throwError(cx, "TypeError", "The value is not iterable");
  const describe = (cls: ClassDef): [string, Handler] => {
    const isOverridden = overridesIterator(cx, cls, iterable);
    if (!isOverridden && hasProtocol(cx, cls, "$iterate")) return ["builtIn", builtIn];
    if (!isOverridden && resolve(cx, cls, ITERATOR_KEY, iterable.type.object).member?.kind === "absent")
      return ["none", fail];
    return ["protocol", (value) => callSupport(cx, "protocolCursor", value, cx.constant(closes))];
  };
  const branches = cx.groupClasses(iterable, describe, (group, [handler]) => handler(group));
  return cx.split(iterable, [[stringsIn(iterable.type), builtIn], ...branches], fail);
}

/** For destructuring. An array is read in place. */
export function unpack(cx: Elaborator, source: Typed, count: number, isLazy: boolean): Typed {
  const isPlainArray = (cls: ClassDef): boolean => {
    cls.watch(cx.state);
    return cls.kind === "tuple" || (cls.prototype === Array.prototype && !overridesIterator(cx, cls, source));
  };
  const arrays = objectsIn(source.type, isPlainArray);
  return cx.split(source, [[arrays, (array) => array]], (other) =>
    isLazy
      ? instantiate(cx, cx.constant(cx.library.support("LazyItems")), [iterate(cx, other, true)])
      : callSupport(cx, "firstItems", other, cx.constant(count)),
  );
}
