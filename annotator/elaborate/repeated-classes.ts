// A local class is one class to us, however often its declaration is evaluated. See flow/builder/local-classes.ts.

import type { Repetition } from "../../flow/graphs.ts";
import { type ClassDef, CONTENT } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { classesOf } from "../types/type.ts";
import { type Elaborator, NOTHING, TRUE } from "./elaborator.ts";
import { stopInstead } from "./failures.ts";

const goOn = (): Typed => NOTHING;

/** The constructors, prototypes and methods of such classes that a value may be. */
function partsIn(cx: Elaborator, value: Typed): [ClassDef, Repetition][] {
  const { repeatCells } = cx.annotator.graphs;
  if (repeatCells.size === 0) return [];
  return classesOf(value.type).flatMap((cls): [ClassDef, Repetition][] => {
    const cells = cls.singleton && repeatCells.get(cls.singleton);
    return cells ? [[cls, cells]] : [];
  });
}

const ifPart = (cx: Elaborator, value: Typed, cls: ClassDef, then: () => Typed): Typed =>
  cx.split(value, [[objectsIn(value.type, (other) => other === cls), then]], goOn);

function unlessRepeated(cx: Elaborator, { repeated }: Repetition, doing: string, then: () => Typed): Typed {
  const message = `${doing} the constructors, prototypes or methods of a local class that was made twice is not supported`;
  return cx.when(cx.getField(cx.constant(repeated), CONTENT), () => stopInstead(cx, message), then);
}

/** Stops if both values are the same part of such a class, where Node may have two different objects. */
export function stopIfRepeatedClass(cx: Elaborator, left: Typed, right: Typed): void {
  for (const [cls, cells] of partsIn(cx, left)) {
    if (!classesOf(right.type).includes(cls)) continue;
    ifPart(cx, left, cls, () => ifPart(cx, right, cls, () => unlessRepeated(cx, cells, "comparing", goOn)));
  }
}

/** A store would show in every class that the declaration makes, so it stops if there is or will be a second one. */
export function noteChangeOfClass(cx: Elaborator, object: Typed): void {
  for (const [cls, cells] of partsIn(cx, object)) {
    const note = (): Typed => cx.setField(cx.constant(cells.changed), CONTENT, TRUE);
    ifPart(cx, object, cls, () => unlessRepeated(cx, cells, "changing", note));
  }
}
