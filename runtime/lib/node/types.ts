// `util.types`.

import { types } from "node:util";
import { Arguments } from "../array/arguments.ts";
import { isDate } from "../date/recognize.ts";
import { byName } from "../pairs.ts";
import { isPattern } from "../string/matching.ts";
import { isTypedArray } from "../typed/buffer.ts";
import { isWrapper } from "../wrappers.ts";

const CLASSES = [
  ...[Map, Set, WeakMap, WeakSet, Promise, ArrayBuffer, DataView],
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array],
];

export const replacements: [object, object][] = byName(types, {
  ...Object.fromEntries(CLASSES.map((kind) => [`is${kind.name}`, (value: unknown) => value instanceof kind])),
  isAnyArrayBuffer: (value: unknown) => value instanceof ArrayBuffer,
  isArgumentsObject: (value: unknown) => value instanceof Arguments,
  isArrayBufferView: (value: unknown) => ArrayBuffer.isView(value),
  isBooleanObject: (value: unknown) => isWrapper(value) && typeof value.$primitive === "boolean",
  isBoxedPrimitive: (value: unknown) => isWrapper(value),
  isDate: (value: unknown) => isDate(value),
  isNumberObject: (value: unknown) => isWrapper(value) && typeof value.$primitive === "number",
  isRegExp: (value: unknown) => isPattern(value),
  isStringObject: (value: unknown) => isWrapper(value) && typeof value.$primitive === "string",
  isTypedArray: (value: unknown) => isTypedArray(value),
});
