// The ground truth: plain JavaScript objects, and the types that lay them out in simulated memory.

import * as layout from "../../../runtime/gc/layout.ts";
import { store16, store32, store8, typeTable } from "../../../runtime/intrinsics/memory.ts";

export interface Type {
  id: number;
  size: number;
  itemSize?: number;
  itemKind?: number;
  refs?: number[];
  boxes?: number[];
  /** A weak cell: its first slot is the key, and its last the value, if it has more than two. */
  weak?: true;
}

const id = layout.FIRST_PROGRAM_TYPE;
export const LEAF: Type = { id, size: 8 };
export const PAIR: Type = { id: id + 1, size: 16, refs: [4, 8] };
export const MIXED: Type = { id: id + 2, size: 36, refs: [24, 4], boxes: [8, 16] };
/** Too big for a cell. */
export const WIDE: Type = { id: id + 3, size: 600, refs: [4, 588], boxes: [296] };
export const REFS: Type = { id: id + 4, size: 8, itemSize: 4, itemKind: layout.ITEMS_REF };
export const BOXES: Type = { id: id + 5, size: 8, itemSize: 8, itemKind: layout.ITEMS_BOX };
export const TEXT: Type = { id: layout.TYPE_LATIN1, size: layout.STRING_CHARS_OFFSET, itemSize: 1 };
export const DOUBLES: Type = { id: id + 6, size: 8, itemSize: 8 };
/** The middle slot is an ordinary one. */
export const EPHEMERON: Type = { id: id + 7, size: 28, refs: [4, 16], boxes: [8], weak: true };
export const WEAK_REF: Type = { id: id + 8, size: 16, refs: [4, 8], weak: true };
export const KEY = 0;
export const VALUE = 2;

/** A number can be held only by a boxed slot. It is the slot's low word, so it may look like an address. */
export type Value = Thing | number | null;

export class Thing {
  readonly slots: Value[];
  /** What the last word holds, unless that is a slot or the length. */
  stamp: number | undefined;
  isCleared = false;
  /** As of the last walk of the heap. */
  address = 0;

  constructor(
    readonly type: Type,
    readonly length = 0,
  ) {
    const count = type.itemKind ? length : (type.refs?.length ?? 0) + (type.boxes?.length ?? 0);
    this.slots = new Array<Value>(count).fill(null);
  }

  get size() {
    return Math.ceil((this.type.size + (this.type.itemSize ?? 0) * this.length) / 8) * 8;
  }

  isWeak(index: number) {
    return this.type.weak === true && (index === KEY || index === VALUE);
  }

  get isVector() {
    return this.type.itemKind !== undefined;
  }

  isBoxed(index: number) {
    return this.isVector ? this.type === BOXES : index >= this.type.refs!.length;
  }

  offsetOf(index: number) {
    const { refs = [], boxes = [], itemSize = 0 } = this.type;
    return this.isVector ? layout.ITEMS_OFFSET + index * itemSize : (refs[index] ?? boxes[index - refs.length]);
  }
}

export function writeTypeTable() {
  let offsets = typeTable() + 0x1000;
  for (const type of [LEAF, PAIR, MIXED, WIDE, REFS, BOXES, TEXT, DOUBLES, EPHEMERON, WEAK_REF]) {
    const { size, itemSize = 0, itemKind = layout.ITEMS_PLAIN, refs = [], boxes = [] } = type;
    const entry = typeTable() + type.id * layout.TYPE_ENTRY_SIZE;
    store32(entry + layout.ENTRY_SIZE_OFFSET, size);
    store8(entry + layout.ENTRY_ITEM_SIZE_OFFSET, itemSize);
    store8(entry + layout.ENTRY_ITEM_KIND_OFFSET, itemKind);
    store8(entry + layout.ENTRY_WEAK_KEY_OFFSET, type.weak ? refs[KEY] : 0);
    store8(entry + layout.ENTRY_WEAK_VALUE_OFFSET, type.weak ? (boxes[0] ?? 0) : 0);
    store16(entry + layout.ENTRY_REF_COUNT_OFFSET, refs.length);
    store16(entry + layout.ENTRY_BOX_COUNT_OFFSET, boxes.length);
    store32(entry + layout.ENTRY_FIELDS_OFFSET, offsets);
    for (const offset of [...refs, ...boxes]) {
      store16(offsets, offset);
      offsets += 2;
    }
  }
}
