// Truthiness, equality, order and `instanceof`, with what each outcome proves about the operands.

import type { OrderOperator } from "../../flow/graph.ts";
import type { ClassDef } from "../classes.ts";
import { baseOf, type Facts, type Typed } from "../steps.ts";
import { assumeLess } from "../types/intervals.ts";
import {
  bigintsIn,
  equalSpecials,
  numbersIn,
  objectsIn,
  specialsIn,
  stringsIn,
  without,
  withoutConstant,
  withoutSpecials,
  withTruthiness,
} from "../types/parts.ts";
import {
  ANY_BOOLEAN,
  ANY_UNDEFINED,
  BOOLEAN,
  classesOf,
  constantOf,
  intersect,
  intervalOf,
  intType,
  isNever,
  isUniqueString,
  NEVER,
  primitiveType,
  Special,
  type Type,
  UNDEFINED,
  union,
} from "../types/type.ts";
import { NOT_A_NUMBER, numberConstant, toNumber, toPrimitive } from "./arithmetic.ts";
import { callBigInt, ifBigInt, orderPrimitives } from "./bigints.ts";
import { factsOf } from "./block.ts";
import { callSupport } from "./calls.ts";
import { type Elaborator, FALSE, TRUE } from "./elaborator.ts";
import { resolve } from "./members.ts";
import { stopIfRepeatedClass } from "./repeated-classes.ts";

const withFacts = (value: Typed, facts: Facts): Typed => ({ type: value.type, base: baseOf(value), facts });

/** The value as a boolean. */
export function truthiness(cx: Elaborator, value: Typed): Typed {
  const { type } = value;
  if (isNever(withoutSpecials(type, ANY_BOOLEAN))) return value;
  if (isNever(withTruthiness(type, false))) return TRUE;
  if (isNever(withTruthiness(type, true))) return FALSE;
  return cx.split(
    value,
    [
      [numbersIn(type), (number) => cx.compute("isNonZero", [number], outcomes(number.type))],
      [stringsIn(type), (text) => not(cx, strictEquals(cx, text, cx.constant("")))],
      [bigintsIn(type), (bigint) => callBigInt(cx, "isNonZero", bigint)],
    ],
    (rest) => cx.test(rest, withTruthiness(rest.type, true)),
  );
}

function outcomes(type: Type): Type {
  const possible = [true, false].filter((truthy) => !isNever(withTruthiness(type, truthy)));
  return possible.map(primitiveType).reduce(union, NEVER);
}

/** The opposite of a boolean, which was made from `subject`. */
export function not(cx: Elaborator, condition: Typed, subject = condition): Typed {
  const known = constantOf(condition.type);
  const type = known ? primitiveType(!known.value) : BOOLEAN;
  return cx.compute("not", [condition], type, (truthy) => factsOf(subject, !truthy));
}

/** The values of `type` that can be `===` to one in `other`. */
function equalPart(type: Type, other: Type): Type {
  const common = intersect(type, { ...other, specials: equalSpecials(other.specials) });
  if (!type.number || !other.number || (type.number.kind === "int" && other.number.kind === "int")) return common;
  // A float is not narrowed to an integer constant: it may be -0, and is held differently anyway.
  const [a, b] = [type, other].map((side) => constantOf(numbersIn(side))?.value);
  const differ = (a !== undefined && b !== undefined && a !== b) || Number.isNaN(a) || Number.isNaN(b);
  return { ...common, number: differ ? undefined : type.number };
}

export function strictEquals(cx: Elaborator, left: Typed, right: Typed): Typed {
  stopIfRepeatedClass(cx, left, right);
  const facts: Facts = (equal) =>
    [
      [left, right],
      [right, left],
    ].map(([side, other]) => {
      if (equal) return [side, equalPart(side.type, other.type)];
      return [side, constantOf(other.type) ? withoutConstant(side.type, other.type) : side.type];
    });
  return withFacts(equality(cx, left, right), facts);
}

const isOnlyNumbers = (type: Type): boolean => isNever(without(type, numbersIn(type)));

/** Whether equal strings must also have the same address. */
function comparesByAddress(a: Type, b: Type): boolean {
  if (a.strings !== "any" && b.strings !== "any") return true;
  return [a, b].some(({ strings }) => strings !== "any" && (strings ?? []).every(isUniqueString));
}

function equality(cx: Elaborator, left: Typed, right: Typed): Typed {
  const [a, b] = [left.type, right.type];
  const common = equalPart(a, b);
  if (isNever(common)) return FALSE;
  const [knownA, knownB] = [constantOf(a), constantOf(b)];
  if (knownA && knownB) return knownA.value === knownB.value ? TRUE : FALSE;
  if (baseOf(left) === baseOf(right) && a.number?.kind !== "float") {
    return cx.test(left, withoutSpecials(a, Special.missingNaN));
  }
  if (knownA) return equality(cx, right, left);
  if (isNever(withoutSpecials(b, ANY_UNDEFINED)) || (knownB && b.specials)) return cx.test(left, common);
  if (isOnlyNumbers(a) || isOnlyNumbers(b)) return cx.compute("numberEquals", [left, right], BOOLEAN);

  const compareStrings = (text: Typed): Typed =>
    cx.split(right, [[stringsIn(b), (other) => callSupport(cx, "stringEquals", text, other)]], () => FALSE);
  const compareBigInts = (bigint: Typed): Typed =>
    ifBigInt(
      cx,
      right,
      (other) => callBigInt(cx, "equals", bigint, other),
      () => FALSE,
    );
  const compareAddresses = (value: Typed): Typed =>
    isNever(equalPart(value.type, b)) ? FALSE : cx.compute("same", [value, right], BOOLEAN);
  // Both kinds of undefined are equal, and the missing NaN is equal to nothing.
  const hasTwoUndefineds =
    common.specials & ANY_UNDEFINED && ((a.specials | b.specials) & ANY_UNDEFINED) === ANY_UNDEFINED;
  return cx.split(
    left,
    [
      [specialsIn(a, a.specials & b.specials & Special.missingNaN), () => FALSE],
      [hasTwoUndefineds ? specialsIn(a, ANY_UNDEFINED) : NEVER, (value) => equality(cx, right, value)],
      [b.number ? numbersIn(a) : NEVER, (number) => equality(cx, right, number)],
      [comparesByAddress(a, b) ? NEVER : stringsIn(a), compareStrings],
      [isNever(bigintsIn(common)) ? NEVER : bigintsIn(a), compareBigInts],
    ],
    compareAddresses,
  );
}

/** `object[name] === other`, where `value` is the left side. It also narrows the object's classes. */
export function propertyIs(cx: Elaborator, object: Typed, name: string, value: Typed, other: Typed): Typed {
  const result = strictEquals(cx, value, other);
  const classes = classesOf(object.type);
  if (classes.length < 2 || !constantOf(other.type)) return result;

  const typeIn = (cls: ClassDef): Type | undefined => {
    if (cls.kind === "dictionary" || cls.kind === "tuple") return undefined;
    const { own, member } = resolve(cx, cls, name, undefined);
    if (!member) return own;
    const inherited = member.kind === "value" ? cx.bookkeeper.typeOf(member.value) : undefined;
    const fallback = member.kind === "absent" ? UNDEFINED : inherited;
    return fallback && union(own, fallback);
  };
  const types = new Map(classes.map((cls) => [cls, typeIn(cls)]));
  const may = (cls: ClassDef, equal: boolean): boolean => {
    const type = types.get(cls);
    return !type || !isNever(equal ? equalPart(type, other.type) : withoutConstant(type, other.type));
  };
  const part = (equal: boolean): Type => {
    const { classes: kept, object: only } = objectsIn(object.type, (cls) => may(cls, equal));
    return { ...object.type, classes: kept, object: only };
  };
  const facts: Facts = (equal) => [[object, part(equal)], ...(result.facts?.(equal) ?? [])];
  // If the class alone decides, test that: a switch on a discriminant then jumps on the type id.
  const isDecided =
    isNever(without(object.type, objectsIn(object.type))) &&
    classes.every((cls) => !may(cls, true) || !may(cls, false));
  return withFacts(isDecided ? cx.test(object, part(true)) : result, facts);
}

export function order(cx: Elaborator, operator: OrderOperator, leftOperand: Typed, rightOperand: Typed): Typed {
  const operands = [leftOperand, rightOperand].map((operand) => toPrimitive(cx, operand, "toNumberHinted"));
  const [low, high] = operator.startsWith(">") ? operands.reverse() : operands;
  const orEqual = operator.endsWith("=");
  const unlessNaN = (value: Typed, compare: (value: Typed) => Typed): Typed =>
    cx.split(value, [[specialsIn(value.type, NOT_A_NUMBER), () => FALSE]], compare);
  const numerically = (first: Typed, second: Typed): Typed =>
    orderPrimitives(cx, first, second, (a, b) => lessThan(cx, toNumber(cx, a), toNumber(cx, b), orEqual));
  const byText = (a: Typed, b: Typed): Typed => numerically(callSupport(cx, "stringCompare", a, b), cx.constant(0));
  const result = unlessNaN(low, (a) =>
    unlessNaN(high, (b) =>
      cx.split(
        a,
        [
          [
            b.type.strings ? stringsIn(a.type) : NEVER,
            (text) =>
              cx.split(b, [[stringsIn(b.type), (other) => byText(text, other)]], (other) => numerically(text, other)),
          ],
        ],
        (other) => numerically(other, b),
      ),
    ),
  );
  return withFacts(result, (holds) =>
    holds ? orderFacts(low, high, orEqual, true) : orderFacts(high, low, !orEqual, false),
  );
}

/** What `low < high` proves. With `held` false, it is the opposite comparison that failed, perhaps on a NaN. */
function orderFacts(low: Typed, high: Typed, orEqual: boolean, held: boolean): [Typed, Type][] {
  const types = [low, high].map(({ type }) => (held ? withoutSpecials(type, NOT_A_NUMBER) : type));
  const [a, b] = types.map(intervalOf);
  const ranges = a && b && assumeLess(a, b, orEqual);
  return [low, high].map((value, side) => {
    const range = isOnlyNumbers(types[1 - side]) ? ranges?.[side] : undefined;
    return [value, range ? { ...types[side], number: intType(range.low, range.high).number } : types[side]];
  });
}

function lessThan(cx: Elaborator, a: Typed, b: Typed, orEqual: boolean): Typed {
  const bounds = (value: Typed): { low: number; high: number } | undefined => {
    const known = numberConstant(value);
    return known === undefined ? intervalOf(value.type) : { low: known, high: known };
  };
  const [x, y] = [bounds(a), bounds(b)];
  const holds = (first: number, second: number): boolean => (orEqual ? first <= second : first < second);
  if (x && y && holds(x.high, y.low)) return TRUE;
  if (x && y && !holds(x.low, y.high)) return FALSE;
  return cx.compute(orEqual ? "<=" : "<", [a, b], BOOLEAN);
}
