// Intrinsics with which the library handles a short array literal without turning it into a list.

import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { classesOf } from "../types/type.ts";
import { callValue } from "./calls.ts";
import { type Branch, type Elaborator, NOTHING } from "./elaborator.ts";
import { itemsOfTuple, newArray } from "./literals.ts";

export function isTuple(cx: Elaborator, [value]: Typed[]): Typed {
  for (const cls of classesOf(value.type)) cls.watch(cx.state);
  return cx.test(
    value,
    objectsIn(value.type, (cls) => cls.kind === "tuple"),
  );
}

/** An array that was still a tuple at an earlier round of inference no longer gets here. */
export function mapTuple(cx: Elaborator, [tuple, fn]: Typed[]): Typed {
  const map = (one: Typed): Typed => {
    const results = (itemsOfTuple(cx, one) ?? cx.deadEnd()).map((item) => callValue(cx, fn, NOTHING, [item]));
    return newArray(cx, results, []);
  };
  const branches = classesOf(tuple.type).map((cls): Branch => [objectsIn(tuple.type, (other) => other === cls), map]);
  return cx.split(tuple, branches);
}
