// Simulated memory. It is sparse, so gigabytes cost nothing, and it faults on any read of poisoned memory.

import { POISON } from "../../../runtime/gc/poison.ts";
import type { Machine } from "../../../runtime/intrinsics/untranslated.ts";

const PAGE = 0x10000;
const POISONED_WORD = POISON * 0x01010101;

/** Either the one byte that fills the page, or its contents. */
type Page = number | { bytes: Uint8Array; words: Uint32Array };

export class SimulatedMachine implements Machine {
  readonly typeTable = 0x8000;
  readonly shadowStackBase = 0x10000;
  accesses = 0;
  discardedBytes = 0;
  private free = 0;
  private top = 0;
  private readonly pages = new Map<number, Page>();
  /** Ways to take back each change since the first `checkpoint`, oldest first. */
  private journal: (() => void)[] | undefined;
  end: number;

  constructor(
    readonly heapStart: number,
    private readonly limit = 2 ** 32,
  ) {
    this.end = heapStart;
  }

  get nurseryFree() {
    return this.free;
  }
  set nurseryFree(address) {
    this.free = unsigned(address);
  }
  get nurseryTop() {
    return this.top;
  }
  set nurseryTop(address) {
    this.top = unsigned(address);
  }

  /** How much memory has been written piecemeal, at a granularity of 64 KiB. */
  get touchedPages() {
    return [...this.pages].filter(([index, page]) => index * PAGE >= this.heapStart && page !== 0).length;
  }

  load(operand: number, bytes: 1 | 2 | 4) {
    const address = this.access(operand, bytes);
    const page = this.pages.get(address >>> 16) ?? 0;
    const word = typeof page === "number" ? page * 0x01010101 : page.words[(address & 0xffff) >>> 2];
    if (word === POISONED_WORD) throw new Error(`read of freed memory at ${address.toString(16)}`);
    return bytes === 4 ? word : (word >>> ((address & 3) * 8)) & (bytes === 2 ? 0xffff : 0xff);
  }

  store(operand: number, bytes: 1 | 2 | 4, value: number) {
    const address = this.access(operand, bytes);
    const bits = unsigned(value);
    const page = this.contents(address);
    const before = page.words[(address & 0xffff) >>> 2];
    this.journal?.push(() => (page.words[(address & 0xffff) >>> 2] = before));
    if (bytes === 4) page.words[(address & 0xffff) >>> 2] = bits;
    else for (let byte = 0; byte < bytes; byte++) page.bytes[(address & 0xffff) + byte] = bits >>> (byte * 8);
  }

  copy(target: number, source: number, count: number) {
    const words = Array.from({ length: unsigned(count) / 4 }, (_, index) => this.load(source + index * 4, 4));
    words.forEach((word, index) => this.store(target + index * 4, 4, word));
  }

  fill(target: number, value: number, count: number) {
    const end = unsigned(target) + unsigned(count);
    this.checkMapped(unsigned(target), end);
    for (let at = unsigned(target); at < end;) {
      const offset = at % PAGE;
      const length = Math.min(end - at, PAGE - offset);
      if (length === PAGE) {
        this.setPage(at / PAGE, value);
      } else {
        const { bytes } = this.contents(at);
        const before = this.journal && bytes.slice(offset, offset + length);
        this.journal?.push(() => bytes.set(before!, offset));
        bytes.fill(value, offset, offset + length);
      }
      at += length;
    }
  }

  grow(pages: number) {
    if (this.end + unsigned(pages) * PAGE > this.limit) return -1;
    this.end += pages * PAGE;
    return this.end / PAGE - pages;
  }

  discard(address: number, count: number) {
    this.discardedBytes += count;
    this.fill(address, POISON, count);
  }

  /** Gives a function that puts memory back as it is now. It can be called again and again. */
  checkpoint() {
    const journal = (this.journal ??= []);
    const [length, { free, top, end }] = [journal.length, this];
    return () => {
      while (journal.length > length) journal.pop()!();
      Object.assign(this, { free, top, end });
    };
  }

  private setPage(index: number, page: Page) {
    const before = this.pages.get(index) ?? 0;
    this.journal?.push(() => this.pages.set(index, before));
    this.pages.set(index, page);
  }

  private access(operand: number, bytes: number) {
    const address = unsigned(operand);
    this.accesses++;
    if (address % bytes !== 0) throw new Error(`unaligned access at ${address.toString(16)}`);
    this.checkMapped(address, address + bytes);
    return address;
  }

  /** Below the heap there is only a page for the image and one for the shadow stack. */
  private checkMapped(start: number, end: number) {
    if (end > (start < this.heapStart ? 2 * PAGE : this.end)) throw new Error(`wild access at ${start.toString(16)}`);
  }

  private contents(address: number) {
    const page = this.pages.get(address >>> 16) ?? 0;
    if (typeof page !== "number") return page;
    const bytes = new Uint8Array(PAGE).fill(page);
    const contents = { bytes, words: new Uint32Array(bytes.buffer) };
    this.setPage(address >>> 16, contents);
    return contents;
  }
}

function unsigned(operand: number) {
  if (!Number.isSafeInteger(operand)) throw new Error(`${operand} is not an integer`);
  return operand >>> 0;
}
