// The primitives on numbers and other plain values. Each uses the narrowest machine type that its types allow.

import type { Primitive, Typed } from "../../annotator/steps.ts";
import { fitsInt32 } from "../../annotator/types/intervals.ts";
import { intervalOf, type Type, union } from "../../annotator/types/type.ts";
import type { OpName } from "../lowlevel/ops.ts";
import { constant, type Value } from "../lowlevel/program.ts";
import { type Held, representationOf } from "../representations/representation.ts";
import { negate } from "../representations/type-tests.ts";
import type { Lowering } from "./context.ts";

export type Rule = (cx: Lowering, args: readonly Typed[], result: Type) => Held | undefined;

type Numeric = "int32" | "wide" | "float";

const PREFIX = { int32: "i32", wide: "wide", float: "f64" } as const;

function widthOf(...types: Type[]): Numeric {
  const ranges = types.map(intervalOf);
  if (!ranges.every((range) => range !== undefined)) return "float";
  return ranges.every(fitsInt32) ? "int32" : "wide";
}

const typesOf = (args: readonly Typed[]): Type[] => args.map(({ type }) => type);
export const asBoolean = (value: Value): Held => ({ value, as: "boolean" });

function apply(cx: Lowering, op: OpName, args: readonly Typed[], as: Numeric): Value {
  return cx.b.emit(
    op,
    args.map((arg) => cx.as(arg, as)),
  );
}

/** If the result fits 32 bits, the low 32 bits of the operands are enough. */
const wrapping =
  (op: "add" | "sub" | "mul"): Rule =>
  (cx, args, result) => {
    const as = widthOf(result);
    return { value: apply(cx, `${PREFIX[as]}.${op}`, args, as), as };
  };

const dividing =
  (op: "div" | "rem"): Rule =>
  (cx, args, result) => {
    const as = widthOf(result, ...typesOf(args)) === "int32" ? "int32" : "wide";
    return { value: apply(cx, `${PREFIX[as]}.${op}`, args, as), as };
  };

const comparing =
  (op: "lt" | "le"): Rule =>
  (cx, args) => {
    const as = widthOf(...typesOf(args));
    return asBoolean(apply(cx, `${PREFIX[as]}.${op}`, args, as));
  };

/** A 32-bit result, which is unsigned if its type says so. */
export function fromBits(cx: Lowering, value: Value, result: Type): Held {
  return widthOf(result) === "int32"
    ? { value, as: "int32" }
    : { value: cx.b.emit("i32.toWideUnsigned", [value]), as: "wide" };
}

const onBits =
  (op: OpName): Rule =>
  (cx, args, result) =>
    fromBits(cx, apply(cx, op, args, "int32"), result);

/** Anything but a number gives NaN. */
function floatOrNaN(cx: Lowering, value: Typed): Value {
  const as = representationOf(value.type);
  const isNumber = as !== "box" && as !== "ref" && !value.type.specials;
  return isNumber ? cx.as(value, "float") : cx.b.emit("box.toF64", [cx.as(value, "box")]);
}

function negated(cx: Lowering, value: Value, as: Numeric): Value {
  return as === "float"
    ? cx.b.emit("f64.neg", [value])
    : cx.b.emit(`${PREFIX[as]}.sub`, [constant(PREFIX[as], 0), value]);
}

export const NUMBER_RULES = {
  "+": wrapping("add"),
  "-": wrapping("sub"),
  "*": wrapping("mul"),
  "/": (cx, args) => ({ value: apply(cx, "f64.div", args, "float"), as: "float" }),
  "%": dividing("rem"),
  quotient: dividing("div"),
  "&": onBits("i32.and"),
  "|": onBits("i32.or"),
  "^": onBits("i32.xor"),
  "<<": onBits("i32.shl"),
  ">>": onBits("i32.shr"),
  ">>>": onBits("i32.shrUnsigned"),
  "<": comparing("lt"),
  "<=": comparing("le"),
  round: (cx, [sum, place]) => ({
    value: cx.b.emit("wide.round", [cx.as(sum, "wide"), cx.as(place, "ref")]),
    as: "wide",
  }),
  not: (cx, [value]) => asBoolean(negate(cx.b, cx.as(value, "boolean"))),
  same(cx, [left, right]) {
    const as = left.type.number || right.type.number ? "box" : "ref";
    return asBoolean(cx.b.emit(`${as}.eq`, [cx.as(left, as), cx.as(right, as)]));
  },

  floorQuotient(cx, args) {
    const as = widthOf(...typesOf(args)) === "int32" ? "int32" : "wide";
    const [prefix, { b }] = [PREFIX[as], cx];
    const truncated = apply(cx, `${prefix}.div`, args, as);
    const roundedUp = b.emit(`${prefix}.lt`, [apply(cx, `${prefix}.rem`, args, as), constant(prefix, 0)]);
    return {
      value: b.emit("select", [roundedUp, b.emit(`${prefix}.sub`, [truncated, constant(prefix, 1)]), truncated]),
      as,
    };
  },
  negate(cx, [value], result) {
    const as = widthOf(result);
    return { value: negated(cx, cx.as(value, as), as), as };
  },
  abs(cx, args, result) {
    const as = widthOf(result, args[0].type);
    const value = cx.as(args[0], as);
    if (as === "float") return { value: cx.b.emit("f64.abs", [value]), as };
    const isNegative = cx.b.emit(`${PREFIX[as]}.lt`, [value, constant(PREFIX[as], 0)]);
    return { value: cx.b.emit("select", [isNegative, negated(cx, value, as), value]), as };
  },
  truncate(cx, args, result) {
    const as = widthOf(result);
    return { value: apply(cx, as === "int32" ? "f64.toI32" : "f64.toWide", args, "float"), as };
  },
  isNonZero(cx, [value]) {
    const as = widthOf(value.type);
    if (as !== "float") return asBoolean(cx.b.emit(`${PREFIX[as]}.ne`, [cx.as(value, as), constant(PREFIX[as], 0)]));
    return asBoolean(cx.b.emit("f64.lt", [constant("f64", 0), apply(cx, "f64.abs", [value], as)]));
  },
  numberEquals(cx, args) {
    // A sentinel equals no integer, so it needs no test of its own.
    const as = representationOf(union(args[0].type, args[1].type));
    if (as === "int32" || as === "wide") return asBoolean(apply(cx, `${PREFIX[as]}.eq`, args, as));
    return asBoolean(
      cx.b.emit(
        "f64.eq",
        args.map((arg) => floatOrNaN(cx, arg)),
      ),
    );
  },
  inBounds(cx, [index, length]) {
    const { b } = cx;
    // Read as unsigned, negative integers and sentinels are too large.
    const as = representationOf(index.type) ?? widthOf(index.type);
    if (as === "int32" || as === "wide") return asBoolean(apply(cx, `${PREFIX[as]}.ltUnsigned`, [index, length], as));
    const float = floatOrNaN(cx, index);
    const truncated = b.emit("f64.toI32", [float]);
    const isExact = b.emit("f64.eq", [b.emit("i32.toF64", [truncated]), float]);
    return asBoolean(b.emit("i32.and", [isExact, b.emit("i32.ltUnsigned", [truncated, cx.as(length, "int32")])]));
  },
} satisfies Partial<Record<Primitive, Rule>>;
