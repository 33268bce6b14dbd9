// The RTS_ variables. They are read before there is a heap, from a copy of the environment that lies
// where the nursery will be.

import { environ_get, environ_sizes_get } from "../intrinsics/host.ts";
import { load32, load8 } from "../intrinsics/memory.ts";
import { quotient } from "../intrinsics/numbers.ts";
import { peekU8, stringLength } from "../intrinsics/objects.ts";
import { fatal } from "../lib/io/fatal.ts";
import { neverInline } from "../marks.ts";
import { greater, lesser } from "./arithmetic.ts";
import { MAX_INLINE_SIZE, STRING_CHARS_OFFSET } from "./layout.ts";
import { MEMORY_LIMIT, nurseryStart, reach } from "./space.ts";

const DEFAULT_NURSERY = 4 << 20;
const MIN_NURSERY = 2 * MAX_INLINE_SIZE;
const MAX_NURSERY = 512 << 20;
const MIN_STEP = 64;

/** Factors are kept in thousandths. */
export const FACTOR_ONE = 1000;
const MAX_FACTOR = 1000 * FACTOR_ONE;
const DEFAULT_MAJOR_COLLECT = 1750;
const DEFAULT_GROWTH = 2000;

/** The higher level of RTS_GC_DEBUG. */
export const CHECK_EACH_MINOR = 2;

const EQUALS = 0x3d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const LETTER_K = 0x6b;
const LETTER_M = 0x6d;
const LETTER_G = 0x67;

/** docs/gc.md says what each means. */
class Settings {
  nurserySize = 0;
  minHeap = 0;
  maxHeap = 0;
  incrementStep = 0;
  majorCollect = 0;
  growth = 0;
  debug = 0;
  log = false;
}

export const settings = new Settings();

export function readSettings(): void {
  const count = copyEnvironment();
  settings.maxHeap = sizeOr(MEMORY_LIMIT, count, "RTS_GC_MAX");
  const nursery = sizeOr(lesser(DEFAULT_NURSERY, settings.maxHeap >>> 3), count, "RTS_GC_NURSERY");
  settings.nurserySize = (lesser(greater(nursery, MIN_NURSERY), MAX_NURSERY) & -8) >>> 0;
  settings.minHeap = sizeOr((settings.nurserySize << 2) >>> 0, count, "RTS_GC_MIN");
  settings.incrementStep = greater(sizeOr(settings.nurserySize >>> 2, count, "RTS_GC_INCREMENT_STEP"), MIN_STEP);
  settings.majorCollect = factorOr(DEFAULT_MAJOR_COLLECT, count, "RTS_GC_MAJOR_COLLECT");
  settings.growth = factorOr(DEFAULT_GROWTH, count, "RTS_GC_GROWTH");

  const debug = findValue(count, "RTS_GC_DEBUG");
  settings.debug = debug === 0 ? 0 : (load8(debug) - ZERO) & 0xff;
  if (debug !== 0 && (settings.debug > CHECK_EACH_MINOR || load8(debug + 1) !== 0)) {
    fatal("RTS_GC_DEBUG", "", " must be 0, 1 or 2");
  }
  const log = findValue(count, "RTS_LOG");
  settings.log = log !== 0;
  if (log !== 0 && !startsWith(log, "gc", 0)) fatal("RTS_LOG", "", ' must be "gc"');
}

/** Leaves the addresses of the variables at nurseryStart(), and gives their count. */
function copyEnvironment(): number {
  const start = nurseryStart();
  reach(start + 8);
  if (environ_sizes_get(start, start + 4) !== 0) return 0;
  const count = load32(start);
  const text = start + count * 4;
  // The last word of memory must stay zero: the first block starts there.
  reach(text + load32(start + 4) + 8);
  return environ_get(start, text) === 0 ? count : 0;
}

/** Whether the bytes there are those of `word`, a constant in Latin-1, and then `last`. */
function startsWith(text: number, word: string, last: number): boolean {
  const length = stringLength(word);
  let same = 0;
  while (same < length && load8(text + same) === peekU8(word, STRING_CHARS_OFFSET, same)) same = (same + 1) | 0;
  return same === length && load8(text + length) === last;
}

/** The address of the variable's value, or 0 if it is unset or empty. */
const findValue = neverInline((count: number, name: string): number => {
  for (let index = 0; index < count; index = (index + 1) >>> 0) {
    const text = load32(nurseryStart() + (index << 2));
    if (startsWith(text, name, EQUALS)) {
      const value = (text + stringLength(name) + 1) >>> 0;
      return load8(value) === 0 ? 0 : value;
    }
  }
  return 0;
});

const isDigit = (at: number): boolean => (load8(at) - ZERO) >>> 0 < 10;

/** Sizes beyond the address space count as all of it. */
const sizeOr = neverInline((fallback: number, count: number, name: string): number => {
  const text = findValue(count, name);
  if (text === 0) return fallback;
  let size = 0;
  let at = text;
  for (; isDigit(at); at = (at + 1) >>> 0) size = lesser(size * 10 + (load8(at) & 15), MEMORY_LIMIT);
  const letter = load8(at) | LOWER_CASE;
  const shift = letter === LETTER_K ? 10 : letter === LETTER_M ? 20 : letter === LETTER_G ? 30 : 0;
  if (at === text || load8(shift === 0 ? at : at + 1) !== 0) {
    fatal(name, "", " must be a whole number of bytes, optionally with K, M or G");
  }
  return size > MEMORY_LIMIT >>> shift ? MEMORY_LIMIT : (size << shift) >>> 0;
});

/** Digits past the thousandths are dropped. */
const factorOr = neverInline((fallback: number, count: number, name: string): number => {
  let at = findValue(count, name);
  if (at === 0) return fallback;
  let factor = 0;
  for (; isDigit(at); at = (at + 1) >>> 0) factor = lesser(factor * 10 + (load8(at) & 15) * FACTOR_ONE, MAX_FACTOR);
  if (load8(at) === POINT && isDigit((at + 1) >>> 0)) at = (at + 1) >>> 0;
  for (let unit = FACTOR_ONE / 10; isDigit(at); at = (at + 1) >>> 0, unit = quotient(unit, 10)) {
    factor = lesser(factor + (load8(at) & 15) * unit, MAX_FACTOR);
  }
  if (load8(at) !== 0 || factor <= FACTOR_ONE) fatal(name, "", " must be a number above 1, such as 1.5");
  return factor & 0xfffff;
});
