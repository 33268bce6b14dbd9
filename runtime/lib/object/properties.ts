// The own properties of any value. Each caller has versions of its own, so that the types of unrelated objects
// do not meet here.

import {
  copyFields,
  enumerableParent,
  forEachOwn,
  forEachSymbol,
  hasOwn,
  mayLoseKeys,
} from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { Arguments } from "../array/arguments.ts";
import { indexNamed } from "../array/length.ts";
import type { List } from "../array/shared.ts";
import { toKey, toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import { isTypedArray } from "../typed/buffer.ts";
import { isWrapper } from "../wrappers.ts";

type Visit = (key: string, value: unknown) => void;

export function failNullish(): never {
  return throwTypeError("Cannot convert undefined or null to object");
}

function forEachItem(list: List<unknown>, visit: Visit): void {
  const length = list.$length;
  for (let i = 0; i < length; i++) if (list.$contains(i)) visit(toText(i), list.$item(i));
}

/** Visits the enumerable ones, in order. */
export const forEachProperty = perCall((value: unknown, visit: Visit): void => {
  if (value === undefined || value === null) return failNullish();
  if (typeof value === "number" || typeof value === "boolean") return;
  const inner = isWrapper(value) ? value.$primitive : value;
  if (typeof inner === "string") for (let i = 0; i < inner.length; i++) visit(toText(i), inner.charAt(i));
  if (typeof value === "string") return;
  if (value instanceof Arguments) return forEachItem(value.$items, visit);
  if (Array.isArray(value) || isTypedArray(value)) forEachItem(value as unknown as List<unknown>, visit);
  forEachOwn(value, visit);
});

export const hasProperty = perCall((value: unknown, key: unknown): boolean => {
  if (value === undefined || value === null) return failNullish();
  if (typeof key === "symbol") return (typeof value === "object" || typeof value === "function") && hasOwn(value, key);
  if (typeof key === "object" && key !== null) return hasProperty(value, toKey(key));
  // Unlike a call of `toText`, whose version all callers share, this keeps a constant one.
  const name = `${key}`;
  if (typeof value === "number" || typeof value === "boolean") return false;
  if (typeof value === "bigint" || typeof value === "symbol") return false;
  if (typeof value === "string") {
    const index = indexNamed(name);
    return index >= 0 ? index < value.length : name === "length";
  }
  if (isWrapper(value) && hasProperty(value.$primitive, name)) return true;
  if (Array.isArray(value) || isTypedArray(value) || value instanceof Arguments) {
    const index = indexNamed(name);
    if (index >= 0) return (value as unknown as List<unknown>).$contains(index);
    if (name === "length") return !isTypedArray(value);
  }
  return hasOwn(value, name);
});

export const ownKeys = perCall((value: unknown): string[] => {
  const keys: string[] = [];
  forEachProperty(value, (key) => {
    keys.push(key);
  });
  return keys;
});

export const forInKeys = perCall((value: unknown): string[] => {
  const keys: string[] = [];
  if (value === undefined || value === null) return keys;
  forEachProperty(value, (key) => {
    keys.push(key);
  });
  const parent = enumerableParent(value);
  if (parent !== null) for (const key of forInKeys(parent)) if (!hasProperty(value, key)) keys.push(key);
  return keys;
});

/** Whether a key that `forInKeys` gave has not been deleted since. */
export const stillHasKey = perCall((value: unknown, key: string): boolean => {
  const parent = enumerableParent(value);
  if (parent === null) return !mayLoseKeys(value) || hasProperty(value, key);
  return (!mayLoseKeys(value) && !mayLoseKeys(parent) && enumerableParent(parent) === null) || key in (value as object);
});

export const copyProperties = perCall((target: object, source: unknown): void => {
  if (source === undefined || source === null) return;
  if (!copyFields(target, source)) {
    forEachProperty(source, (key, value) => {
      (target as Record<string, unknown>)[key] = value;
    });
  }
  forEachSymbol(source, "copy", (key, value) => {
    (target as Record<symbol, unknown>)[key] = value;
  });
});
