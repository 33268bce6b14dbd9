// The part of Node's `Buffer` that reading and writing files calls for. ../node/buffer.ts has more.

import { type Bytes, bytesLength, unsupported } from "../../intrinsics/index.ts";
import { relativeIndex, toInteger, toNumber } from "../conversions.ts";
import { checkedIndex, failOnRange, failOnType, failOnValue, withCode } from "../node/errors.ts";
import { asSize, bufferOver } from "../typed/buffer.ts";
import { JsUint8Array, type TypedArray } from "../typed/index.ts";
import { isWrapper } from "../wrappers.ts";
import { decode, encode, isUtf16 } from "./encodings.ts";
import { fatal } from "./fatal.ts";

/** Where a `Uint8Array` takes a number, a `Buffer` also takes text and bytes. */
function bytesIn(value: unknown, encoding: unknown): TypedArray {
  if (isUtf16(encoding)) fatal("filling or searching a Buffer with UTF-16 is not supported yet");
  if (typeof value === "string") return JsBuffer.from(value, encoding);
  return value instanceof JsUint8Array ? value : failOnType("value", "a number, text or bytes");
}

/** `step` is 1 or -1. The position may be left out before an encoding. */
function search(buffer: JsBuffer, value: unknown, from: unknown, encoding: unknown, step: number): number {
  const sought = typeof value === "number" ? undefined : bytesIn(value, typeof from === "string" ? from : encoding);
  const count = sought === undefined ? 1 : sought.$length;
  const last = buffer.$length - count;
  const given = typeof from === "string" ? NaN : toNumber(from);
  const offset = given === given ? toInteger(given) : step > 0 ? 0 : buffer.$length;
  const wanted = offset < 0 ? offset + buffer.$length : offset;
  if (count === 0) return relativeIndex(offset, last, 0);
  if (step > 0 ? wanted > last : wanted < 0) return -1;
  for (let at = asSize(Math.max(Math.min(wanted, last), 0)); at >= 0 && at <= last; at = (at + step) | 0) {
    let matched = 0;
    for (; matched < count; matched++) {
      const byte = sought === undefined ? (value as number) & 0xff : sought.$item(matched);
      if (buffer.$item(asSize(at + matched)) !== byte) break;
    }
    if (matched === count) return asSize(at);
  }
  return -1;
}

function boundedIndex(value: unknown, length: number, fallback: number): number {
  if (value === undefined) return fallback;
  const index = toInteger(value);
  return index < 0 ? 0 : relativeIndex(index, length, fallback);
}

export class JsBuffer extends JsUint8Array {
  constructor(source?: unknown, byteOffset?: unknown, length?: unknown) {
    if (typeof source === "string") unsupported("`new Buffer` with a string");
    super(source, byteOffset, length);
  }

  static override $call(): never {
    return unsupported("calling `Buffer` as a function");
  }

  static alloc(size: unknown, fill?: unknown, encoding?: unknown): JsBuffer {
    if (typeof size !== "number") return failOnType("size", "of type number");
    if (!(size >= 0)) return failOnRange("size");
    const buffer = new JsBuffer(size);
    return fill === undefined ? buffer : buffer.fill(fill, 0, undefined, encoding);
  }

  static allocUnsafe(size: unknown): JsBuffer {
    return JsBuffer.alloc(size);
  }

  static override from(source: unknown, encodingOrOffset?: unknown, length?: unknown): JsBuffer {
    if (typeof source === "string") {
      const bytes = encode(source, encodingOrOffset);
      return bufferOf(bytes, bytesLength(bytes));
    }
    if (source instanceof ArrayBuffer) return new JsBuffer(source, encodingOrOffset, length);
    if (isWrapper(source)) return JsBuffer.from(source.$primitive, encodingOrOffset);
    if (typeof source === "object" && source !== null) {
      const list = source as { length?: unknown; type?: unknown; data?: unknown };
      if (list.length !== undefined) return new JsBuffer(typeof list.length === "number" ? source : 0);
      if (ArrayBuffer.isView(source)) return new JsBuffer(0);
      // What `toJSON` gives.
      const { data } = list;
      if (list.type === "Buffer" && Array.isArray(data)) return new JsBuffer(data);
    }
    return failOnType("first", "of type string or an instance of Buffer, ArrayBuffer, or Array");
  }

  static concat(parts: TypedArray[], totalLength?: unknown): JsBuffer {
    let sum = 0;
    for (const part of parts) sum += part.$length;
    const whole = JsBuffer.alloc(totalLength === undefined || parts.length === 0 ? sum : totalLength);
    let at = 0;
    for (const part of parts) {
      const room = asSize(whole.$length - at);
      const count = part.$length < room ? part.$length : room;
      whole.$copyFrom(at, part, 0, count);
      at = asSize(at + count);
    }
    return whole;
  }

  static byteLength(source: string | TypedArray, encoding?: unknown): number {
    if (typeof source !== "string") return source.byteLength;
    if (encoding === "hex" || encoding === "base64" || encoding === "base64url") {
      // Node goes by the length alone.
      const padding = source.endsWith("==") && source.length > 2 ? 2 : source.endsWith("=") ? 1 : 0;
      return encoding === "hex" ? source.length >> 1 : ((source.length - padding) * 3) >> 2;
    }
    return bytesLength(encode(source, encoding));
  }

  static isBuffer(value: unknown): boolean {
    return value instanceof JsBuffer;
  }

  override toString(encoding?: unknown, start?: unknown, end?: unknown): string {
    const first = boundedIndex(start, this.$length, 0);
    const last = boundedIndex(end, this.$length, this.$length);
    if (last <= first) return "";
    // Other methods take null for UTF-8.
    if (encoding === null) throw withCode(new TypeError("Unknown encoding: null"), "ERR_UNKNOWN_ENCODING");
    return decode(this.$bytes, asSize(this.$start + first), asSize(this.$start + last), encoding);
  }

  toJSON(): { type: string; data: number[] } {
    const data: number[] = [];
    for (let index = 0; index < this.$length; index++) data.push(this.$item(index));
    return { type: "Buffer", data };
  }

  /** Unlike that of a typed array, it does not copy. */
  override slice(start?: unknown, end?: unknown): TypedArray {
    return this.subarray(start, end);
  }

  override fill(value: unknown, start?: unknown, end?: unknown, encoding?: unknown): this {
    if (typeof value === "string" && typeof start === "string") return this.fill(value, 0, undefined, start);
    if (typeof value === "string" && typeof end === "string") return this.fill(value, start, undefined, end);
    const first = boundedIndex(checkedIndex(start, "offset", 0, 2 ** 32), this.$length, 0);
    const last = asSize(checkedIndex(start === undefined ? undefined : end, "end", this.$length, this.$length));
    if (value === "" || (typeof value !== "string" && !(value instanceof JsUint8Array))) {
      return super.fill((value as number) & 0xff, first, last);
    }
    const pattern = bytesIn(value, encoding).$clone();
    if (pattern.$length === 0) failOnValue("value");
    for (let at = first; at < last; at = asSize(at + pattern.$length)) {
      this.$copyFrom(at, pattern, 0, Math.min(pattern.$length, last - at));
    }
    return this;
  }

  indexOf(value: unknown, from?: unknown, encoding?: unknown): number {
    return search(this, value, from, encoding, 1);
  }

  includes(value: unknown, from?: unknown, encoding?: unknown): boolean {
    return this.indexOf(value, from, encoding) >= 0;
  }

  lastIndexOf(value: unknown, from?: unknown, encoding?: unknown): number {
    return search(this, value, from, encoding, -1);
  }
}

Object.defineProperty(JsBuffer, "name", { value: "Buffer" });

/** A view of the first `length` bytes. */
export function bufferOf(bytes: Bytes, length: number): JsBuffer {
  return new JsBuffer(bufferOver(bytes), 0, length);
}
