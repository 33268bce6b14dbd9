// The arrays that regular expressions give. They get their named properties as they are made, so those are never
// absent and have a known order, which assigning them afterwards would not tell us. That ends if they meet other arrays.

import type { Typed } from "../steps.ts";
import type { Elaborator } from "./elaborator.ts";
import { noteAddition } from "./key-order.ts";
import { allocateList } from "./literals.ts";

const KEYS = ["index", "input", "groups"];

export function newMatchArray(cx: Elaborator, [length, ...values]: Typed[]): Typed {
  const cls = cx.siteClass("match", (depth) => cx.bookkeeper.newArrayClass(undefined, depth));
  cls.startWith(KEYS);
  const array = allocateList(cx, cls, length, KEYS);
  KEYS.forEach((key, index) => {
    noteAddition(cx, array, key);
    cx.setField(array, key, values[index]);
  });
  return array;
}
