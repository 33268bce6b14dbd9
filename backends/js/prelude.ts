// What the printed functions refer to. The memory, `heap`, is reserved once and growing it only moves a limit, so the
// typed arrays never change. They are declared with `var`, which is not tested for initialization at each use.

import { PAGE_SIZE } from "../../rtyper/lowlevel/memory.ts";
import { GLOBALS } from "../../rtyper/lowlevel/program.ts";

/** `returnedHigh` is the high word of a returned box. */
const REGISTERS = [...GLOBALS, "returnedHigh", "pages"] as const;

/** Unlike a variable of the module, an item of a typed array is known to be an integer. */
export const register = (name: (typeof REGISTERS)[number]): string => `REGISTERS[${REGISTERS.indexOf(name)}]`;

/** Below this many bytes, a loop is quicker than a call into the engine. */
const SHORT_RANGE = 16;

/** Each typed array, and how it is made. */
const VIEWS = {
  U8: "new Uint8Array(heap)",
  I8: "new Int8Array(heap)",
  U16: "new Uint16Array(heap)",
  I16: "new Int16Array(heap)",
  I32: "new Int32Array(heap)",
  F32: "new Float32Array(heap)",
  F64: "new Float64Array(heap)",
  FLOAT: "new Float64Array(1)",
  WORDS: "new Int32Array(FLOAT.buffer)",
  REGISTERS: `new Int32Array(${REGISTERS.length})`,
};

/** Declarators that copy the typed arrays that `body` uses to locals, which V8 need not load and check again. */
export function localViews(body: string): string[] {
  return Object.keys(VIEWS).flatMap((name) => (body.includes(`${name}[`) ? `${name} = $${name}` : []));
}

const VIEW_DECLARATIONS = Object.entries(VIEWS).map(([name, view]) => `var ${name} = ${view}, $${name} = ${name};`);

export const PRELUDE = `${VIEW_DECLARATIONS.join("\n")}
var { abs, ceil, clz32, floor, fround, imul, sqrt, trunc } = Math;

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
