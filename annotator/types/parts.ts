// Cuts types into the parts that a run-time test can tell apart: each special value, all numbers, all
// strings, and each class.

import type { ClassDef } from "../classes.ts";
import {
  ANY_BOOLEAN,
  ANY_UNDEFINED,
  classesOf,
  constantOf,
  filterClasses,
  intervalOf,
  intType,
  makeType,
  NEVER,
  numberType,
  objectType,
  primitiveType,
  Special,
  specialType,
  stringType,
  type Type,
  union,
} from "./type.ts";

export const specialsIn = (type: Type, specials: number): Type => specialType(type.specials & specials);
export const numbersIn = (type: Type): Type => numberType(type.number);
export const stringsIn = (type: Type): Type => stringType(type.strings);

export function objectsIn(type: Type, accepts?: (cls: ClassDef) => boolean): Type {
  if (type.classes.length === 0) return NEVER;
  return objectType(accepts ? classesOf(type).filter(accepts) : classesOf(type), type.object);
}

export const bigintsIn = (type: Type): Type => objectsIn(type, (cls) => cls.primitive === "bigint");
/** The objects that a program takes for objects, which leaves out BigInts and symbols. */
export const nonPrimitivesIn = (type: Type): Type => objectsIn(type, (cls) => !cls.primitive);

export function withoutSpecials(type: Type, specials: number): Type {
  if (!(type.specials & specials)) return type;
  return makeType(type.specials & ~specials, type.number, type.strings, type.classes, type.object);
}

/** `type` without any of the parts that `part` has. */
export function without(type: Type, part: Type): Type {
  if (type === part) return NEVER;
  const classes = filterClasses(type, part, false);
  return makeType(
    type.specials & ~part.specials,
    part.number ? undefined : type.number,
    part.strings ? undefined : type.strings,
    classes,
    classes.length > 0 ? type.object : undefined,
  );
}

export const TYPEOF_RESULTS = [
  "undefined",
  "boolean",
  "number",
  "string",
  "bigint",
  "symbol",
  "function",
  "object",
] as const;

export function withTypeof(type: Type, result: string): Type {
  switch (result) {
    case "undefined":
      return specialsIn(type, ANY_UNDEFINED);
    case "boolean":
      return specialsIn(type, ANY_BOOLEAN);
    case "number":
      return makeType(type.specials & Special.missingNaN, type.number);
    case "string":
      return stringsIn(type);
    case "bigint":
    case "symbol":
      return objectsIn(type, (cls) => cls.primitive === result);
    case "function":
      return objectsIn(type, (cls) => cls.isCallable);
    case "object":
      return union(
        objectsIn(type, (cls) => !cls.isCallable && !cls.primitive),
        specialsIn(type, Special.null),
      );
    default:
      return NEVER;
  }
}

/** `type` without one constant, as far as the lattice can say so. */
export function withoutConstant(type: Type, constant: Type): Type {
  const value = constantOf(constant)?.value;
  const range = intervalOf(type);
  if (constant.specials) return withoutSpecials(type, equalSpecials(constant.specials));
  if (typeof value === "number" && range) {
    const { number } = intType(range.low + +(range.low === value), range.high - +(range.high === value));
    return makeType(type.specials, number, type.strings, type.classes, type.object);
  }
  if (typeof value === "string" && type.strings && type.strings !== "any") {
    const kept = type.strings.filter((text) => text !== value);
    return makeType(type.specials, type.number, kept.length > 0 ? kept : undefined, type.classes, type.object);
  }
  const isOnlyOne = value !== undefined && (type.object === value || constant.classes[0]?.singleton === value);
  return isOnlyOne ? without(type, constant) : type;
}

/** The special values that are `===` to one of these. */
export function equalSpecials(specials: number): number {
  return (specials & ANY_UNDEFINED ? specials | ANY_UNDEFINED : specials) & ~Special.missingNaN;
}

const ZERO = primitiveType(0);
const EMPTY_TEXT = primitiveType("");

export function withTruthiness(type: Type, truthy: boolean): Type {
  const { number, strings } = type;
  if (truthy) {
    const nonZero = number ? withoutConstant(type, ZERO) : type;
    const rest = strings ? withoutConstant(nonZero, EMPTY_TEXT) : nonZero;
    const isFalsyFloat = number?.kind === "float" && number.constant !== undefined && !number.constant;
    return makeType(
      type.specials & Special.true,
      isFalsyFloat ? undefined : rest.number,
      rest.strings,
      rest.classes,
      rest.object,
    );
  }
  let falsy = union(specialsIn(type, ~Special.true), bigintsIn(type));
  if (number?.kind === "int" && number.low <= 0 && number.high >= 0) falsy = union(falsy, ZERO);
  if (number?.kind === "float" && !number.constant) falsy = union(falsy, numbersIn(type));
  return strings === "any" || strings?.includes("") ? union(falsy, EMPTY_TEXT) : falsy;
}
