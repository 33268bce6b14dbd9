// The methods of Buffer that read and write numbers. Those of a fixed width go through a DataView.

import { neverInline } from "../../marks.ts";
import { toNumber } from "../conversions.ts";
import { asSize } from "../typed/buffer.ts";
import { failOnRange, failOnType, withCode } from "./errors.ts";

type Getter = (offset: number, isLittle: boolean) => unknown;
type Setter = (offset: number, value: unknown, isLittle: boolean) => void;
type Methods = Record<"read" | "write", object>;

const MAX_VARIABLE_BYTES = 6;

const failOnOffset = neverInline((offset: number, room: number): never => {
  if (room >= 0 || Math.floor(offset) !== offset) return failOnRange("offset");
  throw withCode(new RangeError("Attempt to access memory outside buffer bounds"), "ERR_BUFFER_OUT_OF_BOUNDS");
});

function checkedOffset(buffer: Uint8Array, offset: unknown, size: number): number {
  if (typeof offset !== "number") return failOnType("offset", "of type number");
  const room = buffer.length - size;
  return offset >= 0 && offset <= room && Number.isInteger(offset) ? asSize(offset) : failOnOffset(offset, room);
}

const viewOf = (buffer: Uint8Array, offset: unknown, size: number): DataView =>
  new DataView(buffer.buffer, buffer.byteOffset + checkedOffset(buffer, offset, size), size);

/** NaN passes, as on Node. */
function within<T extends number | bigint>(value: T, least: T, most: T): T {
  return value < least || value > most ? failOnRange("value") : value;
}

/** `kind` is as in the names of DataView's methods. */
function fixedWidth(kind: string, isLittle: boolean): Methods {
  const [get, set] = ["get", "set"].map((verb) => Reflect.get(DataView.prototype, verb + kind) as Getter & Setter);
  const bits = Number(/\d+/.exec(kind));
  const size = bits / 8;
  const [isBig, isFloat] = [kind.startsWith("Big"), kind.startsWith("Float")];
  const lowest = kind.includes("Uint") ? 0n : -(1n << BigInt(bits - 1));
  const [least, most] = [lowest, lowest + (1n << BigInt(bits)) - 1n].map((limit) => (isBig ? limit : Number(limit)));
  return {
    read(this: Uint8Array, offset: unknown = 0): unknown {
      return (get as Getter).call(viewOf(this, offset, size), 0, isLittle);
    },
    write(this: Uint8Array, given: unknown, offset: unknown = 0): number {
      const value = isFloat ? toNumber(given) : within(isBig ? (given as bigint) : toNumber(given), least, most);
      (set as Setter).call(viewOf(this, offset, size), 0, value, isLittle);
      return asSize((offset as number) + size);
    },
  };
}

function checkedSize(size: unknown): number {
  if (typeof size !== "number") return failOnType("byteLength", "of type number");
  return Number.isInteger(size) && size >= 1 && size <= MAX_VARIABLE_BYTES ? asSize(size) : failOnRange("byteLength");
}

/** How many values so many bytes have. */
function valueCount(size: number): number {
  let count = 1;
  for (let index = 0; index < size; index++) count *= 256;
  return count;
}

function variableWidth(isSigned: boolean, isLittle: boolean): Methods {
  return {
    read(this: Uint8Array, offset: unknown, byteLength: unknown): number {
      if (offset === undefined) failOnType("offset", "of type number");
      const size = checkedSize(byteLength);
      const at = checkedOffset(this, offset, size);
      let value = 0;
      for (let index = 0; index < size; index++) value = value * 256 + this[at + (isLittle ? size - 1 - index : index)];
      return isSigned && value * 2 >= valueCount(size) ? value - valueCount(size) : value;
    },
    write(this: Uint8Array, given: unknown, offset: unknown, byteLength: unknown): number {
      const size = checkedSize(byteLength);
      const least = isSigned ? valueCount(size) / -2 : 0;
      const value = within(toNumber(given), least, least + valueCount(size) - 1);
      const at = checkedOffset(this, offset, size);
      for (let index = 0; index < size; index++) {
        // Node drops a fraction from the low four bytes, but rounds the others down.
        const byte = index < 4 ? value >> (8 * index) : Math.floor(value / 2 ** 32) >> (8 * (index - 4));
        this[at + (isLittle ? index : size - 1 - index)] = byte;
      }
      return asSize(at + size);
    },
  };
}

const FLOAT_KINDS: Record<string, string> = { Float: "Float32", Double: "Float64" };

/** The spellings with `Uint` are the same functions as those with `UInt`. */
export const numberMethods = Object.keys(Buffer.prototype as object).flatMap((name): [object, object][] => {
  const [, verb, kind, order] = /^(read|write)((?:Big)?U?Int\d*|Float|Double)(LE|BE)?$/.exec(name) ?? [];
  if (!verb) return [];
  const methods = kind.endsWith("Int")
    ? variableWidth(kind === "Int", order === "LE")
    : fixedWidth(FLOAT_KINDS[kind] ?? kind.replace("UInt", "Uint"), order === "LE");
  return [[Reflect.get(Buffer.prototype as object, name) as object, methods[verb as keyof Methods]]];
});
