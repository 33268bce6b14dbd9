// DataView. Its offsets need not be aligned, so it moves single bytes, and floats go through a buffer that is aligned.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { type Bytes, newBytes, peekF32, peekF64, peekI32, peekI8, peekU8 } from "../../intrinsics/index.ts";
import { inBounds, poke32, poke8, pokeF32, pokeF64 } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline } from "../../marks.ts";
import { toInteger, toNumber } from "../conversions.ts";
import { throwRangeError, throwTypeError } from "../errors.ts";
import { asSize, frozenBytes, JsArrayBuffer } from "./buffer.ts";

const floatBits = newBytes(8);

const failOutside = neverInline((): never => throwRangeError("Offset is outside the bounds of the DataView"));

/** A setter checks this much before it converts its value. */
function toOffset(given: unknown): number {
  const offset = toInteger(given);
  return offset < 0 || offset > Number.MAX_SAFE_INTEGER ? failOutside() : offset;
}

function read16(bytes: Bytes, at: number, isLittle: unknown): number {
  const first = peekU8(bytes, ITEMS_OFFSET, at);
  const second = peekU8(bytes, ITEMS_OFFSET + 1, at);
  return isLittle ? first | (second << 8) : (first << 8) | second;
}

function read32(bytes: Bytes, at: number, isLittle: unknown): number {
  const first = read16(bytes, at, isLittle);
  const second = read16(bytes, asSize(at + 2), isLittle);
  return isLittle ? first | (second << 16) : (first << 16) | second;
}

function write16(bytes: Bytes, at: number, bits: number, isLittle: unknown): void {
  poke8(bytes, ITEMS_OFFSET, at, isLittle ? bits : bits >> 8);
  poke8(bytes, ITEMS_OFFSET + 1, at, isLittle ? bits >> 8 : bits);
}

function write32(bytes: Bytes, at: number, bits: number, isLittle: unknown): void {
  write16(bytes, at, isLittle ? bits : bits >> 16, isLittle);
  write16(bytes, asSize(at + 2), isLittle ? bits >> 16 : bits, isLittle);
}

const lowPlace = (at: number, isLittle: unknown): number => (isLittle ? at : asSize(at + 4));
const highPlace = (at: number, isLittle: unknown): number => (isLittle ? asSize(at + 4) : at);

export class JsDataView {
  declare readonly $bytes: Bytes;
  declare readonly $start: number;
  declare readonly $size: number;
  declare readonly $buffer: JsArrayBuffer;

  constructor(buffer: unknown, byteOffset?: unknown, byteLength?: unknown) {
    if (!(buffer instanceof JsArrayBuffer))
      throwTypeError("First argument to DataView constructor must be an ArrayBuffer");
    const offset = toInteger(byteOffset);
    const room = buffer.byteLength - offset;
    if (offset < 0 || room < 0) throwRangeError(`Start offset ${offset} is outside the bounds of the buffer`);
    const size = byteLength === undefined ? room : toInteger(byteLength);
    if (size < 0 || size > room) throwRangeError(`Invalid DataView length ${size}`);
    this.$bytes = buffer.$bytes;
    this.$start = asSize(offset);
    this.$size = asSize(size);
    this.$buffer = buffer;
  }

  static $call(): never {
    return throwTypeError("Constructor DataView requires 'new'");
  }

  static $freeze({ buffer, byteOffset, byteLength }: DataView): object {
    return { $bytes: frozenBytes(buffer), $start: byteOffset, $size: byteLength, $buffer: buffer };
  }

  get [Symbol.toStringTag](): string {
    return "DataView";
  }

  get buffer(): JsArrayBuffer {
    return this.$buffer;
  }

  get byteOffset(): number {
    return this.$start;
  }

  get byteLength(): number {
    return this.$size;
  }

  /** Where in `$bytes` a value of `width` bytes starts. */
  $place(given: unknown, width: number): number {
    const offset = toInteger(given);
    if (!inBounds(offset, this.$size) || offset > this.$size - width) return failOutside();
    return asSize(this.$start + offset);
  }

  getInt8(offset: unknown): number {
    return peekI8(this.$bytes, ITEMS_OFFSET, this.$place(offset, 1));
  }

  getUint8(offset: unknown): number {
    return peekU8(this.$bytes, ITEMS_OFFSET, this.$place(offset, 1));
  }

  getInt16(offset: unknown, isLittle?: unknown): number {
    return (read16(this.$bytes, this.$place(offset, 2), isLittle) << 16) >> 16;
  }

  getUint16(offset: unknown, isLittle?: unknown): number {
    return read16(this.$bytes, this.$place(offset, 2), isLittle) & 0xffff;
  }

  getInt32(offset: unknown, isLittle?: unknown): number {
    return read32(this.$bytes, this.$place(offset, 4), isLittle);
  }

  getUint32(offset: unknown, isLittle?: unknown): number {
    return read32(this.$bytes, this.$place(offset, 4), isLittle) >>> 0;
  }

  getFloat32(offset: unknown, isLittle?: unknown): number {
    poke32(floatBits, ITEMS_OFFSET, 0, read32(this.$bytes, this.$place(offset, 4), isLittle));
    return peekF32(floatBits, ITEMS_OFFSET, 0);
  }

  getFloat64(offset: unknown, isLittle?: unknown): number {
    const at = this.$place(offset, 8);
    poke32(floatBits, ITEMS_OFFSET, 0, read32(this.$bytes, lowPlace(at, isLittle), isLittle));
    poke32(floatBits, ITEMS_OFFSET, 1, read32(this.$bytes, highPlace(at, isLittle), isLittle));
    return peekF64(floatBits, ITEMS_OFFSET, 0);
  }

  getBigInt64(offset: unknown, isLittle?: unknown): bigint {
    const at = this.$place(offset, 8);
    const high = BigInt(read32(this.$bytes, highPlace(at, isLittle), isLittle));
    return (high << 32n) | BigInt(read32(this.$bytes, lowPlace(at, isLittle), isLittle) >>> 0);
  }

  getBigUint64(offset: unknown, isLittle?: unknown): bigint {
    return BigInt.asUintN(64, JsDataView.prototype.getBigInt64.call(this, offset, isLittle));
  }

  setInt8(given: unknown, value: unknown): void {
    const offset = toOffset(given);
    const bits = toNumber(value) | 0;
    poke8(this.$bytes, ITEMS_OFFSET, this.$place(offset, 1), bits);
  }

  setUint8(offset: unknown, value: unknown): void {
    JsDataView.prototype.setInt8.call(this, offset, value);
  }

  setInt16(given: unknown, value: unknown, isLittle?: unknown): void {
    const offset = toOffset(given);
    const bits = toNumber(value) | 0;
    write16(this.$bytes, this.$place(offset, 2), bits, isLittle);
  }

  setUint16(offset: unknown, value: unknown, isLittle?: unknown): void {
    JsDataView.prototype.setInt16.call(this, offset, value, isLittle);
  }

  setInt32(given: unknown, value: unknown, isLittle?: unknown): void {
    const offset = toOffset(given);
    const bits = toNumber(value) | 0;
    write32(this.$bytes, this.$place(offset, 4), bits, isLittle);
  }

  setUint32(offset: unknown, value: unknown, isLittle?: unknown): void {
    JsDataView.prototype.setInt32.call(this, offset, value, isLittle);
  }

  setFloat32(given: unknown, value: unknown, isLittle?: unknown): void {
    const offset = toOffset(given);
    pokeF32(floatBits, ITEMS_OFFSET, 0, toNumber(value));
    write32(this.$bytes, this.$place(offset, 4), peekI32(floatBits, ITEMS_OFFSET, 0), isLittle);
  }

  setFloat64(given: unknown, value: unknown, isLittle?: unknown): void {
    const offset = toOffset(given);
    pokeF64(floatBits, ITEMS_OFFSET, 0, toNumber(value));
    const at = this.$place(offset, 8);
    write32(this.$bytes, lowPlace(at, isLittle), peekI32(floatBits, ITEMS_OFFSET, 0), isLittle);
    write32(this.$bytes, highPlace(at, isLittle), peekI32(floatBits, ITEMS_OFFSET, 1), isLittle);
  }

  setBigInt64(given: unknown, value: unknown, isLittle?: unknown): void {
    const offset = toOffset(given);
    const integer = BigInt.asUintN(64, value as bigint);
    const at = this.$place(offset, 8);
    write32(this.$bytes, lowPlace(at, isLittle), Number(integer & 0xffffffffn) | 0, isLittle);
    write32(this.$bytes, highPlace(at, isLittle), Number(integer >> 32n) | 0, isLittle);
  }

  setBigUint64(offset: unknown, value: unknown, isLittle?: unknown): void {
    JsDataView.prototype.setBigInt64.call(this, offset, value, isLittle);
  }
}

for (const fn of [read16, read32, write16, write32, JsDataView.prototype.$place]) alwaysInline(fn);

export const replacements: [object, object][] = [[DataView, JsDataView]];
