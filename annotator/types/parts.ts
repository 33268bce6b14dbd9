// Cuts types into the parts that a run-time test can tell apart: each special value, all numbers, all
// strings, and each class.

import type { ClassDef } from "../classes.ts";
import {
  ANY_BOOLEAN,
  ANY_UNDEFINED,
  classesOf,
  constantOf,
  intervalOf,
  intType,
  NEVER,
  numberType,
  primitiveType,
  Special,
  specialType,
  type Type,
  union,
} from "./type.ts";

export const specialsIn = (type: Type, specials: number): Type => specialType(type.specials & specials);
export const numbersIn = (type: Type): Type => numberType(type.number);
export const stringsIn = (type: Type): Type => ({ ...NEVER, strings: type.strings });

export function objectsIn(type: Type, accepts: (cls: ClassDef) => boolean = () => true): Type {
  const classes = classesOf(type).filter(accepts);
  return { ...NEVER, classes, object: classes.length > 0 ? type.object : undefined };
}

export const withoutSpecials = (type: Type, specials: number): Type =>
  type.specials & specials ? { ...type, specials: type.specials & ~specials } : type;

/** `type` without any of the parts that `part` has. */
export function without(type: Type, part: Type): Type {
  const dropped = new Set(classesOf(part));
  return {
    ...objectsIn(type, (cls) => !dropped.has(cls)),
    specials: type.specials & ~part.specials,
    number: part.number ? undefined : type.number,
    strings: part.strings ? undefined : type.strings,
  };
}

export const TYPEOF_RESULTS = ["undefined", "boolean", "number", "string", "function", "object"] as const;

export function withTypeof(type: Type, result: string): Type {
  switch (result) {
    case "undefined":
      return specialsIn(type, ANY_UNDEFINED);
    case "boolean":
      return specialsIn(type, ANY_BOOLEAN);
    case "number":
      return { ...numbersIn(type), specials: type.specials & Special.missingNaN };
    case "string":
      return stringsIn(type);
    case "function":
      return objectsIn(type, (cls) => cls.isCallable);
    case "object":
      return { ...objectsIn(type, (cls) => !cls.isCallable), specials: type.specials & Special.null };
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
    return { ...type, number };
  }
  if (typeof value === "string" && type.strings && type.strings !== "any") {
    const kept = type.strings.filter((text) => text !== value);
    return { ...type, strings: kept.length > 0 ? kept : undefined };
  }
  const isOnlyOne = value !== undefined && (type.object === value || constant.classes[0]?.singleton === value);
  return isOnlyOne ? without(type, constant) : type;
}

/** The special values that are `===` to one of these. */
export function equalSpecials(specials: number): number {
  return (specials & ANY_UNDEFINED ? specials | ANY_UNDEFINED : specials) & ~Special.missingNaN;
}

export function withTruthiness(type: Type, truthy: boolean): Type {
  const { number, strings } = type;
  if (truthy) {
    const rest = withoutConstant(withoutConstant(type, primitiveType(0)), primitiveType(""));
    const isFalsyFloat = number?.kind === "float" && number.constant !== undefined && !number.constant;
    return { ...rest, specials: type.specials & Special.true, number: isFalsyFloat ? undefined : rest.number };
  }
  let falsy = specialsIn(type, ~Special.true);
  if (number?.kind === "int" && number.low <= 0 && number.high >= 0) falsy = union(falsy, primitiveType(0));
  if (number?.kind === "float" && !number.constant) falsy = union(falsy, numbersIn(type));
  return strings === "any" || strings?.includes("") ? union(falsy, primitiveType("")) : falsy;
}
