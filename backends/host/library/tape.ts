// The values on their way to the guest: numbers on one track, and strings and objects on another.
//
// Checking a value can run the caller's getters, which may call the library, so messages are written like frames on a
// stack. A message is read at once, with none of the caller's code in between, and so needs no room once it is sent.

const USUAL_SIZE = 1024;

export class Tape {
  private numbers = new Float64Array(USUAL_SIZE);
  private objects: unknown[] = [];
  numberCount = 0;
  objectCount = 0;
  private nextNumber = 0;
  private nextObject = 0;

  putNumber(value: number): void {
    if (this.numberCount === this.numbers.length) {
      const larger = new Float64Array(2 * this.numberCount);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[this.numberCount++] = value;
  }

  putObject(value: unknown): void {
    this.objects[this.objectCount++] = value;
  }

  objectsFrom(start: number): unknown[] {
    return this.objects.slice(start, this.objectCount);
  }

  /** Drops what was put since the counts were these. */
  rewind(numberCount: number, objectCount: number): void {
    this.objects.fill(undefined, objectCount, this.objectCount);
    this.send(numberCount, objectCount);
  }

  /** Lets the guest take what was put since the counts were these. */
  send(numberCount: number, objectCount: number): void {
    this.nextNumber = this.numberCount = numberCount;
    this.nextObject = this.objectCount = objectCount;
  }

  takeNumber(): number {
    return this.numbers[this.nextNumber++];
  }

  takeObject(): unknown {
    const value = this.objects[this.nextObject];
    this.objects[this.nextObject++] = undefined;
    return value;
  }

  /** Gives back the room that one large message took. */
  trim(): void {
    if (this.numberCount > 0 || this.numbers.length <= 64 * USUAL_SIZE) return;
    this.numbers = new Float64Array(USUAL_SIZE);
    this.objects = [];
  }
}
