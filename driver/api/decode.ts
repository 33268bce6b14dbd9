// Reads values out of the interpreter's memory, as JavaScript values. Sharing and cycles are kept.

import type { Bookkeeper } from "../../annotator/bookkeeper.ts";
import { type ClassDef, ENTRIES, ITEM } from "../../annotator/classes.ts";
import { classesOf, constantOf, isNever, Special, type Type } from "../../annotator/types/type.ts";
import { propertyNames } from "../../annotator/view/inferred.ts";
import { failWith } from "../../flow/diagnostics.ts";
import { HOLE } from "../../flow/graph.ts";
import { isHiddenKey } from "../../flow/keys.ts";
import { isObject, ownValue } from "../../flow/objects.ts";
import type { HeapImage } from "../../rtyper/heap-image.ts";
import type { Layouts, Place } from "../../rtyper/layouts.ts";
import type { RuntimeValue } from "../../rtyper/lowlevel/evaluate.ts";
import type { Memory } from "../../rtyper/lowlevel/memory.ts";
import {
  firstInteger,
  type Representation,
  representationOf,
  sentinel,
  specialIds,
  STORAGE,
} from "../../rtyper/representations/representation.ts";
import * as heap from "../../runtime/gc/layout.ts";
import { LIMB_BITS } from "../../runtime/lib/bigint/limbs.ts";

/** By type id. */
const SPECIAL_VALUES = [null, undefined, undefined, HOLE, NaN, false, true];

/** An object that is yet to be decoded. A frozen one that no code touches is not in the heap, and has a negative address. */
class Pointer {
  constructor(
    readonly address: number,
    readonly cls: ClassDef,
    readonly live?: object,
  ) {}
}

type TypedArrayClass = { new (buffer: ArrayBufferLike): object; BYTES_PER_ELEMENT: number };

export class HeapReader {
  private readonly classes = new Map<number, ClassDef>();
  private readonly frozen: Map<number, object | string>;
  private readonly decoded = new Map<number, unknown>();
  /** A queue, since lists can be long. */
  private readonly unfilled: (() => void)[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly bookkeeper: Bookkeeper,
    private readonly layouts: Layouts,
    private readonly image: HeapImage,
  ) {
    for (const cls of bookkeeper.classes) this.classes.set(layouts.typeIdOf(cls), cls.canonical);
    this.frozen = new Map([...image.addresses].map(([value, address]) => [address, value]));
  }

  /** The value that a function with this result type returned. */
  result(word: RuntimeValue | undefined, type: Type): unknown {
    const as = representationOf(type);
    const value = this.decode(as && word !== undefined ? this.fromWord(word, as, type) : this.fromType(type));
    for (const fill of this.unfilled) fill();
    return value;
  }

  private bytes(address: number, length: number): Buffer {
    const { buffer, byteOffset } = this.memory.bytes(address, length);
    return Buffer.from(buffer, byteOffset, length);
  }

  private u32(address: number): number {
    return this.bytes(address, 4).readUInt32LE();
  }

  private typeIdAt(address: number): number {
    return this.bytes(address, 2).readUInt16LE();
  }

  private fromType(type: Type): unknown {
    if (isNever(type) || type.specials === Special.hole) return HOLE;
    return this.fromLive(constantOf(type)?.value);
  }

  private fromLive(value: unknown): unknown {
    if (!isObject(value)) return value;
    const live = this.bookkeeper.library.replace(value);
    const address = this.image.addresses.get(live) ?? -1 - this.bookkeeper.identify(live);
    return new Pointer(address, this.bookkeeper.classOf(live), live);
  }

  private fromWord(word: RuntimeValue, as: Representation, type: Type): unknown {
    if (as === "boolean") return word !== 0;
    if (as === "ref") return this.fromAddress(Number(word));
    if (as === "box") {
      const bits = Buffer.alloc(8);
      bits.writeBigUInt64LE(BigInt(word));
      return bits.readUInt32LE(4) === heap.BOX_TAG ? this.fromAddress(bits.readUInt32LE()) : bits.readDoubleLE();
    }
    const number = Number(word);
    if (as === "float" || !type.specials || number >= firstInteger(as)) return number;
    return SPECIAL_VALUES[specialIds(-1).findIndex((id) => sentinel(as, id) === number)];
  }

  private fromAddress(address: number): unknown {
    const typeId = this.typeIdAt(address);
    if (typeId < SPECIAL_VALUES.length) return SPECIAL_VALUES[typeId];
    if (typeId <= heap.TYPE_ROPE) return this.text(address);
    return new Pointer(address, this.classes.get(typeId) as ClassDef, this.frozen.get(address) as object | undefined);
  }

  private text(root: number): string {
    let text = "";
    const pending = [root];
    for (let address = pending.pop(); address !== undefined; address = pending.pop()) {
      const [typeId, length] = [this.typeIdAt(address), this.u32(address + heap.LENGTH_OFFSET)];
      const characters = address + heap.STRING_CHARS_OFFSET;
      if (typeId === heap.TYPE_LATIN1) text += this.bytes(characters, length).toString("latin1");
      if (typeId === heap.TYPE_UTF16) text += this.bytes(characters, 2 * length).toString("utf16le");
      if (typeId !== heap.TYPE_ROPE) continue;
      const left = this.u32(address + heap.ROPE_LEFT_OFFSET);
      const isSuffix = this.u32(left + heap.LENGTH_OFFSET) > length;
      if (isSuffix) text += this.text(left).slice(-length);
      else pending.push(this.u32(address + heap.ROPE_RIGHT_OFFSET), left);
    }
    return text;
  }

  private load(address: number, { as, access }: Place, type: Type, index = 0): unknown {
    const bytes = this.bytes(address + access.offset + index * access.scale, STORAGE[as].size);
    const read = {
      boolean: () => bytes[0],
      int32: () => bytes.readInt32LE(),
      wide: () => bytes.readBigInt64LE(),
      float: () => bytes.readDoubleLE(),
      ref: () => bytes.readUInt32LE(),
      box: () => bytes.readBigUInt64LE(),
    };
    return this.fromWord(read[as](), as, type);
  }

  /** Gives HOLE where the object lacks the field. */
  private field(object: Pointer, name: string): unknown {
    const field = object.cls.fields.get(name);
    if (!field?.loaded) return HOLE;
    if (object.address < 0) return this.fromLive(this.bookkeeper.data.valueOf(object.cls, object.live as object, name));
    const place = this.layouts.placeOf(field);
    return place ? this.load(object.address, place, field.type) : this.fromType(field.type);
  }

  private items(object: Pointer, vectorField: string, start: number, count: number): unknown[] {
    const vector = this.field(object, vectorField);
    if (!(vector instanceof Pointer)) return [];
    if (vector.address < 0) {
      const items = this.bookkeeper.data.itemsOf(vector.live as object).slice(start, start + count);
      return items.map((item) => this.decode(this.fromLive(item)));
    }
    const { type } = this.bookkeeper.field(vector.cls, ITEM);
    const place = this.layouts.itemsOf(vector.cls);
    return Array.from({ length: count }, (_, index) =>
      this.decode(place ? this.load(vector.address, place, type, start + index) : this.fromType(type)),
    );
  }

  private entries(table: Pointer): [unknown, unknown][] {
    const [keys, values] = ["$keys", "$values"].map((name) =>
      this.items(table, name, 0, this.field(table, "$used") as number),
    );
    return keys.flatMap((key, index): [unknown, unknown][] => (key === HOLE ? [] : [[key, values[index]]]));
  }

  private decode(value: unknown): unknown {
    if (!(value instanceof Pointer)) return value;
    const known =
      this.decoded.get(value.address) ?? (value.cls.primitive ? this.newPrimitive(value) : this.newObject(value));
    this.decoded.set(value.address, known);
    return known;
  }

  private newPrimitive(pointer: Pointer): bigint | symbol {
    const frozen = this.bookkeeper.library.primitiveOf(pointer.live);
    if (frozen !== undefined) return frozen;
    if (pointer.cls.primitive === "symbol") {
      const description = this.field(pointer, "$description") as string;
      return this.field(pointer, "$isRegistered") ? Symbol.for(description) : Symbol(description);
    }
    const head = this.field(pointer, "$head") as number;
    const limbs = this.items(pointer, "$limbs", 0, Math.abs(head)) as number[];
    if (limbs.length === 0) return BigInt(head);
    return limbs.reduceRight((sum, limb) => (sum << BigInt(LIMB_BITS)) + BigInt(limb), 0n) * BigInt(Math.sign(head));
  }

  private newObject(pointer: Pointer): object {
    const { cls, live } = pointer;
    const { library } = this.bookkeeper;
    if (live && (library.hostOf(live) || this.isUnchanged(cls))) return library.hostOf(live) ?? live;
    if (cls.kind === "function") {
      failWith("not-supported-yet", `interpret cannot give back \`${cls.name}\`, a function that was made at run time`);
    }
    const [prototype = null, ...above] = library.chain(cls.prototype);
    const extendsFrom = (base: { prototype: object }): boolean => [prototype, ...above].includes(base.prototype);
    const object = this.newBuiltIn(pointer, prototype, extendsFrom);
    this.unfilled.push(() => this.fill(object, pointer));
    return Object.setPrototypeOf(object, prototype) as object;
  }

  private newBuiltIn(
    pointer: Pointer,
    prototype: object | null,
    extendsFrom: (base: { prototype: object }) => boolean,
  ): object {
    const block = this.field(pointer, "$bytes");
    if (block instanceof Pointer) {
      const { address, live } = block;
      const all =
        address < 0
          ? (live as { data: Uint8Array }).data
          : this.bytes(address + heap.ITEMS_OFFSET, this.u32(address + heap.LENGTH_OFFSET));
      if (extendsFrom(ArrayBuffer)) return Uint8Array.from(all).buffer;
      const kind = [...this.bookkeeper.library.chain(prototype)]
        .map((link) => ownValue(link, "constructor") as TypedArrayClass)
        .findLast((cls) => cls?.BYTES_PER_ELEMENT) as TypedArrayClass;
      const [start, length] = ["$start", "$length"].map(
        (name) => (this.field(pointer, name) as number) * kind.BYTES_PER_ELEMENT,
      );
      return new kind(Uint8Array.from(all.subarray(start, start + length)).buffer);
    }
    return extendsFrom(Array)
      ? []
      : extendsFrom(Map)
        ? new Map()
        : extendsFrom(Set)
          ? new Set()
          : extendsFrom(Error)
            ? new Error()
            : {};
  }

  private fill(object: object, pointer: Pointer): void {
    const { cls } = pointer;
    const define = (key: PropertyKey, value: unknown, enumerable = true): void => {
      if (value !== HOLE) Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
    };
    if (cls.kind === "dictionary") {
      for (const [key, value] of this.entries(this.field(pointer, ENTRIES) as Pointer)) define(key as string, value);
      return;
    }
    if (Array.isArray(object) && cls.kind !== "tuple") {
      const [start, length] = ["$start", "$length"].map((name) => this.field(pointer, name) as number);
      this.items(pointer, "$items", start, length).forEach((item, index) => define(index, item));
      object.length = length;
    }
    if (object instanceof Map) for (const entry of this.entries(pointer)) Map.prototype.set.call(object, ...entry);
    if (object instanceof Set) for (const [key] of this.entries(pointer)) Set.prototype.add.call(object, key);

    const { library } = this.bookkeeper;
    const isBuiltIn = library.convention(cls.prototype, "$freeze") !== undefined;
    const unlisted = library.unlistedNames(cls.prototype);
    for (const name of new Set([...propertyNames(cls), ...unlisted])) {
      if (isHiddenKey(name) || (isBuiltIn && name.startsWith("$"))) continue;
      define(name, this.decode(this.field(pointer, name)), !unlisted.includes(name));
    }
    if (object instanceof Error) define("stack", Error.prototype.toString.call(object), false);
  }

  /** Whether a frozen object of this class is certainly still what it was at build time. */
  private isUnchanged(root: ClassDef): boolean {
    const classes = new Set([root]);
    for (const cls of classes) {
      if (cls.kind === "function" || cls.primitive) continue;
      if (cls.kind === "vector" || cls.kind === "bytes") return false;
      for (const field of cls.fields.values()) {
        if (field.written) return false;
        for (const inner of classesOf(field.type)) classes.add(inner);
      }
    }
    return true;
  }
}
