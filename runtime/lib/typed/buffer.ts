import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { assumeInt, Bytes, bytesLength, copyBytes, newBytes, unsupported } from "../../intrinsics/index.ts";
import { relativeIndex, toInteger } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";

const MAX_BYTES = 2 ** 31 - 1;

/** For a count or an offset, of bytes or of items, that is known to lie within a block. */
export const asSize = (size: number): number => assumeInt(size, 0, MAX_BYTES);

export function allocate(size: number): Bytes {
  if (size < 0 || size > MAX_BYTES) throwRangeError("Array buffer allocation failed");
  return newBytes(asSize(size));
}

const frozenBlocks = new WeakMap<ArrayBufferLike, Bytes>();

/** Runs at build time. All the views of one buffer get the same block. */
export function frozenBytes(host: ArrayBufferLike): Bytes {
  const bytes = frozenBlocks.get(host) ?? new Bytes(new Uint8Array(host));
  frozenBlocks.set(host, bytes);
  return bytes;
}

/** What a typed array is to `isTypedArray`. */
export abstract class View {}

/** Translated, a typed array's prototypes are the host's. */
const HostTypedArray = Object.getPrototypeOf(Int8Array) as new () => object;

export const isTypedArray = (value: unknown): value is ArrayBufferView =>
  value instanceof View || value instanceof HostTypedArray;

export class JsArrayBuffer {
  declare $bytes: Bytes;

  constructor(length?: unknown, options?: unknown) {
    if (options !== undefined) unsupported("a resizable ArrayBuffer");
    this.$bytes = allocate(toInteger(length));
  }

  static $freeze(host: ArrayBuffer): object {
    return { $bytes: frozenBytes(host) };
  }

  static isView(value: unknown): boolean {
    return isTypedArray(value) || value instanceof DataView;
  }

  get byteLength(): number {
    return bytesLength(this.$bytes);
  }

  slice(start?: unknown, end?: unknown): JsArrayBuffer {
    const length = this.byteLength;
    const first = relativeIndex(start, length, 0);
    const last = relativeIndex(end, length, length);
    const copy = new JsArrayBuffer(last > first ? last - first : 0);
    copyBytes(copy.$bytes, ITEMS_OFFSET, this.$bytes, ITEMS_OFFSET + first, copy.byteLength);
    return copy;
  }

  get [Symbol.toStringTag](): string {
    return "ArrayBuffer";
  }
}

export function bufferOver(bytes: Bytes): JsArrayBuffer {
  const buffer = new JsArrayBuffer(0);
  buffer.$bytes = bytes;
  return buffer;
}
