// Makes the arrays and objects of parsed text. There is one class of each, whichever call they come from.
//
// Objects are dictionaries. Those with the same keys in the same order, like the records of a list, share one
// vector of keys and one index, so each needs only its values.

import { imul, newVector, parsedObject, sameString, type Vector } from "../../intrinsics/index.ts";
import { vectorGet, vectorLength, vectorSet } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { type JsArray, withLength } from "../array/array.ts";
import { asLength } from "../array/length.ts";
import { Dictionary } from "../object/dictionary.ts";
import { stringHash } from "../string/core.ts";

const LAYOUT_SLOTS = 128;
const MAX_SHARED_KEYS = 128;

/** Distinct keys, with the index that a dictionary built for them. */
class Layout {
  constructor(
    readonly keys: Vector<string>,
    readonly index: Vector<number> | null,
  ) {}
}

/** By a hash of their keys. */
let recentLayouts: Vector<Layout | null> | null = null;

function forgetLayouts(): Vector<Layout | null> {
  const layouts = newVector<Layout | null>(LAYOUT_SLOTS);
  for (let slot = 0; slot < LAYOUT_SLOTS; slot++) vectorSet(layouts, slot, null);
  return (recentLayouts = layouts);
}

function slotFor(keys: JsArray<string>, first: number): number {
  let hash = 0;
  for (let index = first; index < keys.$length; index++) hash = (imul(hash, 31) + stringHash(keys.$raw(index))) | 0;
  return hash & (LAYOUT_SLOTS - 1);
}

function hasKeys(layout: Layout, keys: JsArray<string>, first: number): boolean {
  const count = vectorLength(layout.keys);
  if (count !== keys.$length - first) return false;
  for (let index = 0; index < count; index++) {
    if (!sameString(vectorGet(layout.keys, index), keys.$raw(first + index))) return false;
  }
  return true;
}

/** Its vector is full, so a dictionary that adds a key makes a new one. */
function layoutOf(entries: Dictionary<unknown>): Layout {
  const keys = newVector<string>(entries.$size);
  entries.$gather(keys, entries.$keys);
  return new Layout(keys, entries.$index);
}

export const newEntries = unspecialized((): Dictionary<unknown> => new Dictionary());
export const objectOf = unspecialized((entries: Dictionary<unknown>): object => parsedObject(entries));

/** Takes the last `count` keys and values off the parser's stacks. */
export const takeObject = unspecialized((keys: JsArray<string>, values: JsArray<unknown>, count: number): object => {
  const firstKey = asLength(keys.$length - count);
  const firstValue = asLength(values.$length - count);
  const entries = newEntries();
  const layouts = recentLayouts ?? forgetLayouts();
  const slot = slotFor(keys, firstKey);
  const layout = vectorGet(layouts, slot);
  if (layout !== null && hasKeys(layout, keys, firstKey)) {
    const own = newVector<unknown>(count);
    for (let index = 0; index < count; index++) vectorSet(own, index, values.$raw(firstValue + index));
    entries.$borrowKeys(layout.keys, layout.index, own);
  } else {
    for (let index = 0; index < count; index++)
      entries.$set(keys.$raw(firstKey + index), values.$raw(firstValue + index));
    if (count > 0 && count <= MAX_SHARED_KEYS && entries.$size === count) vectorSet(layouts, slot, layoutOf(entries));
  }
  keys.$length = firstKey;
  values.$length = firstValue;
  return objectOf(entries);
});

export const takeArray = unspecialized((values: JsArray<unknown>, count: number): object => {
  const first = asLength(values.$length - count);
  const array = withLength<unknown>([], count);
  for (let index = 0; index < count; index++) array.$put(index, values.$raw(first + index));
  values.$length = first;
  return array;
});
