// The RTS_GC_ variables. They are read before there is a heap, from a copy of the environment that lies
// where the nursery will be.

import { environ_get, environ_sizes_get } from "../intrinsics/host.ts";
import { load32, load8 } from "../intrinsics/memory.ts";
import { peekU8, stringLength } from "../intrinsics/objects.ts";
import { fatal } from "../lib/io/fatal.ts";
import { greater, lesser } from "./arithmetic.ts";
import { MAX_INLINE_SIZE, STRING_CHARS_OFFSET } from "./layout.ts";
import { MEMORY_LIMIT, nurseryStart, reach } from "./space.ts";

const DEFAULT_NURSERY = 4 << 20;
const MIN_NURSERY = 2 * MAX_INLINE_SIZE;
const MAX_NURSERY = 512 << 20;
const MIN_STEP = 64;

const EQUALS = 0x3d;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const LETTER_K = 0x6b;
const LETTER_M = 0x6d;
const LETTER_G = 0x67;

class Settings {
  nurserySize = 0;
  /** No major collection starts while the old objects take fewer bytes than this. */
  minHeap = 0;
  /** The bytes that a step marks, beyond what it takes to keep up with the program. */
  incrementStep = 0;
}

export const settings = new Settings();

export function readSettings(): void {
  const count = copyEnvironment();
  const nursery = sizeOr(
    DEFAULT_NURSERY,
    findValue(count, "RTS_GC_NURSERY"),
    "RTS_GC_NURSERY must be a whole number of bytes, optionally with K, M or G",
  );
  settings.nurserySize = (lesser(greater(nursery, MIN_NURSERY), MAX_NURSERY) & -8) >>> 0;
  settings.minHeap = sizeOr(
    (settings.nurserySize << 2) >>> 0,
    findValue(count, "RTS_GC_MIN"),
    "RTS_GC_MIN must be a whole number of bytes, optionally with K, M or G",
  );
  const step = sizeOr(
    settings.nurserySize >>> 2,
    findValue(count, "RTS_GC_INCREMENT_STEP"),
    "RTS_GC_INCREMENT_STEP must be a whole number of bytes, optionally with K, M or G",
  );
  settings.incrementStep = greater(step, MIN_STEP);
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

/** The address of the variable's value, or 0 if it is unset or empty. `name` is a constant in Latin-1. */
function findValue(count: number, name: string): number {
  const length = stringLength(name);
  for (let index = 0; index < count; index = (index + 1) >>> 0) {
    const text = load32(nurseryStart() + (index << 2));
    let same = 0;
    while (same < length && load8(text + same) === peekU8(name, STRING_CHARS_OFFSET, same)) same = (same + 1) | 0;
    if (same === length && load8(text + length) === EQUALS) {
      const value = (text + length + 1) >>> 0;
      return load8(value) === 0 ? 0 : value;
    }
  }
  return 0;
}

/** Sizes beyond the address space count as all of it. */
function sizeOr(fallback: number, text: number, complaint: string): number {
  if (text === 0) return fallback;
  let size = 0;
  let at = text;
  for (; (load8(at) - ZERO) >>> 0 < 10; at = (at + 1) >>> 0) size = lesser(size * 10 + (load8(at) & 15), MEMORY_LIMIT);
  const letter = load8(at) | LOWER_CASE;
  const shift = letter === LETTER_K ? 10 : letter === LETTER_M ? 20 : letter === LETTER_G ? 30 : 0;
  if (at === text || load8(shift === 0 ? at : at + 1) !== 0) fatal(complaint);
  return size > MEMORY_LIMIT >>> shift ? MEMORY_LIMIT : (size << shift) >>> 0;
}
