// How a running program, interpreted or as WebAssembly, meets the host that serves its `wasi.*` ops.

import type { OpName } from "./ops.ts";

export type WasiOpName = Extract<OpName, `wasi.${string}`>;
export type WasiCallName = WasiOpName extends `wasi.${infer Name}` ? Name : never;

export interface GuestMemory {
  /** A view, valid until memory next grows. The operands are unsigned. Throws if they are out of range. */
  bytes(address: number, length: number): Uint8Array;
}

/** Each takes a signed number for an `i32` and a bigint for a `wide`, and gives an errno. */
export type WasiCalls = Record<WasiCallName, (...operands: never[]) => number>;

export type WasiHost = (memory: GuestMemory) => WasiCalls;

/** What `proc_exit` throws to unwind the program. */
export class ProgramExit extends Error {
  constructor(readonly status: number) {
    super(`the program exited with status ${status}`);
  }
}

/** The WASI numbers of the POSIX errors that files and streams give. Hosts report any other as EIO. */
export const ERRNOS = {
  EACCES: 2,
  EBADF: 8,
  EBUSY: 10,
  ECONNRESET: 15,
  EDQUOT: 19,
  EEXIST: 20,
  EFBIG: 22,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENFILE: 41,
  ENODEV: 43,
  ENOENT: 44,
  ENOMEM: 48,
  ENOSPC: 51,
  ENOTDIR: 54,
  ENXIO: 60,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ETXTBSY: 74,
} as const;

/** The directories that our hosts offer, at the descriptors from FIRST_PREOPEN on. They confine nothing. */
export const PREOPENS = ["/", "."] as const;
export const FIRST_PREOPEN = 3;
/** The descriptor of the first file that the program opens. */
export const FIRST_FILE = FIRST_PREOPEN + PREOPENS.length;

/** Bits in the operands of `path_open`. */
export const OPEN_BITS = {
  lookup: { follow: 1 },
  open: { create: 1, directory: 2, exclusive: 4, truncate: 8 },
  rights: { read: 2, write: 64 },
  descriptor: { append: 1 },
} as const;

export const WASI_MODULE = "wasi_snapshot_preview1";

/** The exit status of a loud stop. */
export const FATAL_STATUS = 134;

/** The bytes of stack that a program may use on V8's default stack, which has 984 KB. */
export const DEFAULT_STACK_BUDGET = 800_000;

export function isWasiOp(op: OpName): op is WasiOpName {
  return op.startsWith("wasi.");
}

export function wasiCallOf(op: WasiOpName): WasiCallName {
  return op.slice("wasi.".length) as WasiCallName;
}
