// What the ops that touch memory, globals or the host do in the interpreter.

import { LENGTH_OFFSET } from "../../runtime/gc/layout.ts";
import type { ImpureOpName, RuntimeValue } from "./evaluate.ts";
import { Fault, type Memory } from "./memory.ts";
import type { GlobalName, Instruction, Layout } from "./program.ts";
import { ProgramExit, wasiCallOf, type WasiCalls, type WasiOpName } from "./wasi.ts";

export interface Machine {
  readonly memory: Memory;
  readonly globals: Record<GlobalName, number>;
  readonly wasi?: WasiCalls;
}

/** Operands are typed as numbers because most are. The checker vouches for the rest. */
type Effect = (machine: Machine, operands: number[], instruction: Instruction) => RuntimeValue | void;

/** No part of an address wraps around: the backends would disagree on the outcome. */
const addressOf = (operands: number[], { access }: Instruction): number =>
  operands[0] + (operands[1] >>> 0) * access!.scale + access!.offset;

function load(size: number, read: (view: DataView, offset: number) => RuntimeValue): Effect {
  return ({ memory }, operands, instruction) => memory.access(addressOf(operands, instruction), size, read);
}

function store<Stored>(size: number, write: (view: DataView, offset: number, value: Stored) => void): Effect {
  return ({ memory }, operands, instruction) =>
    memory.access(addressOf(operands, instruction), size, (view, offset) => write(view, offset, operands[2] as Stored));
}

const storeWord = store(4, (view, offset, value: number) => view.setInt32(offset, value, true));
const storeLong = store(8, (view, offset, value: bigint) => view.setBigInt64(offset, value, true));

function allocate(memory: Memory, { typeId, size, itemSize }: Layout, length?: number): number {
  if (length !== undefined && length < 0) throw new Fault(`allocation of ${length} items`);
  const address = memory.allocate(size + itemSize * (length ?? 0));
  memory.access(address, 8, (view, offset) => {
    view.setUint16(offset, typeId, true);
    if (length !== undefined) view.setInt32(offset + LENGTH_OFFSET, length, true);
  });
  return address;
}

const callHost: Effect = ({ wasi }, operands, { op }) => {
  if (!wasi) throw new Fault("there is no WASI host");
  return wasi[wasiCallOf(op as WasiOpName)](...(operands as never[]));
};

/** Discarded pages have unknown contents. Garbage in them exposes code that expects zeros or the old data. */
const DISCARDED_BYTE = 0xdb;

export const EFFECTS: Record<Exclude<ImpureOpName, "call">, Effect> = {
  "ref.toI32": (_, [address]) => address | 0,

  "load.u8": load(1, (view, offset) => view.getUint8(offset)),
  "load.i8": load(1, (view, offset) => view.getInt8(offset)),
  "load.u16": load(2, (view, offset) => view.getUint16(offset, true)),
  "load.i16": load(2, (view, offset) => view.getInt16(offset, true)),
  "load.i32": load(4, (view, offset) => view.getInt32(offset, true)),
  "load.wide": load(8, (view, offset) => view.getBigInt64(offset, true)),
  "load.f32": load(4, (view, offset) => view.getFloat32(offset, true)),
  "load.f64": load(8, (view, offset) => view.getFloat64(offset, true)),
  "load.ref": load(4, (view, offset) => view.getUint32(offset, true)),
  "load.box": load(8, (view, offset) => view.getBigUint64(offset, true)),
  "store.i8": store(1, (view, offset, value: number) => view.setInt8(offset, value)),
  "store.i16": store(2, (view, offset, value: number) => view.setInt16(offset, value, true)),
  "store.i32": storeWord,
  "store.wide": storeLong,
  "store.f32": store(4, (view, offset, value: number) => view.setFloat32(offset, value, true)),
  "store.f64": store(8, (view, offset, value: number) => view.setFloat64(offset, value, true)),
  "store.ref": storeWord,
  "store.box": storeLong,
  "memory.copy": ({ memory }, [target, targetOffset, source, sourceOffset, count]) =>
    memory
      .bytes(target + (targetOffset >>> 0), count >>> 0)
      .set(memory.bytes(source + (sourceOffset >>> 0), count >>> 0)),
  "memory.fill": ({ memory }, [target, offset, byte, count]) =>
    void memory.bytes(target + (offset >>> 0), count >>> 0).fill(byte),
  "memory.grow": ({ memory }, [pageCount]) => memory.grow(pageCount >>> 0),
  "memory.discard": ({ memory }, [address, count]) =>
    void memory.bytes(address >>> 0, count >>> 0).fill(DISCARDED_BYTE),

  "global.get": ({ globals }, _, { global }) => globals[global!],
  "global.set": ({ globals }, [value], { global }) => void (globals[global!] = value),

  "call.import": (_, __, { imported }) => {
    throw new Fault(`nothing supplies the import ${imported!.name}`);
  },
  "wasi.args_sizes_get": callHost,
  "wasi.args_get": callHost,
  "wasi.environ_sizes_get": callHost,
  "wasi.environ_get": callHost,
  "wasi.poll_oneoff": callHost,
  "wasi.clock_time_get": callHost,
  "wasi.random_get": callHost,
  "wasi.fd_read": callHost,
  "wasi.fd_write": callHost,
  "wasi.fd_close": callHost,
  "wasi.fd_prestat_get": callHost,
  "wasi.fd_prestat_dir_name": callHost,
  "wasi.path_open": callHost,
  "wasi.proc_exit": (_, [status]) => {
    throw new ProgramExit(status);
  },

  "gc.new": ({ memory }, _, { layout }) => allocate(memory, layout!),
  "gc.newItems": ({ memory }, [length], { layout }) => allocate(memory, layout!, length),
  "gc.run": () => {},
  "gc.barrier": () => {},
  "gc.itemBarrier": () => {},
};
