// Gives values to the host. As in `console.log`, each class gets its own version of `giveOfClass`, so that unrelated
// containers do not meet, and a library has code only for the kinds of value that it gives.

import { STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import {
  addressOf,
  bytesLength,
  forEachOwn,
  forEachShown,
  isPrintable,
  stringLength,
  tupleToList,
  withExactClass,
} from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { isDate } from "../date/recognize.ts";
import { STACK_OVERFLOW, throwTypeError } from "../errors.ts";
import { byteAddress } from "../io/wasi.ts";
import { flatten, isLatin1 } from "../string/forms.ts";
import { isRegExp } from "../string/matching.ts";
import type { TypedArray } from "../typed/base.ts";
import { isTypedArray, type JsArrayBuffer } from "../typed/buffer.ts";
import { slotOf } from "./handles.ts";
import { host } from "./host.ts";
import * as protocol from "./protocol.ts";
import { origins } from "./tokens.ts";

/** What generated code knows about the library's classes. */
export interface Classes {
  /** The nearest exported class, or -1. */
  idOf(object: object): number;
  /** Gives the keys and values of the declared properties that the object only inherits. */
  giveInherited(object: object): void;
}

let classes: Classes;

/** Runs at build time. */
export function setClasses(given: Classes): void {
  classes = given;
}

const giveString = unspecialized((text: string): void => {
  const flat = flatten(text);
  host.giveText(addressOf(flat) + STRING_CHARS_OFFSET, stringLength(flat), isLatin1(flat) ? 0 : 1);
});

export function give(value: unknown): void {
  if (typeof value === "number") host.giveNumber(value);
  else if (typeof value === "string") giveString(value);
  else if (typeof value === "boolean") host.giveSpecial(value ? 3 : 2);
  else if (value === undefined) host.giveSpecial(0);
  else if (value === null) host.giveSpecial(1);
  else if (typeof value === "object") giveObject(value);
  else if (typeof value === "bigint") giveBigInt(value);
  else throwTypeError(`a ${typeof value} cannot leave the library where its declared type has none`);
}

function giveBigInt(value: bigint): void {
  giveString(value.toString());
  host.build(protocol.BUILD_BIGINT, 1);
}

/** Makes one value of those that were given since the stack had this height. */
export function buildFrom(start: number, what: number): void {
  host.build(what, host.height() - start);
}

/** Prebuilt, since there is no stack left on which to construct one. */
const TOO_DEEP = new TypeError("a value that contains itself, or is nested too deeply, cannot leave the library");

const giveObject = unspecialized((object: object): void => {
  try {
    withExactClass(object, giveOfClass);
  } catch (thrown) {
    throw thrown === STACK_OVERFLOW ? TOO_DEEP : thrown;
  }
});

function giveOfClass(original: object): void {
  const classId = classes.idOf(original);
  if (original instanceof Error) giveError(original, classId);
  else if (classId >= 0) host.giveHandle(slotOf(original), classId);
  else if (original instanceof ArrayBuffer) giveBuffer(original as unknown as JsArrayBuffer);
  else if (isTypedArray(original)) giveTypedArray(original as unknown as TypedArray);
  else giveContainer(tupleToList(original));
}

function giveContainer(object: object): void {
  const start = host.height();
  if (Array.isArray(object) || object instanceof Set) {
    for (const item of object) give(item);
    buildFrom(start, Array.isArray(object) ? protocol.BUILD_ARRAY : protocol.BUILD_SET);
  } else if (object instanceof Map) {
    for (const [key, value] of object) giveEntry(key, value);
    buildFrom(start, protocol.BUILD_MAP);
  } else if (hasOnlyFields(object)) {
    forEachOwn(object, (key, value) => giveEntry(key, value));
    classes.giveInherited(object);
    buildFrom(start, protocol.BUILD_RECORD);
  } else {
    throwTypeError("this kind of object cannot leave the library");
  }
}

export function giveEntry(key: unknown, value: unknown): void {
  give(key);
  give(value);
}

/** Built-in objects keep their state where no listing shows it. */
const hasOnlyFields = (object: object): boolean =>
  !isDate(object) && !isRegExp(object) && !(Symbol.toStringTag in object) && isPrintable(object);

function giveTypedArray(array: TypedArray): void {
  const size = array.BYTES_PER_ELEMENT;
  const kind = protocol.TYPED_ARRAYS.findIndex((Kind) => array instanceof Kind);
  host.giveBytes(kind, byteAddress(array.$bytes, array.$start * size), array.$length * size);
}

function giveBuffer({ $bytes }: JsArrayBuffer): void {
  host.giveBytes(1, byteAddress($bytes, 0), bytesLength($bytes));
  host.build(protocol.BUILD_BUFFER, 1);
}

const isPlain = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "string" || typeof value === "boolean" || value === null;

/** Only primitive properties go along, so that none of them can keep the name and the message from arriving. */
function giveError(error: Error, classId: number): void {
  const origin = origins.get(error);
  if (origin) return host.giveBorrowed(origin.slot);
  const start = host.height();
  if (classId >= 0) host.giveHandle(slotOf(error), classId);
  else host.giveNumber(protocol.ERROR_CLASSES.findIndex((Kind) => error instanceof Kind));
  giveString(toText(error.name));
  giveString(toText(error.message));
  if (classId < 0 && isPrintable(error)) {
    forEachShown(error, (key, value) => {
      if (isPlain(value)) giveEntry(key, value);
    });
  }
  const { cause } = error;
  if (isPlain(cause) || (cause instanceof Error && cause !== error)) giveEntry("cause", cause);
  buildFrom(start, protocol.BUILD_ERROR);
}
