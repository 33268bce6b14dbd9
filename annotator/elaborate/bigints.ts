// Operators on BigInts. A BigInt is an object of a library class, so an operator splits on that class and
// calls runtime/lib/bigint. Types without the class never get here.

import { FOLD_BINARY } from "../../flow/builder/operators.ts";
import type { ArithmeticOperator, BitOperator } from "../../flow/graph.ts";
import type { Typed } from "../steps.ts";
import { bigintsIn } from "../types/parts.ts";
import { constantOf } from "../types/type.ts";
import { callValue } from "./calls.ts";
import { type Elaborator, type Handler, NOTHING } from "./elaborator.ts";
import { throwError } from "./failures.ts";

type Operator = ArithmeticOperator | BitOperator;
type Pairwise = (left: Typed, right: Typed) => Typed;

/** Operands up to this size are folded, and so are shifts and powers by up to this many bits. */
const MAX_FOLDED_BITS = 1024n;

export function callBigInt(cx: Elaborator, name: string, ...args: Typed[]): Typed {
  return callValue(cx, cx.constant(cx.library.bigintOperation(name)), NOTHING, args);
}

export function ifBigInt(cx: Elaborator, value: Typed, onBigInt: Handler, otherwise: Handler): Typed {
  const part = bigintsIn(value.type);
  return part.classes.length === 0 ? otherwise(value) : cx.split(value, [[part, onBigInt]], otherwise);
}

function smallConstant(cx: Elaborator, { type }: Typed): bigint | undefined {
  const value = cx.library.primitiveOf(constantOf(type)?.value);
  return typeof value === "bigint" && BigInt.asIntN(Number(MAX_FOLDED_BITS), value) === value ? value : undefined;
}

/** Undefined if the operation throws, or its result may be huge. */
function fold(operator: Operator, a: bigint, b: bigint): unknown {
  if (operator === ">>>" || (b === 0n && (operator === "/" || operator === "%"))) return undefined;
  if (["**", "<<", ">>"].includes(operator) && (b < 0n || b > MAX_FOLDED_BITS)) return undefined;
  // The table's operators are typed for numbers, and all but `**` are JavaScript's own.
  return operator === "**" ? a ** b : FOLD_BINARY[operator]?.(a as unknown as number, b as unknown as number);
}

export function operate(cx: Elaborator, operator: Operator, left: Typed, right: Typed): Typed {
  const [a, b] = [smallConstant(cx, left), smallConstant(cx, right)];
  const folded = a === undefined || b === undefined ? undefined : fold(operator, a, b);
  return folded === undefined ? callBigInt(cx, operator, left, right) : cx.constant(folded);
}

export function negateBigInt(cx: Elaborator, value: Typed): Typed {
  const known = smallConstant(cx, value);
  return known === undefined ? callBigInt(cx, "negate", value) : cx.constant(-known);
}

/** A binary operator on two primitives. `onOthers` has the case in which neither is a BigInt. */
export function onPrimitives(cx: Elaborator, operator: Operator, left: Typed, right: Typed, onOthers: Pairwise): Typed {
  const mixed = (): never => throwError(cx, "TypeError", "Cannot mix BigInt and other types, use explicit conversions");
  return ifBigInt(
    cx,
    left,
    (a) => ifBigInt(cx, right, (b) => operate(cx, operator, a, b), mixed),
    (a) => ifBigInt(cx, right, mixed, (b) => onOthers(a, b)),
  );
}

/** Turns an ordering of two primitives, of which any may be a BigInt, into one of two values that are not. */
export function orderPrimitives(cx: Elaborator, low: Typed, high: Typed, compare: Pairwise): Typed {
  const zero = cx.constant(0);
  const others: Handler = (a) =>
    ifBigInt(
      cx,
      high,
      (b) => compare(zero, callBigInt(cx, "compareWith", b, a)),
      (b) => compare(a, b),
    );
  return ifBigInt(cx, low, (a) => compare(callBigInt(cx, "compareWith", a, high), zero), others);
}
