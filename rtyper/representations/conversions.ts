// Moves a value from one representation to another. Its type says which cases can occur.

import { fitsInt32 } from "../../annotator/types/intervals.ts";
import { intervalOf, type Type } from "../../annotator/types/type.ts";
import { TYPE_FALSE, TYPE_TRUE } from "../../runtime/gc/layout.ts";
import type { FunctionBuilder } from "../lowlevel/builder.ts";
import type { Value } from "../lowlevel/program.ts";
import { type Held, type Representation, specialConstant, specialIds } from "./representation.ts";

const EQUALS = {
  boolean: "i32.eq",
  int32: "i32.eq",
  wide: "wide.eq",
  float: "f64.eq",
  ref: "ref.eq",
  box: "box.eq",
} as const;

export function isSpecial(b: FunctionBuilder, { value, as }: Held, typeId: number): Value {
  return as === "boolean" && typeId === TYPE_TRUE ? value : b.emit(EQUALS[as], [value, specialConstant(typeId, as)]);
}

/** To `int32`, an integer that does not fit keeps its low 32 bits. */
function convertNumber(b: FunctionBuilder, { value, as }: Held, type: Type, to: Representation): Value {
  if (as === to) return value;
  if (to === "box") return b.emit("f64.toBox", [convertNumber(b, { value, as }, type, "float")]);
  if (as === "box") return convertNumber(b, { value: b.emit("box.toF64", [value]), as: "float" }, type, to);
  if (as === "int32") return b.emit(to === "wide" ? "i32.toWide" : "i32.toF64", [value]);
  if (as === "wide") return b.emit(to === "int32" ? "wide.toI32" : "wide.toF64", [value]);
  const range = intervalOf(type);
  if (to === "int32" && range && fitsInt32(range)) return b.emit("f64.toI32", [value]);
  return convertNumber(b, { value: b.emit("f64.toWide", [value]), as: "wide" }, type, to);
}

export function convert(b: FunctionBuilder, held: Held, type: Type, to: Representation): Value {
  const { value, as } = held;
  if (as === to) return value;
  if (!type.number) {
    if (as === "ref" && to === "box") return b.emit("ref.toBox", [value]);
    if (as === "box" && to === "ref") return b.emit("box.toRef", [value]);
    if (to === "boolean") return isSpecial(b, held, TYPE_TRUE);
    if (as === "boolean") {
      return b.emit("select", [value, specialConstant(TYPE_TRUE, to), specialConstant(TYPE_FALSE, to)]);
    }
  }
  // What remains is numbers and sentinels, and each sentinel is replaced in turn.
  const specials = specialIds(type.specials);
  let result = type.number ? convertNumber(b, held, type, to) : specialConstant(specials.pop() ?? 0, to);
  for (const id of specials) result = b.emit("select", [isSpecial(b, held, id), specialConstant(id, to), result]);
  return result;
}
