// The lattice of inferred types. A type is a set of values, kept as four independent parts: special values,
// numbers, strings and objects. Every operation here is pure.

import {
  TYPE_FALSE,
  TYPE_HOLE,
  TYPE_MISSING,
  TYPE_MISSING_NAN,
  TYPE_NULL,
  TYPE_TRUE,
  TYPE_UNDEFINED,
} from "../../runtime/gc/layout.ts";
import type { ClassDef } from "../classes.ts";

/** One bit for each special value, at the position of its type id. */
export const Special = {
  null: 1 << TYPE_NULL,
  undefined: 1 << TYPE_UNDEFINED,
  /** `undefined` that came from reading what is not there. Arithmetic may assume that it does not happen. */
  missing: 1 << TYPE_MISSING,
  /** The same for NaN. */
  missingNaN: 1 << TYPE_MISSING_NAN,
  /** An absent field or item, or an uninitialized variable. Programs never see it. */
  hole: 1 << TYPE_HOLE,
  false: 1 << TYPE_FALSE,
  true: 1 << TYPE_TRUE,
} as const;

export const ANY_UNDEFINED = Special.undefined | Special.missing;
export const ANY_MISSING = Special.missing | Special.missingNaN;
export const NULLISH = Special.null | ANY_UNDEFINED;
export const ANY_BOOLEAN = Special.false | Special.true;

/** Integers from `low` to `high`, never -0. */
export interface Interval {
  readonly kind: "int";
  readonly low: number;
  readonly high: number;
}

/** Any number, or one constant that is not an integer. */
export interface Float {
  readonly kind: "float";
  readonly constant?: number;
}

export interface Type {
  readonly specials: number;
  readonly number?: Interval | Float;
  /** A list holds constants, and at run time these are the frozen strings themselves. */
  readonly strings?: readonly string[] | "any";
  /** Sorted by id. Read it through `classesOf`, since classes can be merged later. */
  readonly classes: readonly ClassDef[];
  /** Set if the only object in the type is this frozen one. */
  readonly object?: object;
}

const MAX_STRING_CONSTANTS = 32;

const NO_CLASSES: readonly ClassDef[] = [];

/** Gives every type the same properties in the same order, which makes the whole annotator faster on V8. */
export function makeType(
  specials: number,
  number?: Type["number"],
  strings?: Type["strings"],
  classes = NO_CLASSES,
  object?: object,
): Type {
  return { specials, number, strings, classes, object };
}

export const NEVER = makeType(0);
export const specialType = (specials: number): Type => (specials ? makeType(specials) : NEVER);
export const numberType = (number: Type["number"]): Type => (number ? makeType(0, number) : NEVER);
export const stringType = (strings: Type["strings"]): Type => (strings ? makeType(0, undefined, strings) : NEVER);
export const objectType = (classes: readonly ClassDef[], object?: object): Type =>
  classes.length > 0 ? makeType(0, undefined, undefined, classes, object) : NEVER;
export const intType = (low: number, high: number): Type =>
  low <= high ? numberType({ kind: "int", low: low + 0, high: high + 0 }) : NEVER;
export const classType = (...classes: ClassDef[]): Type => objectType(sortClasses(classes));

export const UNDEFINED = specialType(Special.undefined);
export const MISSING = specialType(Special.missing);
export const HOLE = specialType(Special.hole);
export const BOOLEAN = specialType(ANY_BOOLEAN);
export const FLOAT = numberType({ kind: "float" });
export const INT32 = intType(-(2 ** 31), 2 ** 31 - 1);
export const UINT32 = intType(0, 2 ** 32 - 1);
export const STRING = stringType("any");

export function primitiveType(value: undefined | null | boolean | number | string): Type {
  if (typeof value === "string") return stringType([value]);
  if (typeof value !== "number") return specialType(Special[`${value}`]);
  const isInteger = Number.isSafeInteger(value) && !Object.is(value, -0);
  return isInteger ? intType(value, value) : numberType({ kind: "float", constant: value });
}

function sortClasses(classes: readonly ClassDef[]): ClassDef[] {
  if (classes.length === 1) return [classes[0].canonical];
  return [...new Set(classes.map((cls) => cls.canonical))].sort((a, b) => a.id - b.id);
}

export function classesOf({ classes }: Type): readonly ClassDef[] {
  for (let index = 0; index < classes.length; index++) if (classes[index].mergedInto) return sortClasses(classes);
  return classes;
}

export function isNever(type: Type): boolean {
  return type.specials === 0 && !type.number && !type.strings && type.classes.length === 0;
}

export function intervalOf({ number }: Type): Interval | undefined {
  return number?.kind === "int" ? number : undefined;
}

/** The frozen object that every object in the type is, if there is one. */
export function onlyObject(type: Type): object | undefined {
  return type.object ?? (type.classes.length === 1 ? type.classes[0].singleton : undefined);
}

const SPECIAL_VALUES = new Map<number, unknown>([
  [Special.null, null],
  [Special.undefined, undefined],
  [Special.missing, undefined],
  [Special.missingNaN, NaN],
  [Special.hole, undefined],
  [Special.false, false],
  [Special.true, true],
]);

/** The value, if the type has exactly one. */
export function constantOf(type: Type): { value: unknown } | undefined {
  const { specials, number, strings, classes } = type;
  if (+(specials !== 0) + +!!number + +!!strings + +(classes.length > 0) !== 1) return undefined;
  if (specials) return SPECIAL_VALUES.has(specials) ? { value: SPECIAL_VALUES.get(specials) } : undefined;
  if (number?.kind === "int") return number.low === number.high ? { value: number.low } : undefined;
  if (number) return number.constant === undefined ? undefined : { value: number.constant };
  if (strings) return strings !== "any" && strings.length === 1 ? { value: strings[0] } : undefined;
  const value = onlyObject(type);
  return value && { value };
}

function containsNumbers(outer: Type["number"], inner: Type["number"]): boolean {
  if (!inner || !outer) return !inner;
  if (outer.kind === "int") return inner.kind === "int" && outer.low <= inner.low && inner.high <= outer.high;
  return outer.constant === undefined || (inner.kind === "float" && Object.is(outer.constant, inner.constant));
}

function containsStrings(outer: Type["strings"], inner: Type["strings"]): boolean {
  if (!inner || !outer) return !inner;
  return outer === "any" || outer === inner || (inner !== "any" && inner.every((text) => outer.includes(text)));
}

function containsObjects(outer: Type, inner: Type): boolean {
  if (inner.classes.length === 0) return true;
  if (outer.object && outer.object !== onlyObject(inner)) return false;
  if (outer.classes === inner.classes) return true;
  const available = classesOf(outer);
  let index = 0;
  for (const cls of classesOf(inner)) {
    while (index < available.length && available[index].id < cls.id) index++;
    if (available[index] !== cls) return false;
  }
  return true;
}

export function contains(outer: Type, inner: Type): boolean {
  return (
    outer === inner ||
    ((inner.specials & ~outer.specials) === 0 &&
      containsNumbers(outer.number, inner.number) &&
      containsStrings(outer.strings, inner.strings) &&
      containsObjects(outer, inner))
  );
}

function unionOfNumbers(a: Type["number"], b: Type["number"]): Type["number"] {
  if (containsNumbers(a, b)) return a;
  if (containsNumbers(b, a)) return b;
  if (a?.kind !== "int" || b?.kind !== "int") return FLOAT.number;
  return { kind: "int", low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
}

function unionOfStrings(a: Type["strings"], b: Type["strings"]): Type["strings"] {
  if (!a || !b || a === b) return a ?? b;
  if (a === "any" || b === "any") return "any";
  const both = [...new Set([...a, ...b])].sort();
  return both.length > MAX_STRING_CONSTANTS ? "any" : both;
}

function mergeClasses(a: readonly ClassDef[], b: readonly ClassDef[]): ClassDef[] {
  const both: ClassDef[] = [];
  let index = 0;
  for (const cls of a) {
    for (; index < b.length && b[index].id <= cls.id; index++) if (b[index] !== cls) both.push(b[index]);
    both.push(cls);
  }
  while (index < b.length) both.push(b[index++]);
  return both;
}

export function union(a: Type, b: Type): Type {
  if (contains(a, b)) return a;
  if (contains(b, a)) return b;
  const objects = containsObjects(a, b)
    ? a
    : containsObjects(b, a)
      ? b
      : objectType(mergeClasses(classesOf(a), classesOf(b)));
  const number = unionOfNumbers(a.number, b.number);
  return makeType(
    a.specials | b.specials,
    number,
    unionOfStrings(a.strings, b.strings),
    objects.classes,
    objects.object,
  );
}

export const unionOf = (types: readonly Type[]): Type => types.reduce(union, NEVER);

function commonNumbers(a: Type["number"], b: Type["number"]): Type["number"] {
  if (containsNumbers(b, a)) return a;
  if (containsNumbers(a, b)) return b;
  if (a?.kind !== "int" || b?.kind !== "int") return undefined;
  return intType(Math.max(a.low, b.low), Math.min(a.high, b.high)).number;
}

/** Whether the string exists only once at run time. runtime/gc/layout.ts says which do. */
export const isUniqueString = (text: string): boolean => text === "" || (text.length === 1 && text.charCodeAt(0) < 256);

function commonStrings(a: Type["strings"], b: Type["strings"], isWholeType: boolean): Type["strings"] {
  if (!a || !b) return undefined;
  // A string that equals a constant need not be the frozen one. It becomes that only if the whole type is constant.
  if (a === "any") return b !== "any" && b.length === 1 && (isWholeType || isUniqueString(b[0])) ? b : a;
  const kept = b === "any" ? a : a.filter((text) => b.includes(text));
  return kept.length > 0 ? kept : undefined;
}

/** The classes of `type` that `other` has too, or those that it lacks. */
export function filterClasses(type: Type, other: Type, shared: boolean): readonly ClassDef[] {
  const own = classesOf(type);
  const others = classesOf(other);
  if (own.length === 0 || others.length === 0) return shared ? NO_CLASSES : own;
  let index = 0;
  return own.filter((cls) => {
    while (index < others.length && others[index].id < cls.id) index++;
    return (others[index] === cls) === shared;
  });
}

/** What `type` can be if it is also in `other`. Never larger than `type`. */
export function intersect(type: Type, other: Type): Type {
  if (contains(other, type)) return type;
  const areDistinct = type.object && other.object && type.object !== other.object;
  const classes = areDistinct ? NO_CLASSES : filterClasses(type, other, true);
  const specials = type.specials & other.specials;
  const number = commonNumbers(type.number, other.number);
  // Equality adds back the numbers that a float and an integer may share, so those count as common here.
  const hasOnlyStrings = !specials && !(type.number && other.number) && classes.length === 0;
  const strings = commonStrings(type.strings, other.strings, hasOnlyStrings);
  return makeType(specials, number, strings, classes, classes.length > 0 ? (type.object ?? other.object) : undefined);
}
