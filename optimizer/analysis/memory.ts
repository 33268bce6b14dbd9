// What passes need to know about loads and stores.

import type { OpName } from "../../rtyper/lowlevel/ops.ts";
import { RAW_REGION, type Access, type Instruction, type Value } from "../../rtyper/lowlevel/program.ts";
import type { Emit } from "../graph/edit.ts";
import { i32 } from "../graph/values.ts";

export type LoadOp = Extract<OpName, `load.${string}`>;
type StoreOp = Extract<OpName, `store.${string}`>;

const STORE_WIDTHS: Record<StoreOp, number> = {
  "store.i8": 1,
  "store.i16": 2,
  "store.i32": 4,
  "store.wide": 8,
  "store.f32": 4,
  "store.f64": 8,
  "store.ref": 4,
  "store.box": 8,
};

const MATCHING_STORES: Record<LoadOp, StoreOp> = {
  "load.u8": "store.i8",
  "load.i8": "store.i8",
  "load.u16": "store.i16",
  "load.i16": "store.i16",
  "load.i32": "store.i32",
  "load.wide": "store.wide",
  "load.f32": "store.f32",
  "load.f64": "store.f64",
  "load.ref": "store.ref",
  "load.box": "store.box",
};

export const isLoad = ({ access, args }: Instruction): boolean => access !== undefined && args.length === 2;
export const isStore = ({ access, args }: Instruction): boolean => access !== undefined && args.length === 3;
export const isAllocation = ({ op }: Instruction): boolean => op === "gc.new" || op === "gc.newItems";
export const isBarrier = ({ op }: Instruction): boolean => op === "gc.barrier" || op === "gc.itemBarrier";

export const rawAccess = (offset: number): Access => ({ offset, scale: 1, region: RAW_REGION });

/** The op that stores what this load or store moves. */
export const storeOpOf = ({ op }: Instruction): StoreOp => MATCHING_STORES[op as LoadOp] ?? op;
export const widthOf = (instruction: Instruction): number => STORE_WIDTHS[storeOpOf(instruction)];

/** How far from its base a load or store is, if that is constant. */
export function constantOffsetOf({ access, args }: Instruction): number | undefined {
  return access && args[1].kind === "const" ? access.offset + (args[1].value >>> 0) * access.scale : undefined;
}

/** The bytes that an allocation takes, if that is constant. */
export function constantSizeOf({ layout, args: [length = i32(0)] }: Instruction): number | undefined {
  if (length.kind === "var") return undefined;
  return Math.ceil((layout!.size + layout!.itemSize * (length.value >>> 0)) / 8) * 8;
}

/** What a load gives after `stored` was put there by the matching store, which may have cut it down. */
export function valueAfterLoad(op: OpName, stored: Value, emit: Emit): Value {
  const extend = (spare: number): Value => emit("i32.shr", [emit("i32.shl", [stored, i32(spare)]), i32(spare)]);
  switch (op) {
    case "load.u8":
      return emit("i32.and", [stored, i32(0xff)]);
    case "load.u16":
      return emit("i32.and", [stored, i32(0xffff)]);
    case "load.i8":
      return extend(24);
    case "load.i16":
      return extend(16);
    case "load.f32":
      return emit("f64.fround", [stored]);
    default:
      return stored;
  }
}
