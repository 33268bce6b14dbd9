// The methods of Buffer that ../io/buffer.ts leaves out, so that other programs need not load them.

import { bytesLength } from "../../intrinsics/index.ts";
import { toInteger } from "../conversions.ts";
import { bufferOf } from "../io/buffer.ts";
import { encode, isUtf16, isUtf8 } from "../io/encodings.ts";
import { asSize } from "../typed/buffer.ts";
import { byName } from "../pairs.ts";
import { numberMethods } from "./buffer-numbers.ts";
import { checkedIndex, checkedText, failOnRange, failOnType, withCode } from "./errors.ts";

const ENCODING_NAMES = "utf8 utf-8 utf16le utf-16le ucs2 ucs-2 latin1 binary ascii hex base64 base64url".split(" ");

const checkedBytes = (value: unknown, name: string): Uint8Array =>
  value instanceof Uint8Array ? value : failOnType(name, "an instance of Buffer or Uint8Array");

function order(a: Uint8Array, b: Uint8Array): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    if (a[index] !== b[index]) return a[index] < b[index] ? -1 : 1;
  }
  return a.length === b.length ? 0 : a.length < b.length ? -1 : 1;
}

function partOf(bytes: Uint8Array, start: unknown, end: unknown, name: string): Uint8Array {
  if (start === undefined && end === undefined) return bytes;
  const first = checkedIndex(start, name + "Start", 0, Number.MAX_SAFE_INTEGER);
  return bytes.subarray(first, checkedIndex(end, name + "End", bytes.length, bytes.length));
}

/** `copy` converts its positions, and takes what is no finite number for 0. */
function copyPosition(value: unknown, name: string, fallback: number): number {
  const number = value === undefined ? fallback : Math.floor(value as number);
  const position = Number.isInteger(value) || Number.isSafeInteger(number) ? number : 0;
  return position < 0 ? failOnRange(name) : position;
}

function writeText(buffer: Uint8Array, text: unknown, offset: unknown, length: unknown, encoding: unknown): number {
  const at = checkedIndex(offset, "offset", 0, buffer.length);
  const room = Math.min(checkedIndex(length, "length", buffer.length, buffer.length), buffer.length - at);
  const bytes = encode(checkedText(text, "string"), encoding);
  const encoded = bufferOf(bytes, bytesLength(bytes)) as unknown as Uint8Array;
  let count = toInteger(Math.min(room, encoded.length));
  // No part of a character is written.
  if (isUtf16(encoding)) count -= count % 2;
  if (isUtf8(encoding)) while (count < encoded.length && (encoded[count] & 0xc0) === 0x80) count--;
  buffer.set(encoded.subarray(0, count), at);
  return asSize(count);
}

function swapped(buffer: Uint8Array, size: number): Uint8Array {
  if (buffer.length % size !== 0) {
    throw withCode(new RangeError(`Buffer size must be a multiple of ${size * 8}-bits`), "ERR_INVALID_BUFFER_SIZE");
  }
  for (let at = 0; at < buffer.length; at += size) {
    for (let low = at, high = at + size - 1; low < high; low++, high--) {
      [buffer[low], buffer[high]] = [buffer[high], buffer[low]];
    }
  }
  return buffer;
}

const statics = {
  compare: (a: unknown, b: unknown): number => order(checkedBytes(a, "buf1"), checkedBytes(b, "buf2")),
  isEncoding: (name: unknown): boolean => typeof name === "string" && ENCODING_NAMES.includes(name.toLowerCase()),
};

const methods = {
  equals(this: Uint8Array, other: unknown): boolean {
    const bytes = checkedBytes(other, "otherBuffer");
    return bytes.length === this.length && order(this, bytes) === 0;
  },

  compare(this: Uint8Array, target: unknown, start?: unknown, end?: unknown, from?: unknown, to?: unknown): number {
    const theirs = partOf(checkedBytes(target, "target"), start, end, "target");
    return order(partOf(this, from, to, "source"), theirs);
  },

  copy(this: Uint8Array, given: unknown, targetStart?: unknown, sourceStart?: unknown, sourceEnd?: unknown): number {
    const target = checkedBytes(given, "target");
    const at = copyPosition(targetStart, "targetStart", 0);
    const from = copyPosition(sourceStart, "sourceStart", 0);
    if (from > this.length) failOnRange("sourceStart");
    const to = Math.min(copyPosition(sourceEnd, "sourceEnd", this.length), this.length);
    const count = Math.min(to - from, target.length - at);
    if (count <= 0) return 0;
    target.set(this.subarray(from, from + count), at);
    return asSize(count);
  },

  write(this: Uint8Array, text: unknown, offset?: unknown, length?: unknown, encoding?: unknown): number {
    if (offset === undefined) return writeText(this, text, 0, undefined, undefined);
    if (typeof offset === "string" && length === undefined) return writeText(this, text, 0, undefined, offset);
    if (typeof length === "string") return writeText(this, text, offset, undefined, length);
    return writeText(this, text, offset, length, encoding);
  },

  swap16(this: Uint8Array): Uint8Array {
    return swapped(this, 2);
  },

  swap32(this: Uint8Array): Uint8Array {
    return swapped(this, 4);
  },

  swap64(this: Uint8Array): Uint8Array {
    return swapped(this, 8);
  },
};

export const replacements: [object, object][] = [
  ...byName(Buffer, statics),
  ...byName(Buffer.prototype as object, methods),
  ...numberMethods,
];
