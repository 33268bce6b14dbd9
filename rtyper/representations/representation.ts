// How a value of each type is held in a machine word.

import { fitsInt32 } from "../../annotator/types/intervals.ts";
import { ANY_BOOLEAN, constantOf, isNever, type Type } from "../../annotator/types/type.ts";
import { SPECIAL_SIZE, TYPE_MISSING_NAN, TYPE_TRUE } from "../../runtime/gc/layout.ts";
import type { OpName } from "../lowlevel/ops.ts";
import { boxedRef, type Const, constant, type LowType, type Value } from "../lowlevel/program.ts";

/**
 * - `int32` and `wide` hold integers and, as sentinels below them, null and the kinds of undefined. So an
 *   array read that may be missing stays a plain integer.
 * - `ref` holds strings, objects, and the special values, which are frozen objects.
 * - `box` holds anything.
 */
export type Representation = "boolean" | "int32" | "wide" | "float" | "ref" | "box";

/** A value as it is held. Narrowing leaves that alone, so it may be wider than the value's type needs. */
export interface Held {
  readonly value: Value;
  readonly as: Representation;
}

interface Storage {
  readonly low: LowType;
  readonly size: 1 | 4 | 8;
  readonly load: OpName;
  readonly store: OpName;
}

export const STORAGE: Readonly<Record<Representation, Storage>> = {
  boolean: { low: "i32", size: 1, load: "load.u8", store: "store.i8" },
  int32: { low: "i32", size: 4, load: "load.i32", store: "store.i32" },
  wide: { low: "wide", size: 8, load: "load.wide", store: "store.wide" },
  float: { low: "f64", size: 8, load: "load.f64", store: "store.f64" },
  ref: { low: "ref", size: 4, load: "load.ref", store: "store.ref" },
  box: { low: "box", size: 8, load: "load.box", store: "store.box" },
};

/** Wide sentinels are far apart so that each is a double. */
export const sentinel = (as: "int32" | "wide", typeId: number): number =>
  as === "int32" ? -(2 ** 31) + typeId : -(2 ** 63) + (typeId + 1) * 2 ** 12;

/** Every sentinel is below this, and no integer that shares a word with them is. */
export const firstInteger = (as: "int32" | "wide"): number => sentinel(as, TYPE_MISSING_NAN + 1);

/** Undefined for a constant, which needs no room at all. */
export function representationOf(type: Type): Representation | undefined {
  if (isNever(type) || constantOf(type)) return undefined;
  const { specials, number } = type;
  const hasPointers = type.strings !== undefined || type.classes.length > 0;
  if (!number) return hasPointers || specials & ~ANY_BOOLEAN ? "ref" : "boolean";
  if (hasPointers || specials & ANY_BOOLEAN) return "box";
  if (number.kind === "float") return specials ? "box" : "float";
  return fitsInt32(number) && (!specials || number.low >= firstInteger("int32")) ? "int32" : "wide";
}

/** The type ids of the special values in a set of them. */
export function specialIds(specials: number): number[] {
  return Array.from({ length: TYPE_TRUE + 1 }, (_, id) => id).filter((id) => specials & (1 << id));
}

export function pointerConstant(address: number, as: Representation): Const {
  return as === "box" ? boxedRef(address) : constant("ref", address);
}

export function specialConstant(typeId: number, as: Representation): Const {
  if (as === "int32" || as === "wide") return constant(STORAGE[as].low, sentinel(as, typeId));
  return as === "boolean" ? constant("i32", +(typeId === TYPE_TRUE)) : pointerConstant(typeId * SPECIAL_SIZE, as);
}

export const numberConstant = (value: number, as: Representation): Const =>
  constant(STORAGE[as].low, as === "int32" ? value | 0 : value);
