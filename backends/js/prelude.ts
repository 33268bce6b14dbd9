// What the printed functions refer to. These are constants of the module, which lets V8 compile an access to memory
// against a fixed address and length. So the memory is reserved once, and growing it only moves a limit.

import { PAGE_SIZE } from "../../rtyper/lowlevel/memory.ts";
import { GLOBALS } from "../../rtyper/lowlevel/program.ts";

/** `returnedHigh` is the high word of a returned box. */
const REGISTERS = [...GLOBALS, "returnedHigh", "pages"] as const;

/** Unlike a variable of the module, an item of a typed array is known to be an integer. */
export const register = (name: (typeof REGISTERS)[number]): string => `REGISTERS[${REGISTERS.indexOf(name)}]`;

/** Below this many bytes, a loop is quicker than a call into the engine. */
const SHORT_RANGE = 16;

export const printPrelude = (initialMemory: number): string => `const heap = reserveMemory(${initialMemory});
const U8 = new Uint8Array(heap), I8 = new Int8Array(heap), U16 = new Uint16Array(heap), I16 = new Int16Array(heap);
const I32 = new Int32Array(heap), F32 = new Float32Array(heap), F64 = new Float64Array(heap);
const FLOAT = new Float64Array(1), WORDS = new Int32Array(FLOAT.buffer);
const REGISTERS = new Int32Array(${REGISTERS.length}); // ${REGISTERS.join(", ")}
const { abs, ceil, clz32, floor, fround, imul, sqrt, trunc } = Math;
let wasi;

function fromWords(high, low) {
  WORDS[0] = low;
  WORDS[1] = high;
  return FLOAT[0];
}

function copyMemory(target, source, count) {
  if (count >>> 0 < ${SHORT_RANGE} && target - source >>> 0 >= count) {
    for (let index = 0; index < count; index++) U8[target + index >>> 0] = U8[source + index >>> 0];
  } else U8.copyWithin(target >>> 0, source >>> 0, (source >>> 0) + (count >>> 0));
}

function fillMemory(target, byte, count) {
  if (count >>> 0 < ${SHORT_RANGE}) for (let index = 0; index < count; index++) U8[target + index >>> 0] = byte;
  else U8.fill(byte, target >>> 0, (target >>> 0) + (count >>> 0));
}

function growMemory(count) {
  const pages = ${register("pages")};
  if ((pages + (count >>> 0)) * ${PAGE_SIZE} > heap.byteLength) return -1;
  ${register("pages")} = pages + count;
  return pages;
}
`;
