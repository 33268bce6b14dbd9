// Collects instructions and the sets that they use, and lays them out as instructions.ts says.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { Bytes, newBytes, poke32 } from "../../intrinsics/index.ts";
import { isTranslated } from "../../rlib.ts";
import { compact } from "./compact.ts";
import { BITMAP_WORDS, SYMBOL_COUNT, WIDE } from "./instructions.ts";
import type { CharSet } from "./sets.ts";

/** How many of the latest sets are searched for an equal one. */
const SHARING_WINDOW = 32;

class SetUse {
  /** Where the set was put. */
  address = 0;

  constructor(
    readonly set: CharSet,
    readonly operand: number,
  ) {}
}

export class Assembler {
  private readonly words: number[] = [];
  private readonly setUses: SetUse[] = [];

  get here(): number {
    return this.words.length;
  }

  /** Gives the word's address. */
  emit(word: number): number {
    return (this.words.push(word | 0) - 1) | 0;
  }

  emitSet(set: CharSet): number {
    this.setUses.push(new SetUse(set, this.here));
    return this.emit(0);
  }

  read(address: number): number {
    return this.words[address] | 0;
  }

  write(address: number, word: number): void {
    this.words[address] = word | 0;
  }

  /** Makes an earlier operand point to the next instruction. */
  land(operand: number): void {
    this.write(operand, this.here);
  }

  finish(): Bytes {
    const placed: SetUse[] = [];
    for (const use of this.setUses) {
      for (let index = placed.length - 1; index >= 0 && index >= placed.length - SHARING_WINDOW; index--) {
        if (placed[index].set.equals(use.set)) use.address = placed[index].address;
      }
      if (use.address === 0) {
        use.address = this.here;
        this.place(use.set);
        placed.push(use);
      }
      this.write(use.operand, use.address);
    }
    if (!isTranslated()) return new Bytes(new Uint8Array(Int32Array.from(this.words).buffer));
    const bytes = newBytes(this.here << 2);
    for (let address = 0; address < this.here; address++) poke32(bytes, ITEMS_OFFSET, address, this.read(address));
    return bytes;
  }

  private place(set: CharSet): void {
    const bitmap = this.here;
    for (let index = 0; index < BITMAP_WORDS; index++) this.emit(0);
    for (let index = 0; index < set.bounds.length; index += 2) {
      const end = set.bound(index + 1);
      for (let symbol = set.bound(index); symbol < end && symbol < SYMBOL_COUNT; symbol++) {
        const address = (bitmap + (symbol >> 5)) | 0;
        this.write(address, this.read(address) | (1 << symbol));
      }
    }
    const count = this.emit(0);
    for (let index = 0; index < set.bounds.length; index++)
      if (set.bound(index | 1) > WIDE) this.emit(set.bound(index));
    this.write(count, (this.here - count - 1) | 0);
  }
}

compact(Assembler);
