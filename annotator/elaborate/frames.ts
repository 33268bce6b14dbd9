// The frames of generators and async functions. flow/resumable/ says what they hold.
//
// A field's own type only decides how it is stored. What a load gives is the type that was saved at that suspension
// point, so values that share a field do not mix, and a load is not analysed again when another of them grows.

import type { Action } from "../../flow/graph.ts";
import { Slot } from "../slots.ts";
import type { Typed } from "../steps.ts";
import { constantOf, intType, isNever, type Type } from "../types/type.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { closureClass } from "./literals.ts";

const ANY_POINT = intType(0, 2 ** 30);

export function newFrame(cx: Elaborator, { code, fields }: Action & { op: "newFrame" }): Typed {
  const cls = closureClass(cx, code);
  const frame = cx.allocate(cls, fields);
  // Learning of these one by one would send the annotator through the whole function for each.
  for (const name of fields) cx.bookkeeper.markWritten(cx.bookkeeper.field(cls, name));
  return frame;
}

function slotAt(cx: Elaborator, frame: Typed, name: string, point: number): Slot {
  const { suspendedTypes } = cx.annotator;
  const key = `${frame.type.classes[0].id} ${point} ${name}`;
  const slot = suspendedTypes.get(key) ?? new Slot();
  suspendedTypes.set(key, slot);
  return slot;
}

/** Such a type stands for the frozen strings themselves, whereas the field may hold an equal one. */
const listsStrings = (type: Type): boolean => Array.isArray(type.strings) && !constantOf(type);

export function save(cx: Elaborator, action: Action & { op: "save" }, frame: Typed, value: Typed): Typed {
  const { name, point, stores } = action;
  slotAt(cx, frame, name, point).store(value.type, cx.node, stores);
  return stores || listsStrings(value.type) ? cx.setField(frame, name, value) : NOTHING;
}

export function restore(cx: Elaborator, { name, point }: Action & { op: "restore" }, frame: Typed): Typed {
  const type = point === undefined ? ANY_POINT : slotAt(cx, frame, name, point).read(cx.state);
  if (isNever(type)) return cx.deadEnd();
  if (constantOf(type)) return { type };
  const fields = cx.fieldsOf(frame, name);
  for (const field of fields) field.store(type, cx.node, false);
  return cx.emit({ kind: "getField", object: frame, fields }, type);
}
