// The interpreter's memory. Objects of `gc.new` live in a segment of their own, far above the pages
// that `memory.grow` adds, so the runtime sees those pages exactly as it would after translation.

import type { GuestMemory } from "./wasi.ts";

/** The interpreted program did something that has no defined meaning. */
export class Fault extends Error {
  override readonly name = "Fault";
}

export const PAGE_SIZE = 0x10000;
const ADDRESS_LIMIT = 2 ** 32;
const OBJECTS_START = 2 ** 30;

class Segment {
  view = new DataView(new ArrayBuffer(0));
  size = 0;

  constructor(readonly start: number) {}

  get end(): number {
    return this.start + this.size;
  }

  extend(count: number): void {
    if (this.size + count > this.view.byteLength) {
      const larger = new Uint8Array(Math.min(Math.max(this.size + count, 2 * this.size), ADDRESS_LIMIT));
      larger.set(new Uint8Array(this.view.buffer, 0, this.size));
      this.view = new DataView(larger.buffer);
    }
    this.size += count;
  }
}

export class Memory implements GuestMemory {
  private readonly pages = new Segment(0);
  private readonly objects = new Segment(OBJECTS_START);

  constructor(image: Uint8Array, size: number) {
    this.pages.extend(size);
    this.bytes(0, image.length).set(image);
  }

  bytes(address: number, length: number): Uint8Array {
    const { view, start } = this.segmentOf(address, length);
    return new Uint8Array(view.buffer, address - start, length);
  }

  /** Checks an access of `size` bytes, then lets `action` make it. */
  access<Result>(address: number, size: number, action: (view: DataView, offset: number) => Result): Result {
    if (address % size !== 0) throw new Fault(`misaligned access of ${size} bytes at ${address}`);
    const { view, start } = this.segmentOf(address, size);
    return action(view, address - start);
  }

  /** Gives the earlier page count, or -1. */
  grow(pageCount: number): number {
    const before = this.pages.size;
    if (before + pageCount * PAGE_SIZE > (this.objects.size > 0 ? OBJECTS_START : ADDRESS_LIMIT)) return -1;
    this.pages.extend(pageCount * PAGE_SIZE);
    return before / PAGE_SIZE;
  }

  /** The address of that many zeroed bytes, which are never freed. */
  allocate(size: number): number {
    const address = this.objects.end;
    if (this.pages.end > OBJECTS_START || address + size > ADDRESS_LIMIT) throw new Fault("out of memory");
    this.objects.extend(Math.ceil(size / 8) * 8);
    return address;
  }

  private segmentOf(address: number, length: number): Segment {
    const segment = address + length <= this.pages.end ? this.pages : this.objects;
    if (address < segment.start || address + length > segment.end) {
      throw new Fault(`access of ${length} bytes at ${address} is out of range`);
    }
    return segment;
  }
}
