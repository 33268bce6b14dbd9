import { createHash } from "node:crypto";

/** The same name always gives the same choices. */
export class Random {
  private pool = Buffer.alloc(0);
  private refills = 0;

  constructor(private readonly name: string) {}

  below(limit: number): number {
    if (this.pool.length === 0) this.pool = createHash("sha512").update(`${this.name} ${this.refills++}`).digest();
    const word = this.pool.readUInt32LE(0);
    this.pool = this.pool.subarray(4);
    return word % limit;
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Later items are likelier. */
  pickRecent<Item>(items: readonly Item[]): Item {
    return items[Math.max(this.below(items.length), this.below(items.length))];
  }
}
