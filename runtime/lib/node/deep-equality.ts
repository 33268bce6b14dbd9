// Node's deep equality. Each value is first copied into `Parts`, by a version for its own class, so that comparing
// changes no type in the program and the comparison itself is compiled once.

import { forEachSymbol, tupleToList, withExactClass } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { isDate } from "../date/recognize.ts";
import { forEachProperty } from "../object/properties.ts";
import { isPattern } from "../string/matching.ts";
import { isTypedArray } from "../typed/buffer.ts";
import { isWrapper } from "../wrappers.ts";

class Parts {
  /** What is compared by `Object.is` alone, such as an array's length or a Date's time. */
  readonly traits: unknown[] = [];
  readonly properties = new Map<string | symbol, unknown>();
  /** What an error or a member of a Map holds, in order. */
  readonly contents: unknown[] = [];
  /** Those of a Set or a Map, in any order. */
  readonly members: unknown[] = [];
  /** What this is being compared with, further out. Meeting the pair again closes a cycle. */
  readonly partners: Parts[] = [];

  constructor(readonly prototype: unknown) {}
}

/** By the object that each was made of. */
type Known = Map<object, Parts>;

const newKnown = unspecialized((): Known => new Map());
const newParts = unspecialized((prototype: unknown): Parts => new Parts(prototype));

function addBytes(parts: Parts, bytes: Uint8Array): void {
  for (const byte of bytes) parts.traits.push(byte);
}

function takeApart(original: object, known: Known, isStrict: boolean): Parts {
  const object = tupleToList(original);
  const parts = newParts(isStrict ? Object.getPrototypeOf(object) : null);
  known.set(original, parts);
  const { traits, contents, members } = parts;
  const inner = (value: unknown): unknown => partsOf(value, known, isStrict);
  traits.push(Object.prototype.toString.call(object));
  if (Array.isArray(object)) traits.push(object.length);
  else if (isDate(object)) traits.push(object.$time === object.$time ? object.$time : parts);
  else if (isPattern(object)) traits.push(object.source, object.flags, object.lastIndex);
  // The items of typed arrays are loosely equal by `===`, so one with a NaN is equal only to itself.
  else if (!isStrict && isTypedArray(object)) traits.push((object as Float64Array).includes(NaN) ? parts : undefined);
  else if (isWrapper(object)) traits.push(object.$primitive);
  else if (object instanceof ArrayBuffer) addBytes(parts, new Uint8Array(object));
  else if (object instanceof DataView)
    addBytes(parts, new Uint8Array(object.buffer, object.byteOffset, object.byteLength));
  else if (object instanceof Set) for (const member of object) members.push(inner(member));
  else if (object instanceof Map) for (const [key, value] of object) members.push(pairOf(inner(key), inner(value)));
  else if (object instanceof Error) {
    traits.push(object.name, object.message);
    contents.push(inner(object.cause), inner((object as AggregateError).errors));
  }
  const add = (key: string | symbol, value: unknown): void => void parts.properties.set(key, inner(value));
  forEachProperty(object, add);
  if (isStrict) forEachSymbol(object, "copy", add);
  return parts;
}

const pairOf = unspecialized((key: unknown, value: unknown): Parts => {
  const pair = newParts(null);
  pair.contents.push(key, value);
  return pair;
});

/** Primitives and functions stand for themselves. */
const partsOf = unspecialized((value: unknown, known: Known, isStrict: boolean): unknown => {
  if (typeof value !== "object" || value === null) return value;
  return known.get(value) ?? withExactClass(value, takeApart, known, isStrict);
});

function haveSameMembers(a: Parts, b: Parts, isStrict: boolean): boolean {
  const unmatched = new Set(b.members);
  const others = a.members.filter((member) => !unmatched.delete(member));
  return others.every((member) => {
    for (const other of unmatched) if (matches(member, other, isStrict)) return unmatched.delete(other);
    return false;
  });
}

function haveSameParts(a: Parts, b: Parts, isStrict: boolean): boolean {
  if (a.prototype !== b.prototype || a.properties.size !== b.properties.size) return false;
  if (a.traits.length !== b.traits.length || a.members.length !== b.members.length) return false;
  if (!a.traits.every((trait, index) => Object.is(trait, b.traits[index]))) return false;
  if (!a.contents.every((item, index) => matches(item, b.contents[index], isStrict))) return false;
  for (const [key, value] of a.properties) {
    if (!b.properties.has(key) || !matches(value, b.properties.get(key), isStrict)) return false;
  }
  return haveSameMembers(a, b, isStrict);
}

/** The comparison of `assert.equal`. */
export const isLooselyEqual = (a: unknown, b: unknown): boolean => a == b || (a !== a && b !== b);

const matches = unspecialized((a: unknown, b: unknown, isStrict: boolean): boolean => {
  if (!(a instanceof Parts)) return !(b instanceof Parts) && (isStrict ? Object.is(a, b) : isLooselyEqual(a, b));
  if (!(b instanceof Parts)) return false;
  if (a === b || a.partners.includes(b)) return true;
  a.partners.push(b);
  const result = haveSameParts(a, b, isStrict);
  a.partners.pop();
  return result;
});

export function isDeepEqual(a: unknown, b: unknown, isStrict: boolean): boolean {
  const known = newKnown();
  return matches(partsOf(a, known, isStrict), partsOf(b, known, isStrict), isStrict);
}
