// structuredClone. Copies have the classes of parsed JSON, and one class each of Map, Set and RegExp, so that a
// recursive structure does not make classes without end.

import { isPrintable, tupleToList, unsupported, withExactClass } from "../intrinsics/index.ts";
import { unspecialized } from "../marks.ts";
import { withLength } from "./array/array.ts";
import { indexNamed } from "./array/length.ts";
import { isDate } from "./date/recognize.ts";
import { fatal } from "./io/fatal.ts";
import { newEntries, objectOf, takeArray } from "./json/containers.ts";
import { forEachProperty } from "./object/properties.ts";
import { isPattern } from "./string/matching.ts";
import { TypedArray } from "./typed/base.ts";
import { JsArrayBuffer } from "./typed/buffer.ts";

/** The copy of each object that was met, so that sharing and cycles are kept. */
type Copies = Map<object, unknown>;

const newCopies = unspecialized((): Copies => new Map());
const newMap = unspecialized((): Map<unknown, unknown> => new Map());
const newSet = unspecialized((): Set<unknown> => new Set());
const newPattern = unspecialized((original: RegExp): RegExp => new RegExp(original));

const failOnKind = (): never => fatal("structuredClone of this kind of object is not supported yet");

function remember<Copy>(copies: Copies, original: object, copy: Copy): Copy {
  copies.set(original, copy);
  return copy;
}

function cloneBuffer(buffer: JsArrayBuffer, copies: Copies): JsArrayBuffer {
  const known = copies.get(buffer);
  return known instanceof JsArrayBuffer ? known : remember(copies, buffer, buffer.slice());
}

function cloneObject(original: object, copies: Copies): unknown {
  const object = tupleToList(original);
  if (isDate(object)) return remember(copies, object, new Date(object.$time));
  if (isPattern(object)) return remember(copies, object, newPattern(object));
  if (object instanceof JsArrayBuffer) return cloneBuffer(object, copies);
  if (object instanceof DataView) {
    const buffer = cloneBuffer(object.buffer as unknown as JsArrayBuffer, copies) as unknown as ArrayBuffer;
    return remember(copies, object, new DataView(buffer, object.byteOffset, object.byteLength));
  }
  if (object instanceof TypedArray) {
    const buffer = cloneBuffer(object.buffer, copies);
    return remember(copies, object, new object.$kind(buffer, object.byteOffset, object.$length));
  }
  if (object instanceof Map) {
    const map = remember(copies, object, newMap());
    for (const [key, value] of object) map.set(clone(key, copies), clone(value, copies));
    return map;
  }
  if (object instanceof Set) {
    const set = remember(copies, object, newSet());
    for (const member of object) set.add(clone(member, copies));
    return set;
  }
  if (Array.isArray(object)) {
    const array = remember(copies, original, takeArray(withLength([], 0), 0) as unknown[]);
    forEachProperty(object, (key, item) => {
      if (indexNamed(key) < 0) failOnKind();
      array[indexNamed(key)] = clone(item, copies);
    });
    array.length = object.length;
    return array;
  }
  if (!isPrintable(object) || object instanceof Error || object instanceof Promise) {
    return failOnKind();
  }
  const entries = newEntries();
  const copy = remember(copies, object, objectOf(entries));
  forEachProperty(object, (key, value) => entries.$set(key, clone(value, copies)));
  return copy;
}

const clone = unspecialized((value: unknown, copies: Copies): unknown => {
  if (typeof value === "function" || typeof value === "symbol") {
    throw new DOMException(`A ${typeof value} could not be cloned.`, "DataCloneError");
  }
  if (typeof value !== "object" || value === null) return value;
  return copies.get(value) ?? withExactClass(value, cloneObject, copies);
});

function jsStructuredClone(value: unknown, options?: unknown): unknown {
  if (options !== undefined) unsupported("structuredClone with options");
  return clone(value, newCopies());
}

export const replacements: [object, object][] = [[structuredClone, jsStructuredClone]];
