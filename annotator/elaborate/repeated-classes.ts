// A local class is one class to us, however often its declaration is evaluated. See flow/builder/local-classes.ts.

import { CONTENT } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { classesOf } from "../types/type.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { stopInstead } from "./failures.ts";

const MESSAGE =
  "comparing the constructors, prototypes or methods of a local class that was made twice is not supported";

/** Stops if both values are the same part of such a class, where Node may have two different objects. */
export function stopIfRepeatedClass(cx: Elaborator, left: Typed, right: Typed): void {
  const { repeatCells } = cx.annotator.graphs;
  if (repeatCells.size === 0) return;
  const goOn = (): Typed => NOTHING;
  for (const cls of classesOf(left.type)) {
    const cell = cls.singleton && repeatCells.get(cls.singleton);
    if (!cell || !classesOf(right.type).includes(cls)) continue;
    const ifPart = (value: Typed, then: () => Typed): Typed =>
      cx.split(value, [[objectsIn(value.type, (other) => other === cls), then]], goOn);
    const check = (): Typed => cx.when(cx.getField(cx.constant(cell), CONTENT), () => stopInstead(cx, MESSAGE), goOn);
    ifPart(left, () => ifPart(right, check));
  }
}
