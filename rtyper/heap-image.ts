// Writes the frozen objects that the program can reach into the first bytes of its memory.

import type { Bookkeeper } from "../annotator/bookkeeper.ts";
import { type ClassDef, ITEM } from "../annotator/classes.ts";
import { constantOf, isNever, type Type } from "../annotator/types/type.ts";
import * as heap from "../runtime/gc/layout.ts";
import { alignUp, type Layouts } from "./layouts.ts";
import type { Const } from "./lowlevel/program.ts";
import {
  numberConstant,
  pointerConstant,
  type Representation,
  specialConstant,
  specialIds,
  STORAGE,
} from "./representations/representation.ts";

const ITEM_KINDS: Partial<Record<Representation, number>> = { ref: heap.ITEMS_REF, box: heap.ITEMS_BOX };

export class HeapImage {
  private buffer = Buffer.alloc(1 << 16);
  private size = 0;
  readonly addresses = new Map<object | string, number>();
  /** Apart from those that every program has. */
  readonly strings: { start: number; end: number }[] = [];
  /** Objects with an address whose fields are still to be written. A queue, since lists can be long. */
  private readonly unwritten: [object, ClassDef, number][] = [];

  constructor(
    private readonly bookkeeper: Bookkeeper,
    private readonly layouts: Layouts,
  ) {
    for (const typeId of specialIds(-1)) this.newObject(typeId, heap.SPECIAL_SIZE);
    this.size = heap.EMPTY_STRING;
    this.addressOf("");
    for (let code = 0; code < 256; code++) this.addressOf(String.fromCharCode(code));
    this.strings.length = 0;
  }

  /** The one value of a constant type. */
  constant(type: Type, as: Representation): Const {
    if (type.specials) return specialConstant(specialIds(type.specials)[0], as);
    const value = constantOf(type)?.value;
    return typeof value === "number"
      ? numberConstant(value, as)
      : pointerConstant(this.addressOf(value as object | string), as);
  }

  private addressOf(value: object | string): number {
    const address =
      this.addresses.get(value) ?? (typeof value === "string" ? this.newString(value) : this.reserve(value));
    this.addresses.set(value, address);
    return address;
  }

  private allocate(size: number): number {
    const address = this.size;
    this.size += alignUp(size, 8);
    if (this.size > this.buffer.length) this.buffer = Buffer.concat([this.buffer], this.size * 2);
    return address;
  }

  private newObject(typeId: number, size: number, length?: number): number {
    const address = this.allocate(size);
    this.buffer.writeUInt16LE(typeId, address);
    this.buffer.writeUInt16LE(heap.FLAG_FROZEN | heap.FLAG_TRACK_WRITES, address + heap.FLAGS_OFFSET);
    if (length !== undefined) this.buffer.writeUInt32LE(length, address + heap.LENGTH_OFFSET);
    return address;
  }

  private newString(text: string): number {
    const isLatin1 = !/[\u0100-\uffff]/.test(text);
    const size = heap.STRING_CHARS_OFFSET + text.length * (isLatin1 ? 1 : 2);
    const address = this.newObject(isLatin1 ? heap.TYPE_LATIN1 : heap.TYPE_UTF16, size, text.length);
    this.buffer.write(text, address + heap.STRING_CHARS_OFFSET, isLatin1 ? "latin1" : "utf16le");
    this.strings.push({ start: address, end: this.size });
    return address;
  }

  private reserve(object: object): number {
    const cls = this.bookkeeper.classOf(object);
    const { typeId, size, itemSize } = this.layouts.layoutOf(cls);
    if (cls.kind === "bytes") {
      const { data } = object as { data: Uint8Array };
      const address = this.newObject(typeId, size + data.length, data.length);
      this.buffer.set(data, address + size);
      return address;
    }
    const length = cls.kind === "vector" ? (object as { items: unknown[] }).items.length : undefined;
    const address = this.newObject(typeId, size + itemSize * (length ?? 0), length);
    this.unwritten.push([object, cls, address]);
    return address;
  }

  private writeFields(object: object, cls: ClassDef, address: number): void {
    const { data } = this.bookkeeper;
    const items = cls.kind === "vector" ? this.layouts.itemsOf(cls) : undefined;
    if (items && cls.fields.get(ITEM)?.loaded) {
      const { offset, scale } = items.access;
      data.itemsOf(object).forEach((item, index) => this.write(address + offset + index * scale, items.as, item));
    }
    // A field that this class only shares a place with is never read here, and its value has no type.
    for (const [field, { as, access }] of this.layouts.storedFields(cls)) {
      if (field.loaded) this.write(address + access.offset, as, data.valueOf(cls, object, field.name));
    }
  }

  private write(address: number, as: Representation, live: unknown): void {
    const type = this.bookkeeper.typeOf(live);
    if (isNever(type)) return;
    const { value, holdsRef } = this.constant(type, as);
    const { buffer } = this;
    if (holdsRef) buffer.writeBigUInt64LE((BigInt(heap.BOX_TAG) << 32n) | BigInt(value), address);
    else if (as === "wide") buffer.writeBigInt64LE(BigInt(value), address);
    else if (STORAGE[as].size === 8) buffer.writeDoubleLE(Number.isNaN(value) ? NaN : value, address);
    else buffer.writeIntLE(value, address, STORAGE[as].size);
  }

  /** Call once all code is lowered. */
  finish(): { bytes: Uint8Array; typeTable: number } {
    for (const entry of this.unwritten) this.writeFields(...entry);
    const typeTable = this.allocate(this.layouts.all.length * heap.TYPE_ENTRY_SIZE);
    for (const { typeId, size, itemSize, items, pointers, weak = [] } of this.layouts.all) {
      const [refs, boxes] = ["ref", "box"].map((kind) => pointers.filter(({ as }) => as === kind));
      const offsets = this.allocate(pointers.length * 2);
      const { buffer } = this;
      [...refs, ...boxes].forEach(({ offset }, index) => buffer.writeUInt16LE(offset, offsets + index * 2));
      const entry = typeTable + typeId * heap.TYPE_ENTRY_SIZE;
      buffer.writeUInt32LE(size, entry + heap.ENTRY_SIZE_OFFSET);
      buffer.writeUInt8(itemSize, entry + heap.ENTRY_ITEM_SIZE_OFFSET);
      buffer.writeUInt8((items && ITEM_KINDS[items]) ?? heap.ITEMS_PLAIN, entry + heap.ENTRY_ITEM_KIND_OFFSET);
      buffer.writeUInt8(weak[0] ?? 0, entry + heap.ENTRY_WEAK_KEY_OFFSET);
      buffer.writeUInt8(weak[1] ?? 0, entry + heap.ENTRY_WEAK_VALUE_OFFSET);
      buffer.writeUInt16LE(refs.length, entry + heap.ENTRY_REF_COUNT_OFFSET);
      buffer.writeUInt16LE(boxes.length, entry + heap.ENTRY_BOX_COUNT_OFFSET);
      buffer.writeUInt32LE(pointers.length > 0 ? offsets : 0, entry + heap.ENTRY_FIELDS_OFFSET);
    }
    return { bytes: new Uint8Array(this.buffer.subarray(0, this.size)), typeTable };
  }
}
