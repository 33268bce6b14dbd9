// Gives each class a type id and each field a place.
//
// Fields that one operation reads or writes together, in different classes, form a group with one offset and
// one representation. So a field access is a single load however many classes it meets, whether they are
// related or only have a property name in common. A group that nothing reads takes no room.

import { type ClassDef, type Field, ITEM } from "../annotator/classes.ts";
import type { Annotation } from "../annotator/index.ts";
import { allSteps } from "../annotator/steps.ts";
import { intervalOf, NEVER, type Type, unionOf } from "../annotator/types/type.ts";
import { failWith } from "../flow/diagnostics.ts";
import * as heap from "../runtime/gc/layout.ts";
import { type Access, type Layout, RAW_REGION } from "./lowlevel/program.ts";
import { type Representation, representationOf, STORAGE } from "./representations/representation.ts";

export const HEADER_REGION = RAW_REGION + 1;
/** Characters, hashes and the contents of byte blocks. */
export const BYTES_REGION = RAW_REGION + 2;
export const ROPE_REGION = RAW_REGION + 3;

export interface Place {
  readonly as: Representation;
  readonly access: Access;
}

/** A layout, with what the collector needs to trace it. */
export interface TracedLayout extends Layout {
  readonly items?: Representation;
  readonly pointers: readonly { readonly offset: number; readonly as: Representation }[];
  /** For a weak cell, the offsets of its key and its value. 0 for one that is not among the pointers. */
  readonly weak?: readonly number[];
}

const plain = (typeId: number, name: string, size: number, itemSize = 0): TracedLayout => ({
  typeId,
  name,
  size,
  itemSize,
  pointers: [],
});

const SPECIAL_NAMES = ["null", "undefined", "missing", "hole", "missingNaN", "false", "true"];
const ROPE_PARTS = [heap.ROPE_LEFT_OFFSET, heap.ROPE_RIGHT_OFFSET].map((offset) => ({ offset, as: "ref" as const }));

const FIXED_LAYOUTS: readonly TracedLayout[] = [
  ...SPECIAL_NAMES.map((name, typeId) => plain(typeId, name, heap.SPECIAL_SIZE)),
  plain(heap.TYPE_LATIN1, "Latin1", heap.STRING_CHARS_OFFSET, 1),
  plain(heap.TYPE_UTF16, "Utf16", heap.STRING_CHARS_OFFSET, 2),
  { ...plain(heap.TYPE_ROPE, "Rope", heap.ROPE_SIZE), pointers: ROPE_PARTS },
  plain(heap.TYPE_BYTES, "Bytes", heap.ITEMS_OFFSET, 1),
];

export const alignUp = (size: number, unit: number): number => Math.ceil(size / unit) * unit;

function rangeOf(type: Type, as: Representation): Access["range"] {
  if (as === "boolean") return { low: 0, high: 1 };
  if (type.specials) return undefined;
  return as === "ref" ? { low: heap.EMPTY_STRING, high: 2 ** 32 } : as === "box" ? undefined : intervalOf(type);
}

export class Layouts {
  /** By type id. */
  readonly all: TracedLayout[] = [...FIXED_LAYOUTS];
  private readonly byClass = new Map<ClassDef, TracedLayout>();
  private readonly places = new Map<Field, Place>();
  private regionCount = ROPE_REGION + 1;
  private readonly weakCellPrototype: unknown;
  /** With weak objects, a program can tell whether a field that it never reads keeps something alive. */
  private readonly keepsUnread: boolean;

  constructor({ versions, bookkeeper, observed }: Annotation) {
    this.weakCellPrototype = Reflect.get(bookkeeper.library.support("WeakCell"), "prototype");
    const groups = new FieldGroups();
    const allocated = new Set<ClassDef>();
    for (const version of versions) {
      for (const { outcome } of version.liveStates()) {
        for (const step of allSteps(outcome?.steps ?? [])) {
          if (step.kind === "getField" || step.kind === "setField") groups.join(step.fields, step.kind === "getField");
          if (step.kind === "allocate") allocated.add(step.cls.canonical);
        }
      }
    }
    for (const field of observed) groups.join([field], true);
    this.keepsUnread = [...allocated].some(({ prototype }) => prototype === this.weakCellPrototype);
    this.placeGroups(groups.all().flatMap(({ fields, isRead }) => (isRead || this.keepsUnread ? [fields] : [])));

    // In this order a class and its subclasses get neighbouring ids, so `instanceof` tests one range.
    const ancestry = (cls: ClassDef): string =>
      [...bookkeeper.library.chain(cls.prototype)].reduceRight(
        (path, link) => `${path}${bookkeeper.identify(link)}/`,
        "",
      );
    const sorted = [...allocated].map((cls) => ({ cls, path: ancestry(cls) }));
    sorted.sort((a, b) => (a.path === b.path ? a.cls.id - b.cls.id : a.path < b.path ? -1 : 1));
    for (const { cls } of sorted) this.layoutOf(cls);
  }

  /** Widely shared groups go first, since they need the same room free in the most classes. */
  private placeGroups(groups: Field[][]): void {
    const taken = new Map<ClassDef, boolean[]>();
    const sized = groups.flatMap((fields) => {
      const type = unionOf(fields.map((field) => field.type));
      const as = representationOf(type);
      return as ? [{ fields, as, size: STORAGE[as].size, range: rangeOf(type, as) }] : [];
    });
    sized.sort((a, b) => b.fields.length - a.fields.length || b.size - a.size);
    for (const { fields, as, size, range } of sized) {
      const maps = fields.map(({ owner }) => taken.get(owner) ?? taken.set(owner, []).get(owner) ?? []);
      let offset = alignUp(heap.HEADER_SIZE, size);
      while (maps.some((bytes) => bytes.slice(offset, offset + size).includes(true))) offset += size;
      for (const bytes of maps) for (let byte = offset; byte < offset + size; byte++) bytes[byte] = true;
      const isFrozen = fields.every((field) => !field.written && !field.owner.definite);
      const access: Access = { offset, scale: 1, region: this.regionCount++, immutable: isFrozen || undefined, range };
      for (const field of fields) this.places.set(field, { as, access });
    }
  }

  /** Undefined if the field is not stored. */
  placeOf(field: Field): Place | undefined {
    return this.places.get(field);
  }

  /** Undefined if every item is the same constant. */
  itemsOf(vector: ClassDef): Place | undefined {
    const field = vector.canonical.fields.get(ITEM);
    const as = representationOf(field && (field.loaded || this.keepsUnread) ? field.type : NEVER);
    if (!field || !as) return undefined;
    const known = this.places.get(field);
    if (known) return known;
    const [scale, range] = [STORAGE[as].size, rangeOf(field.type, as)];
    const place = { as, access: { offset: heap.ITEMS_OFFSET, scale, region: this.regionCount++, range } };
    this.places.set(field, place);
    return place;
  }

  storedFields(cls: ClassDef): [Field, Place][] {
    return [...cls.fields.values()].flatMap((field) => {
      const place = field.name === ITEM ? undefined : this.places.get(field);
      return place ? [[field, place] as [Field, Place]] : [];
    });
  }

  typeIdOf(cls: ClassDef): number {
    return this.layoutOf(cls).typeId;
  }

  layoutOf({ canonical: cls }: ClassDef): TracedLayout {
    if (cls.kind === "bytes") return this.all[heap.TYPE_BYTES];
    const layout = this.byClass.get(cls) ?? this.newLayout(cls, this.all.length);
    this.byClass.set(cls, layout);
    this.all[layout.typeId] = layout;
    return layout;
  }

  private newLayout(cls: ClassDef, typeId: number): TracedLayout {
    if (typeId > heap.MAX_TYPE_ID) {
      failWith("limit-exceeded", `the program has more than ${heap.MAX_TYPE_ID} kinds of object`);
    }
    if (cls.kind === "vector") {
      const items = this.itemsOf(cls)?.as;
      return { ...plain(typeId, cls.name, heap.ITEMS_OFFSET, STORAGE[items ?? "boolean"].size), items };
    }
    const places = this.storedFields(cls).map(([{ name }, { as, access }]) => ({ name, as, offset: access.offset }));
    const size = alignUp(Math.max(heap.HEADER_SIZE, ...places.map(({ as, offset }) => offset + STORAGE[as].size)), 8);
    if (size > heap.MAX_INLINE_SIZE && cls.definite) {
      failWith("limit-exceeded", `the fields of a \`${cls.name}\` take more than ${heap.MAX_INLINE_SIZE} bytes`);
    }
    const pointers = places.filter(({ as }) => as === "ref" || as === "box");
    const offsetOf = (field: string): number => pointers.find(({ name }) => name === field)?.offset ?? 0;
    // Only the library makes weak cells, whatever a program calls its fields.
    const isCell = cls.prototype === this.weakCellPrototype;
    const weak = isCell ? [heap.WEAK_KEY_FIELD, heap.WEAK_VALUE_FIELD].map(offsetOf) : undefined;
    return { ...plain(typeId, cls.name, size), pointers, weak };
  }
}

/** Disjoint sets of fields. */
class FieldGroups {
  private readonly groupOf = new Map<Field, { fields: Field[]; isRead: boolean }>();

  join(fields: readonly Field[], isRead: boolean): void {
    const groups = [...new Set(fields.map((field) => this.groupOf.get(field) ?? { fields: [field], isRead }))];
    const largest = groups.reduce((a, b) => (b.fields.length > a.fields.length ? b : a));
    largest.isRead = isRead || groups.some((group) => group.isRead);
    this.groupOf.set(largest.fields[0], largest);
    for (const group of groups) {
      if (group === largest) continue;
      for (const field of group.fields) {
        largest.fields.push(field);
        this.groupOf.set(field, largest);
      }
    }
  }

  all(): { fields: Field[]; isRead: boolean }[] {
    return [...new Set(this.groupOf.values())];
  }
}
