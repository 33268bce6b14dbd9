// Typed arrays are copied in for a call, and copied back when it ends.
//
// That would undo any other write to the same memory meanwhile: by a callback, by another thread, or through another
// view among the arguments. Where one of those is possible, only the items that the guest changed are copied back.

export class Loan {
  /** What the guest was given. */
  original?: Uint8Array;

  constructor(
    readonly bytes: Uint8Array,
    readonly itemSize: number,
  ) {}

  keepOriginal(): void {
    // An array whose buffer was taken away has no items, and cannot be copied.
    if (this.bytes.length > 0) this.original ??= this.bytes.slice();
  }

  copyBack(latest: Uint8Array): void {
    const { bytes, original, itemSize } = this;
    if (bytes.length !== latest.length || bytes.length === 0) return;
    if (!original) return bytes.set(latest);
    for (let index = 0; index < latest.length; index++) {
      if (latest[index] === original[index]) continue;
      const start = index - (index % itemSize);
      for (index = start; index < start + itemSize; index++) bytes[index] = latest[index];
      index--;
    }
  }
}

export class Loans {
  private readonly open: Loan[] = [];
  /** So many of them have kept their originals. */
  private guarded = 0;
  private readonly firstByBuffer = new Map<ArrayBufferLike, Loan>();

  add(loan: Loan): void {
    const { buffer } = loan.bytes;
    const other = this.firstByBuffer.get(buffer);
    if (other) other.keepOriginal();
    else this.firstByBuffer.set(buffer, loan);
    if (other || buffer[Symbol.toStringTag] !== "ArrayBuffer") loan.keepOriginal();
    this.open.push(loan);
  }

  /** Comes before the host's own code runs. */
  guard(): void {
    while (this.guarded < this.open.length) this.open[this.guarded++].keepOriginal();
  }

  endLatest(latest: Uint8Array): void {
    const loan = this.open.pop()!;
    this.guarded = Math.min(this.guarded, this.open.length);
    if (this.firstByBuffer.get(loan.bytes.buffer) === loan) this.firstByBuffer.delete(loan.bytes.buffer);
    loan.copyBack(latest);
  }
}
