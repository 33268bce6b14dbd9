// Finds which of a class's many property names a computed key is.

import { neverInline, unspecialized } from "../../marks.ts";

/** Made at build time. Open addressing, at most half full. */
class NameTable {
  /** Positions in `names`. An empty slot holds their number. */
  readonly slots: number[];

  constructor(readonly names: readonly string[]) {
    this.slots = new Array<number>(2 ** Math.ceil(Math.log2(names.length * 2))).fill(names.length);
    names.forEach((name, position) => (this.slots[slotOf(this, name)] = position));
  }
}

export const tableOf = (names: readonly string[]): NameTable => new NameTable([...names]);

function slotOf({ names, slots }: NameTable, key: string): number {
  const mask = slots.length - 1;
  let slot = 0;
  for (let i = 0; i < key.length; i++) slot = ((slot << 5) + slot + (key.charCodeAt(i) | 0)) & mask;
  while (slots[slot] < names.length && names[slots[slot]] !== key) slot = (slot + 1) & mask;
  return slot;
}

/** The number of names, for a key that is none of them. */
export const positionOfName = unspecialized(
  neverInline((table: NameTable, key: string): number => table.slots[slotOf(table, key)] | 0),
);
