// Intrinsics that run the string and I/O code on Node, over one linear memory with the real layout.
// A JavaScript string plays a frozen string; one that the library allocates is a `HeapString`.

import * as layout from "../../../../runtime/gc/layout.ts";

export const memory = new WebAssembly.Memory({ initial: 8192 });
const view = new DataView(memory.buffer);
const all = new Uint8Array(memory.buffer);
let free = 8;

class Block {
  address = free;

  constructor(readonly size: number) {
    free += (size + 7) & ~7;
  }
}

export class HeapString extends Block {
  left;
  right;

  constructor(
    readonly form: number,
    readonly units: number,
  ) {
    const width = { [layout.TYPE_LATIN1]: 1, [layout.TYPE_UTF16]: 2 }[form] ?? 0;
    super(layout.STRING_CHARS_OFFSET + width * units);
    all.fill(0xaa, this.address + layout.STRING_CHARS_OFFSET, this.address + this.size);
  }

  toString() {
    if (this.form === layout.TYPE_ROPE) return `${this.left}${this.right}`;
    const start = this.address + layout.STRING_CHARS_OFFSET;
    const bytes = Buffer.from(memory.buffer, start, this.address + this.size - start);
    return bytes.toString(this.form === layout.TYPE_LATIN1 ? "latin1" : "utf16le");
  }

  valueOf() {
    return this.toString();
  }
}
// The I/O code calls string methods, and Node's work on anything that has a `toString`.
Object.setPrototypeOf(Block.prototype, String.prototype);

export function heapString(text, form = /[^\0-\xff]/.test(text) ? layout.TYPE_UTF16 : layout.TYPE_LATIN1) {
  const string = new HeapString(form, text.length);
  const encoded = Buffer.from(text, form === layout.TYPE_LATIN1 ? "latin1" : "utf16le");
  all.set(encoded, string.address + layout.STRING_CHARS_OFFSET);
  return string;
}

/** The text of a result, which must not be a second copy of a string that exists only once. */
export function textOf(value) {
  if (Array.isArray(value)) return value.map(textOf);
  if (!(value instanceof HeapString)) return value;
  const text = value.toString();
  if (/^[\0-\xff]?$/.test(text)) throw new Error(`a second ${JSON.stringify(text)} was made`);
  return text;
}

const frozen = new Map();

function objectOf(value) {
  if (typeof value !== "string") return value;
  if (!frozen.has(value)) {
    frozen.set(value, heapString(value));
    view.setUint16(frozen.get(value).address + layout.FLAGS_OFFSET, layout.FLAG_FROZEN, true);
  }
  return frozen.get(value);
}

function locate(value, offset, size) {
  const object = objectOf(value);
  if (!Number.isInteger(offset) || offset < 0 || size < 0 || offset + size > object.size) {
    throw new Error(`${size} bytes at ${offset} are outside an object of ${object.size}`);
  }
  return object.address + offset;
}

const peek = (type, size) => (object, offset, index) =>
  view[`get${type}`](locate(object, offset + index * size, size), true);
const poke = (type, size) => (object, offset, index, value) =>
  view[`set${type}`](locate(object, offset + index * size, size), value, true);

export class Bytes extends Block {
  data;

  constructor(data) {
    super(layout.ITEMS_OFFSET + data.length);
    this.data = all.subarray(this.address + layout.ITEMS_OFFSET, this.address + this.size);
    this.data.set(data);
  }
}

export const intrinsics = {
  Bytes,
  newBytes: (length) => new Bytes(new Uint8Array(length)),
  peekU8: peek("Uint8", 1),
  peekU16: peek("Uint16", 2),
  peekI32: peek("Int32", 4),
  poke8: poke("Uint8", 1),
  poke16: poke("Uint16", 2),
  poke32: poke("Int32", 4),
  load8: (address) => all[address],
  load32: (address) => view.getUint32(address, true),
  store32: (address, value) => view.setUint32(address, value, true),
  addressOf: (object) => objectOf(object).address,
  copyBytes(target, at, source, from, count) {
    const start = locate(source, from, count);
    all.copyWithin(locate(target, at, count), start, start + count);
  },
  stringForm: (text) => objectOf(text).form,
  stringLength: (text) => (typeof text === "string" ? text.length : text.units),
  sameString: (a, b) => a === b,
  newLatin1: (length) => new HeapString(layout.TYPE_LATIN1, length),
  newUtf16: (length) => new HeapString(layout.TYPE_UTF16, length),
  newRope: (length, left, right) => Object.assign(new HeapString(layout.TYPE_ROPE, length), { left, right }),
  ropeLeft: (rope) => rope.left,
  ropeRight: (rope) => rope.right,
  setRopeParts: (rope, left, right) => void Object.assign(rope, { left, right }),
};
