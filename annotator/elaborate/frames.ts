// The frames of generators and async functions. flow/resumable/ says what they hold.

import type { Action } from "../../flow/graph.ts";
import { Slot } from "../slots.ts";
import type { Typed } from "../steps.ts";
import { intersect } from "../types/type.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { closureClass } from "./literals.ts";

export function newFrame(cx: Elaborator, { code, fields }: Action & { op: "newFrame" }): Typed {
  return cx.allocate(closureClass(cx, code), fields);
}

/** What a field holds at one suspension point, which may be less than it holds at all of them. */
function slotAt(cx: Elaborator, frame: Typed, name: string, point: number): Slot {
  const { suspendedTypes } = cx.annotator;
  const key = `${frame.type.classes[0].id} ${point} ${name}`;
  const slot = suspendedTypes.get(key) ?? new Slot();
  suspendedTypes.set(key, slot);
  return slot;
}

export function save(
  cx: Elaborator,
  { name, point, stores }: Action & { op: "save" },
  frame: Typed,
  value: Typed,
): Typed {
  slotAt(cx, frame, name, point).store(value.type, cx.node, stores);
  return stores ? cx.setField(frame, name, value) : NOTHING;
}

export function restore(cx: Elaborator, { name, point }: Action & { op: "restore" }, frame: Typed): Typed {
  const saved = point === undefined ? undefined : slotAt(cx, frame, name, point).read(cx.state);
  const value = cx.getField(frame, name);
  return saved ? cx.refine(value, intersect(value.type, saved)) : value;
}
