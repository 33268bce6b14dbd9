// Allocation, fields and vectors.

import { type ClassDef, type Field, IDENTITY_HASH } from "../../annotator/classes.ts";
import type { Primitive, Typed } from "../../annotator/steps.ts";
import { classesOf, constantOf, type Type } from "../../annotator/types/type.ts";
import { TYPE_HOLE, TYPE_MISSING } from "../../runtime/gc/layout.ts";
import type { Place } from "../layouts.ts";
import { constant, type Value } from "../lowlevel/program.ts";
import { isSpecial } from "../representations/conversions.ts";
import { type Held, specialConstant, STORAGE } from "../representations/representation.ts";
import { int } from "../representations/type-tests.ts";
import type { Lowering } from "./context.ts";
import type { Rule } from "./numbers.ts";

/** Frozen objects are of no interest to the write barrier. */
const mayBeCollected = (type: Type): boolean =>
  type.strings === "any" || (!type.object && classesOf(type).some((cls) => !cls.singleton));

function load(cx: Lowering, object: Typed, index: Value, { as, access }: Place): Held {
  return { value: cx.b.emit(STORAGE[as].load, [cx.as(object, "ref"), index], { access }), as };
}

function store(cx: Lowering, object: Typed, index: Value | undefined, { as, access }: Place, value: Typed): void {
  const [target, stored] = [cx.as(object, "ref"), cx.as(value, as)];
  if (mayBeCollected(value.type) && !constantOf(value.type)) {
    cx.b.emitVoid(index ? "gc.itemBarrier" : "gc.barrier", index ? [target, index] : [target]);
  }
  cx.b.emitVoid(STORAGE[as].store, [target, index ?? int(0), stored], { access });
}

export function allocate(cx: Lowering, { canonical: cls }: ClassDef): Held {
  const { layouts } = cx.program;
  const object = cx.allocate("gc.new", [], layouts.layoutOf(cls));
  for (const [{ name }, { as, access }] of layouts.storedFields(cls)) {
    if (cls.definite?.has(name) || name === IDENTITY_HASH) continue;
    cx.b.emitVoid(STORAGE[as].store, [object.value, int(0), specialConstant(TYPE_HOLE, as)], { access });
  }
  return object;
}

export function getField(cx: Lowering, object: Typed, [field]: readonly Field[]): Held | undefined {
  const place = cx.program.layouts.placeOf(field);
  return place && load(cx, object, int(0), place);
}

export function setField(cx: Lowering, object: Typed, [field]: readonly Field[], value: Typed): void {
  const place = cx.program.layouts.placeOf(field);
  if (place) store(cx, object, undefined, place, value);
}

/** A rule that has nothing to do for a vector whose items are not stored. */
const onItems =
  (rule: (cx: Lowering, args: readonly Typed[], place: Place) => Held | void): Rule =>
  (cx, args) => {
    const place = cx.program.layouts.itemsOf(classesOf(args[0].type)[0]);
    return (place && rule(cx, args, place)) ?? undefined;
  };

export const VECTOR_RULES = {
  holeAsMissing(cx, [item]) {
    const held = cx.held(item);
    if (!held) return undefined;
    const operands = [isSpecial(cx.b, held, TYPE_HOLE), specialConstant(TYPE_MISSING, held.as), held.value];
    return { value: cx.b.emit("select", operands), as: held.as };
  },
  newVector: (cx, [length], result) =>
    cx.allocate("gc.newItems", [cx.as(length, "int32")], cx.program.layouts.layoutOf(classesOf(result)[0])),
  vectorGet: onItems((cx, [vector, index], place) => load(cx, vector, cx.as(index, "int32"), place)),
  vectorSet: onItems((cx, [vector, index, item], place) => store(cx, vector, cx.as(index, "int32"), place, item)),
  vectorForget: onItems((cx, [vector, index], { as, access }) => {
    const operands = [cx.as(vector, "ref"), cx.as(index, "int32"), constant(STORAGE[as].low, 0)];
    cx.b.emitVoid(STORAGE[as].store, operands, { access });
  }),
  vectorCopy: onItems((cx, [target, at, source, from, count], { access }) => {
    const bytes = (items: Typed): Value => cx.b.emit("i32.mul", [cx.as(items, "int32"), int(access.scale)]);
    const offset = (index: Typed): Value => cx.b.emit("i32.add", [bytes(index), int(access.offset)]);
    cx.b.emitVoid("memory.copy", [cx.as(target, "ref"), offset(at), cx.as(source, "ref"), offset(from), bytes(count)]);
  }),
} satisfies Partial<Record<Primitive, Rule>>;
