// Arithmetic and bit operators, and the conversions that come before them.
//
// An operation stays on integers where intervals prove that JavaScript's result is one. A sum may also stay
// in a machine word without proof, if one side is small or it reaches an index: past 2^53 it is rounded as a
// double would be, and at 2^62 the program stops.

import { FOLD_BINARY } from "../../flow/builder/operators.ts";
import type { ArithmeticOperator, BitOperator } from "../../flow/graph.ts";
import type { Typed } from "../steps.ts";
import * as intervals from "../types/intervals.ts";
import { nonPrimitivesIn, numbersIn, objectsIn, specialsIn, stringsIn } from "../types/parts.ts";
import { ANY_MISSING, constantOf, FLOAT, type Interval, intervalOf, numberType, Special } from "../types/type.ts";
import { onPrimitives } from "./bigints.ts";
import { callSupport } from "./calls.ts";
import { chooseName } from "./choose-name.ts";
import { integerQuotient } from "./division.ts";
import { type Elaborator, type Handler, NOTHING } from "./elaborator.ts";
import { position, stopHere } from "./failures.ts";

/** The special values whose number is NaN. */
export const NOT_A_NUMBER = Special.undefined | ANY_MISSING;

export const numberConstant = ({ type }: Typed): number | undefined =>
  type.number && (constantOf(type)?.value as number | undefined);

/** With `assumePresent`, a missing integer stops the program instead of making the result a float. */
export function toNumber(cx: Elaborator, value: Typed, assumePresent = false): Typed {
  const { type } = value;
  const staysInteger = type.number?.kind !== "float" && !(type.specials & Special.undefined);
  const stops = assumePresent && cx.mayAssume && staysInteger;
  return convert(cx, value, () => (stops ? stopHere(cx, "stopOnMissing") : cx.constant(NaN)));
}

function convert(cx: Elaborator, value: Typed, onNotANumber: Handler, onNumber: Handler = (number) => number): Typed {
  const { type } = value;
  return cx.split(
    value,
    [
      [specialsIn(type, NOT_A_NUMBER), onNotANumber],
      [specialsIn(type, Special.null | Special.false), () => cx.constant(0)],
      [specialsIn(type, Special.true), () => cx.constant(1)],
      [numbersIn(type), onNumber],
    ],
    (other) => convert(cx, callSupport(cx, "toNumber", other), onNotANumber, onNumber),
  );
}

/** An integer whose low 32 bits are those of ToInt32. */
function toBits(cx: Elaborator, value: Typed): Typed {
  const divided = integerQuotient(cx, value, "trunc");
  if (divided) return divided;
  const truncate: Handler = (number) => {
    if (intervalOf(number.type)) return number;
    const known = numberConstant(number);
    return known === undefined ? callSupport(cx, "toInt32", number) : cx.constant(known | 0);
  };
  return convert(cx, value, () => cx.constant(0), truncate);
}

export function toText(cx: Elaborator, value: Typed): Typed {
  const known = value.type.classes.length === 0 ? constantOf(value.type) : undefined;
  if (known) return cx.constant(String(known.value));
  return cx.split(value, [[stringsIn(value.type), (text) => text]], (other) => callSupport(cx, "toText", other));
}

/** `conversion` names the library's function, which decides the hint. */
export function toPrimitive(
  cx: Elaborator,
  value: Typed,
  conversion: "toPrimitive" | "toNumberHinted" | "toOperand" | "toKey",
): Typed {
  const objects = nonPrimitivesIn(value.type);
  if (objects.classes.length === 0) return value;
  return cx.split(value, [[objects, (object) => callSupport(cx, conversion, object)]], (primitive) => primitive);
}

const MAX_JOINED_NAMES = 8;
const NAME_START = /^[a-z]\w{0,11}$/;
const NAME_END = /^([A-Z]\w{1,15})?$/;

/** A name that is put together from a few constants, as in `date["get" + unit]`, stays one of a few constants. */
function joinTexts(cx: Elaborator, a: Typed, b: Typed): Typed {
  const [heads, tails] = [a, b].map(({ type }) => (type.strings === "any" ? [] : (type.strings ?? [])));
  const count = heads.length * tails.length;
  const isName = heads.every((head) => NAME_START.test(head)) && tails.every((tail) => NAME_END.test(tail));
  if (count === 0 || count > MAX_JOINED_NAMES || !isName) return callSupport(cx, "concat", a, b);
  return chooseName(cx, a, heads, (head) => chooseName(cx, b, tails, (tail) => cx.constant(head + tail)));
}

export function plus(cx: Elaborator, leftOperand: Typed, rightOperand: Typed): Typed {
  const [left, right] = [toPrimitive(cx, leftOperand, "toPrimitive"), toPrimitive(cx, rightOperand, "toPrimitive")];
  const concat = (a: Typed, b: Typed): Typed =>
    constantOf(b.type)?.value === "" ? toText(cx, a) : joinTexts(cx, toText(cx, a), toText(cx, b));
  return cx.split(left, [[stringsIn(left.type), (text) => concat(text, right)]], (a) =>
    cx.split(right, [[stringsIn(right.type), (text) => concat(a, text)]], (b) => numeric(cx, "+", a, b)),
  );
}

const isArithmetic = (operator: string): operator is ArithmeticOperator => "+-**/%".includes(operator);

/** An operator on two numbers or two BigInts, after converting the operands to those. */
export function numeric(cx: Elaborator, operator: ArithmeticOperator | BitOperator, left: Typed, right: Typed): Typed {
  const first = toPrimitive(cx, left, "toOperand");
  // A symbol on the left throws before the right operand is converted.
  const symbols = objectsIn(first.type, (cls) => cls.primitive === "symbol");
  if (symbols.classes.length > 0 && nonPrimitivesIn(right.type).classes.length > 0)
    cx.split(first, [[symbols, (symbol) => toNumber(cx, symbol)]], () => NOTHING);
  return onPrimitives(cx, operator, first, toPrimitive(cx, right, "toOperand"), (a, b) =>
    isArithmetic(operator) ? arithmetic(cx, operator, a, b) : bitwise(cx, operator, a, b),
  );
}

export function isInPackage({ state }: Elaborator): boolean {
  const { file, runtime } = state.version.graph.code.live.module;
  return !runtime && /[\\/]node_modules[\\/]/.test(file.fileName);
}

export function arithmetic(cx: Elaborator, operator: ArithmeticOperator, left: Typed, right: Typed): Typed {
  // Where the result is a float anyway, a missing operand can give its NaN for nothing.
  const isFloat = ({ type }: Typed): boolean => type.number?.kind === "float";
  const assumePresent = operator !== "/" && operator !== "**" && !isFloat(left) && !isFloat(right);
  const unread = [left, right].find(({ type }) => type.specials & Special.missingNaN);
  if (assumePresent && unread && isInPackage(cx)) {
    // Scanners rely on the NaN past the end of a string. Passing it on as missing keeps the result an integer.
    const nan = specialsIn(unread.type, Special.missingNaN);
    return cx.split(unread, [[nan, (value) => value]], (present) =>
      unread === left ? arithmetic(cx, operator, present, right) : arithmetic(cx, operator, left, present),
    );
  }
  const [a, b] = [toNumber(cx, left, assumePresent), toNumber(cx, right, assumePresent)];
  const [knownA, knownB] = [numberConstant(a), numberConstant(b)];
  if (knownA !== undefined && knownB !== undefined) {
    return cx.constant(FOLD_BINARY[operator]?.(knownA, knownB));
  }
  if (operator === "**") return callSupport(cx, "power", a, b);
  const [x, y] = [intervalOf(a.type), intervalOf(b.type)];
  if (x && y && (operator === "+" || operator === "-")) return sum(cx, operator, [a, b], [x, y]);
  if (operator === "/") return { type: FLOAT, base: cx.compute(operator, [a, b], FLOAT), division: [a, b] };
  const range = x && y && (operator === "*" ? intervals.multiply : intervals.remainder)(x, y);
  if (operator === "%" && !range) return callSupport(cx, "remainder", a, b);
  return cx.compute(operator, [a, b], range ? numberType(range) : FLOAT);
}

function sum(cx: Elaborator, operator: "+" | "-", args: Typed[], [x, y]: Interval[]): Typed {
  const range = operator === "+" ? intervals.add(x, y) : intervals.subtract(x, y);
  if (intervals.isSafe(range)) return cx.compute(operator, args, numberType(range));
  const isWorthAWord =
    cx.mayAssume && ([x, y].some(intervals.isSmallStep) || cx.annotator.unboundedSums.staysInteger(cx.node, cx.state));
  if (!isWorthAWord) return cx.compute(operator, args, FLOAT);

  const exact = cx.emit({ kind: "primitive", name: operator, args }, numberType(intervals.ANY_WIDE));
  return cx.compute("round", [exact, position(cx)], numberType(intervals.clampToWide(range)));
}

export function negate(cx: Elaborator, value: Typed): Typed {
  const known = numberConstant(value);
  if (known !== undefined) return cx.constant(-known);
  const range = intervalOf(value.type);
  const negated = range && intervals.negate(range);
  return cx.compute("negate", [value], negated ? numberType(negated) : FLOAT);
}

export function bitwise(cx: Elaborator, operator: BitOperator, left: Typed, right: Typed): Typed {
  const [a, b] = [toBits(cx, left), toBits(cx, right)];
  const [knownA, knownB] = [numberConstant(a), numberConstant(b)];
  if (knownA !== undefined && knownB !== undefined) return cx.constant(FOLD_BINARY[operator]?.(knownA, knownB));
  const [x, y] = [a, b].map(({ type }) => intervalOf(type) ?? cx.deadEnd());
  return cx.compute(operator, [a, b], numberType(intervals.bitwise(operator, x, y)));
}
