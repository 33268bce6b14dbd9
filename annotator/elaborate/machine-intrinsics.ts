// The signatures of the intrinsics that map straight to a few low-level ops. The rtyper has a table with the
// same keys.

import { BOOLEAN, FLOAT, INT32, intType, NEVER, STRING, type Type, UINT32, UNDEFINED } from "../types/type.ts";

/** An integer, any number, or a string or block of bytes. */
export type OperandKind = "int" | "number" | "object";

interface Signature {
  readonly operands: readonly OperandKind[];
  readonly result: Type | "bytes";
}

const takes = (result: Type | "bytes", ...operands: OperandKind[]): Signature => ({ operands, result });
const ints = (count: number, result: Type): Signature => takes(result, ...Array<OperandKind>(count).fill("int"));
const peek = (result: Type): Signature => takes(result, "object", "int", "int");
const poke = (value: OperandKind): Signature => takes(UNDEFINED, "object", "int", "int", value);

const U8 = intType(0, 255);
const U16 = intType(0, 65535);

export const MACHINE_INTRINSICS = {
  unlikely: takes(UNDEFINED),

  floor: takes(FLOAT, "number"),
  ceil: takes(FLOAT, "number"),
  trunc: takes(FLOAT, "number"),
  sqrt: takes(FLOAT, "number"),
  fround: takes(FLOAT, "number"),
  highWord: takes(INT32, "number"),
  lowWord: takes(INT32, "number"),
  fromWords: ints(2, FLOAT),
  imul: ints(2, INT32),
  clz32: ints(1, intType(0, 32)),

  load8: ints(1, U8),
  load16: ints(1, U16),
  load32: ints(1, UINT32),
  store8: ints(2, UNDEFINED),
  store16: ints(2, UNDEFINED),
  store32: ints(2, UNDEFINED),
  copyWord: ints(2, UNDEFINED),
  copyMemory: ints(3, UNDEFINED),
  fillMemory: ints(3, UNDEFINED),
  growMemory: ints(1, intType(-1, 65536)),
  discardMemory: ints(2, UNDEFINED),
  nurseryFree: takes(UINT32),
  nurseryTop: takes(UINT32),
  setNurseryFree: ints(1, UNDEFINED),
  setNurseryTop: ints(1, UNDEFINED),
  typeTable: takes(intType(0, 2 ** 31 - 1)),
  shadowStackBase: takes(intType(0, 2 ** 31 - 1)),
  heapStart: takes(intType(0, 2 ** 31 - 1)),
  runCollector: takes(UNDEFINED),
  programCatches: takes(BOOLEAN),

  vectorLength: takes(intType(0, 2 ** 30), "object"),
  newBytes: takes("bytes", "int"),
  bytesLength: takes(intType(0, 2 ** 31 - 1), "object"),
  peekU8: peek(U8),
  peekI8: peek(intType(-128, 127)),
  peekU16: peek(U16),
  peekI16: peek(intType(-32768, 32767)),
  peekU32: peek(UINT32),
  peekI32: peek(INT32),
  peekF32: peek(FLOAT),
  peekF64: peek(FLOAT),
  poke8: poke("int"),
  poke16: poke("int"),
  poke32: poke("int"),
  pokeF32: poke("number"),
  pokeF64: poke("number"),
  copyBytes: takes(UNDEFINED, "object", "int", "object", "int", "int"),
  fillBytes: takes(UNDEFINED, "object", "int", "int", "int"),
  addressOf: takes(UINT32, "object"),

  stringForm: takes(U16, "object"),
  stringLength: takes(intType(0, 2 ** 29), "object"),
  sameString: takes(BOOLEAN, "object", "object"),
  newLatin1: takes(STRING, "int"),
  newUtf16: takes(STRING, "int"),
  charString: takes(STRING, "int"),
  newRope: takes(STRING, "int", "object", "object"),
  ropeLeft: takes(STRING, "object"),
  ropeRight: takes(STRING, "object"),
  setRopeParts: takes(UNDEFINED, "object", "object", "object"),

  args_sizes_get: ints(2, U16),
  args_get: ints(2, U16),
  environ_sizes_get: ints(2, U16),
  environ_get: ints(2, U16),
  poll_oneoff: ints(4, U16),
  clock_time_get: ints(3, U16),
  random_get: ints(2, U16),
  fd_read: ints(4, U16),
  fd_write: ints(4, U16),
  fd_close: ints(1, U16),
  fd_prestat_get: ints(2, U16),
  fd_prestat_dir_name: ints(3, U16),
  path_open: ints(9, U16),
  proc_exit: ints(1, NEVER),
} satisfies Record<string, Signature>;

export type MachineIntrinsic = keyof typeof MACHINE_INTRINSICS;

export const isMachineIntrinsic = (name: string): name is MachineIntrinsic => Object.hasOwn(MACHINE_INTRINSICS, name);
