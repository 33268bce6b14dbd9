// The part of Node's `Buffer` that reading and writing files calls for.

import { type Bytes, bytesLength, unsupported } from "../../intrinsics/index.ts";
import { relativeIndex, toInteger } from "../conversions.ts";
import { throwRangeError, throwTypeError } from "../errors.ts";
import { asSize, bufferOver } from "../typed/buffer.ts";
import { JsUint8Array, type TypedArray } from "../typed/index.ts";
import { decode, encode } from "./encodings.ts";

/** Where a `Uint8Array` takes a number, a `Buffer` also takes text and bytes. */
function byteArgument(value: unknown): number {
  if (typeof value === "string" || typeof value === "object") {
    return unsupported("filling or searching a Buffer with anything but a number");
  }
  return (value as number) & 0xff;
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

  static alloc(size: unknown, fill?: unknown): JsBuffer {
    if (typeof size !== "number") return throwTypeError('The "size" argument must be of type number');
    if (!(size >= 0)) return throwRangeError('The value of "size" is out of range');
    const buffer = new JsBuffer(size);
    return fill === undefined ? buffer : buffer.fill(fill);
  }

  static allocUnsafe(size: unknown): JsBuffer {
    return JsBuffer.alloc(size);
  }

  static override from(source: unknown, encodingOrOffset?: unknown, length?: unknown): JsBuffer {
    if (typeof source === "string") {
      const bytes = encode(source, encodingOrOffset);
      return bufferOf(bytes, bytesLength(bytes));
    }
    if (typeof source === "object" && source !== null) return new JsBuffer(source, encodingOrOffset, length);
    return throwTypeError("The first argument must be of type string or an instance of Buffer, ArrayBuffer, or Array");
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
    return last <= first ? "" : decode(this.$bytes, asSize(this.$start + first), asSize(this.$start + last), encoding);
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

  override fill(value: unknown, start?: unknown, end?: unknown): this {
    if (toInteger(start) < 0 || toInteger(end) < 0 || toInteger(end) > this.$length) {
      throwRangeError("The range to fill is outside the buffer");
    }
    return super.fill(byteArgument(value), start, start === undefined ? undefined : end);
  }

  indexOf(value: unknown, from?: unknown): number {
    const byte = byteArgument(value);
    for (let index = relativeIndex(from, this.$length, 0); index < this.$length; index++) {
      if (this.$item(index) === byte) return asSize(index);
    }
    return -1;
  }

  includes(value: unknown, from?: unknown): boolean {
    return this.indexOf(value, from) >= 0;
  }

  lastIndexOf(): never {
    return unsupported("`lastIndexOf` of a Buffer");
  }
}

Object.defineProperty(JsBuffer, "name", { value: "Buffer" });

/** A view of the first `length` bytes. */
export function bufferOf(bytes: Bytes, length: number): JsBuffer {
  return new JsBuffer(bufferOver(bytes), 0, length);
}
