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
