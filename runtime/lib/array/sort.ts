// Timsort: find the runs that are already in order, lengthen short ones by binary insertion, and merge neighbours
// of similar length. A merge "gallops" (searches instead of stepping) while one run keeps winning.
//
// Any stable sort would do for a consistent comparator. This one also makes the very comparisons that Node makes,
// in the same order, so a comparator that counts, prints or contradicts itself gives the same result too.

import { newVector, type Vector, vectorCopy, vectorGet, vectorLength, vectorSet } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { asLength } from "./length.ts";

export type Comparator<T> = (a: T, b: T) => number;

/** Fewer items than this are sorted without merging. */
const MIN_MERGE = 64;
/** Galloping goes on while a search moves at least this many items. */
const GALLOP_WINS = 7;
/** Pending runs grow at least like Fibonacci numbers, so 2^30 items leave fewer than this. */
const MAX_RUNS = 48;

/** Gives the end of the run that starts at `low`, which it reverses if it descends. */
function takeRun<T>(items: Vector<T>, low: number, high: number, compare: Comparator<T>): number {
  if (low + 1 >= high) return high;
  const descending = compare(vectorGet(items, low + 1), vectorGet(items, low)) < 0;
  let end = low + 2;
  while (end < high && compare(vectorGet(items, end), vectorGet(items, end - 1)) < 0 === descending) end++;
  if (descending) {
    for (let left = low, right = end - 1; left < right; left++, right--) {
      const item = vectorGet(items, left);
      vectorSet(items, left, vectorGet(items, right));
      vectorSet(items, right, item);
    }
  }
  return asLength(end);
}

/** Makes a run from `low` that reaches at least `least`, and gives its end. */
function makeRun<T>(items: Vector<T>, low: number, least: number, high: number, compare: Comparator<T>): number {
  let end = takeRun(items, low, high, compare);
  for (; end < least; end++) {
    const item = vectorGet(items, end);
    let left = low;
    let right = end;
    while (left < right) {
      const middle = (left + right) >> 1;
      if (compare(item, vectorGet(items, middle)) < 0) right = middle;
      else left = middle + 1;
    }
    for (let i = end; i > left; i--) vectorSet(items, i, vectorGet(items, i - 1));
    vectorSet(items, left, item);
  }
  return asLength(end);
}

/** A run length that divides `count` into a power of two of runs, or slightly fewer. */
function shortestRun(count: number): number {
  let length = count;
  let remainder = 0;
  for (; length >= MIN_MERGE; length >>= 1) remainder |= length & 1;
  return asLength(length + remainder);
}

/** The stack of runs that wait to be merged. In a merge, run A lies just before run B. */
class Merger<T> {
  declare readonly items: Vector<T>;
  /** Holds the shorter run during a merge. */
  declare readonly spare: Vector<T>;
  declare readonly compare: Comparator<T>;
  /** Run `n` goes from bound `n` up to bound `n + 1`. */
  declare readonly bounds: Vector<number>;
  declare runs: number;
  /** How many wins in a row start a gallop. It adapts to the data. */
  declare patience: number;

  constructor(items: Vector<T>, compare: Comparator<T>) {
    this.items = items;
    this.spare = newVector(vectorLength(items) >> 1);
    this.compare = compare;
    this.bounds = newVector(MAX_RUNS + 1);
    this.runs = 0;
    this.patience = GALLOP_WINS;
    vectorSet(this.bounds, 0, 0);
  }

  less(a: T, b: T): boolean {
    const compare = this.compare;
    return compare(a, b) < 0;
  }

  lengthOf(run: number): number {
    return asLength(vectorGet(this.bounds, run + 1) - vectorGet(this.bounds, run));
  }

  outweighsNextTwo(run: number): boolean {
    return run < 0 || this.lengthOf(run) > this.lengthOf(run + 1) + this.lengthOf(run + 2);
  }

  addRun(end: number): void {
    this.runs = asLength(this.runs + 1);
    vectorSet(this.bounds, this.runs, end);
    this.collapse(false);
  }

  /** Merges until the lengths on the stack fall steeply again or, with `all`, until one run is left. */
  collapse(all: boolean): void {
    while (this.runs > 1) {
      let run = this.runs - 2;
      if (all || !this.outweighsNextTwo(run - 1) || !this.outweighsNextTwo(run - 2)) {
        if (run > 0 && this.lengthOf(run - 1) < this.lengthOf(run + 1)) run--;
      } else if (this.lengthOf(run) > this.lengthOf(run + 1)) {
        return;
      }
      this.mergeWithNext(run);
    }
  }

  mergeWithNext(run: number): void {
    const { items, bounds } = this;
    const first = vectorGet(bounds, run);
    const middle = vectorGet(bounds, run + 1);
    const lengthB = this.lengthOf(run + 1);
    const skipped = this.gallop(items, first, this.lengthOf(run), 0, vectorGet(items, middle), true);
    for (let i = run + 1; i < this.runs; i++) vectorSet(bounds, i, vectorGet(bounds, i + 1));
    this.runs = asLength(this.runs - 1);

    // The start of A and the end of B may be in place already.
    const start = asLength(first + skipped);
    const countA = asLength(middle - start);
    if (countA === 0) return;
    const countB = this.gallop(items, middle, lengthB, lengthB - 1, vectorGet(items, middle - 1), false);
    if (countB === 0) return;
    if (countA <= countB) this.mergeUp(start, countA, countB);
    else this.mergeDown(start, countA, countB);
  }

  precedes(item: T, key: T, winsTies: boolean): boolean {
    return winsTies ? !this.less(key, item) : this.less(item, key);
  }

  /** How many of the `count` items from `base` go before `key`. The search spreads out from offset `hint`. */
  gallop(run: Vector<T>, base: number, count: number, hint: number, key: T, winsTies: boolean): number {
    const origin = asLength(base + hint);
    const upwards = this.precedes(vectorGet(run, origin), key, winsTies);
    const limit = asLength(upwards ? count - hint : hint + 1);
    let near = 0;
    let far = 1;
    while (far < limit) {
      if (this.precedes(vectorGet(run, upwards ? origin + far : origin - far), key, winsTies) !== upwards) break;
      near = far;
      far = (far << 1) | 1;
    }
    if (far > limit) far = limit;
    let low = asLength(upwards ? origin + near + 1 : origin - far + 1);
    let high = asLength(upwards ? origin + far : origin - near);
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.precedes(vectorGet(run, middle), key, winsTies)) low = middle + 1;
      else high = middle;
    }
    return asLength(high - base);
  }

  rewardGallop(): void {
    if (this.patience > 1) this.patience = asLength(this.patience - 1);
  }

  /** Merges from the low end. B's first item is known to come first, and A's last item last. */
  mergeUp(start: number, countA: number, countB: number): void {
    const { items, spare } = this;
    const endB = asLength(start + countA + countB);
    const lastA = countA - 1;
    let a = 0;
    let b = asLength(start + countA);
    let to = start;
    vectorCopy(spare, 0, items, start, countA);
    vectorSet(items, to++, vectorGet(items, b++));
    let winsA = 0;
    let winsB = 0;
    merging: while (a < lastA && b < endB) {
      if (winsA < this.patience && winsB < this.patience) {
        const takeB = this.less(vectorGet(items, b), vectorGet(spare, a));
        vectorSet(items, to++, takeB ? vectorGet(items, b++) : vectorGet(spare, a++));
        winsA = takeB ? 0 : winsA + 1;
        winsB = takeB ? winsB + 1 : 0;
        continue;
      }
      for (let again = false; !again || winsA >= GALLOP_WINS || winsB >= GALLOP_WINS; again = true) {
        if (again) this.rewardGallop();
        winsA = this.gallop(spare, asLength(a), asLength(countA - a), 0, vectorGet(items, b), true);
        vectorCopy(items, to, spare, a, winsA);
        to = asLength(to + winsA);
        a = asLength(a + winsA);
        if (a >= lastA) break merging;
        vectorSet(items, to++, vectorGet(items, b++));
        if (b >= endB) break merging;
        winsB = this.gallop(items, asLength(b), asLength(endB - b), 0, vectorGet(spare, a), false);
        vectorCopy(items, to, items, b, winsB);
        to = asLength(to + winsB);
        b = asLength(b + winsB);
        if (b >= endB) break merging;
        vectorSet(items, to++, vectorGet(spare, a++));
        if (a >= lastA) break merging;
      }
      this.patience = asLength(this.patience + 1);
      winsA = winsB = 0;
    }
    const restA = asLength(countA - a);
    vectorCopy(items, to, items, b, asLength(endB - b));
    vectorCopy(items, endB - restA, spare, a, restA);
  }

  /** The mirror image of `mergeUp`. Here `a` and `b` count the items that are left. */
  mergeDown(start: number, countA: number, countB: number): void {
    const { items, spare } = this;
    let a = countA;
    let b = countB;
    let to = asLength(start + countA + countB);
    vectorCopy(spare, 0, items, start + countA, countB);
    vectorSet(items, --to, vectorGet(items, start + --a));
    let winsA = 0;
    let winsB = 0;
    merging: while (a > 0 && b > 1) {
      if (winsA < this.patience && winsB < this.patience) {
        const takeA = this.less(vectorGet(spare, b - 1), vectorGet(items, start + a - 1));
        vectorSet(items, --to, takeA ? vectorGet(items, start + --a) : vectorGet(spare, --b));
        winsA = takeA ? winsA + 1 : 0;
        winsB = takeA ? 0 : winsB + 1;
        continue;
      }
      for (let again = false; !again || winsA >= GALLOP_WINS || winsB >= GALLOP_WINS; again = true) {
        if (again) this.rewardGallop();
        const keptA = this.gallop(items, start, asLength(a), asLength(a - 1), vectorGet(spare, b - 1), true);
        winsA = asLength(a - keptA);
        a = keptA;
        to = asLength(to - winsA);
        vectorCopy(items, to, items, start + a, winsA);
        if (a <= 0) break merging;
        vectorSet(items, --to, vectorGet(spare, --b));
        if (b <= 1) break merging;
        const keptB = this.gallop(spare, 0, asLength(b), asLength(b - 1), vectorGet(items, start + a - 1), false);
        winsB = asLength(b - keptB);
        b = keptB;
        to = asLength(to - winsB);
        vectorCopy(items, to, spare, b, winsB);
        if (b <= 1) break merging;
        vectorSet(items, --to, vectorGet(items, start + --a));
        if (a <= 0) break merging;
      }
      this.patience = asLength(this.patience + 1);
      winsA = winsB = 0;
    }
    vectorCopy(items, start + b, items, start, a);
    vectorCopy(items, start, spare, 0, b);
  }
}

specialize.ctrLocation()(Merger);

/** Sorts the first `count` items. If `compare` throws, some of them may be lost. */
export function sortVector<T>(items: Vector<T>, count: number, compare: Comparator<T>): void {
  const shortest = shortestRun(count);
  let end = makeRun(items, 0, shortest, count, compare);
  if (end >= count) return;
  const merger = new Merger(items, compare);
  merger.addRun(end);
  while (end < count) {
    const least = end + shortest;
    end = makeRun(items, end, least < count ? least : count, count, compare);
    merger.addRun(end);
  }
  merger.collapse(true);
}

/** Sorts in place and stably. Every item goes to `compare`, so there should be no holes and no `undefined`. */
export function sortItems<T>(items: T[], compare: Comparator<T>): void {
  const count = items.length;
  const sorted = newVector<T>(count);
  items.forEach((item, index) => vectorSet(sorted, index, item));
  sortVector(sorted, count, compare);
  for (let i = 0; i < count; i++) items[i] = vectorGet(sorted, i);
}
