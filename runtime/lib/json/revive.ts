// The second argument of JSON.parse, which sees each value after those inside it.

import { parsedEntries } from "../../intrinsics/index.ts";
import type { JsArray } from "../array/array.ts";
import { toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";
import type { Dictionary } from "../object/dictionary.ts";
import { newEntries, objectOf } from "./containers.ts";

export type Reviver = (this: object, key: string, value: unknown) => unknown;

function reviveItems(array: unknown[], reviver: Reviver): void {
  const length = array.length;
  for (let index = 0; index < length; index++) {
    const item = reviveValue(array, toText(index), array[index], reviver);
    if (item === undefined) (array as unknown as JsArray<unknown>).$delete(index);
    else array[index] = item;
  }
}

function reviveEntries(object: object, reviver: Reviver): void {
  const entries = parsedEntries<Dictionary<unknown>>(object);
  if (entries === undefined) return fatal("a reviver put an object where it has yet to go, which is not supported yet");
  for (const key of Object.keys(object)) {
    const value = reviveValue(object, key, entries.$get(key), reviver);
    if (value === undefined) entries.$delete(key);
    else entries.$set(key, value);
  }
}

function reviveValue(holder: object, key: string, value: unknown, reviver: Reviver): unknown {
  if (Array.isArray(value)) reviveItems(value, reviver);
  else if (typeof value === "object" && value !== null) reviveEntries(value, reviver);
  return reviver.call(holder, key, value);
}

export function revive(value: unknown, reviver: Reviver): unknown {
  const entries = newEntries();
  entries.$set("", value);
  return reviveValue(objectOf(entries), "", value, reviver);
}
