// Sets of possible values. Integers are themselves, a `ref` is its address, and a `box` is the address in it,
// or BOXED_NUMBER. The only addresses that tests mention are those of frozen objects, so no move of an object
// takes it out of its range. Nothing is tracked for an `f64`.

import type { OpName } from "../../rtyper/lowlevel/ops.ts";
import type { Const, LowType } from "../../rtyper/lowlevel/program.ts";

export interface Range {
  readonly low: number;
  readonly high: number;
  /** A few values between the bounds that are ruled out. */
  readonly holes?: readonly number[];
}

const MAX_HOLES = 6;
const BOXED_NUMBER = -1;

/** Every range has the same properties, which V8 handles much faster than two shapes. */
export const between = (low: number, high: number, holes?: readonly number[]): Range => ({ low, high, holes });
export const exactly = (value: number): Range => between(value, value);

export const FULL: Readonly<Record<LowType, Range>> = {
  i32: between(-(2 ** 31), 2 ** 31 - 1),
  wide: between(-(2 ** 63), 2 ** 63),
  f64: between(-Infinity, Infinity),
  ref: between(0, 2 ** 32),
  box: between(BOXED_NUMBER, 2 ** 32),
};
export const NUMBERS = exactly(BOXED_NUMBER);
export const TRUE = exactly(1);
export const FALSE = exactly(0);
const BOOLEAN = between(0, 1);
export const SAFE = between(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

export const isSingle = ({ low, high }: Range): boolean => low === high;
export const isWithin = (inner: Range, outer: Range): boolean => inner.low >= outer.low && inner.high <= outer.high;

export const contains = ({ low, high, holes }: Range, value: number): boolean =>
  value >= low && value <= high && !holes?.includes(value);

/** Beyond the safe integers a step of one is lost to rounding, so a bound stays where it is. */
export const step = (bound: number, by: 1 | -1): number => (Number.isSafeInteger(bound) ? bound + by : bound);

export function rangeOfConstant({ type, value, holdsRef }: Const): Range {
  if (type === "f64") return FULL.f64;
  return type === "box" && !holdsRef ? NUMBERS : exactly(value);
}

/** Undefined if they have nothing in common. */
export function intersect(a: Range, b: Range): Range | undefined {
  let low = Math.max(a.low, b.low);
  let high = Math.min(a.high, b.high);
  if (!a.holes && !b.holes) return low <= high ? between(low, high) : undefined;
  const all =
    a.holes && b.holes ? a.holes.concat(b.holes.filter((hole) => !a.holes!.includes(hole))) : (a.holes ?? b.holes)!;
  while (all.includes(low) && step(low, 1) !== low) low++;
  while (all.includes(high) && step(high, -1) !== high) high--;
  if (low > high || (low === high && all.includes(low))) return undefined;
  const holes = all.filter((hole) => hole >= low && hole <= high).slice(-MAX_HOLES);
  return between(low, high, holes.length > 0 ? holes : undefined);
}

export function unite(a: Range, b: Range): Range {
  const bounds = between(Math.min(a.low, b.low), Math.max(a.high, b.high));
  if (!a.holes && !b.holes) return bounds;
  const holes = [...(a.holes ?? []), ...(b.holes ?? [])].filter((hole) => !contains(a, hole) && !contains(b, hole));
  return intersect(bounds, between(bounds.low, bounds.high, [...new Set(holes)]))!;
}

export const allBut = (type: LowType, value: number): Range => between(FULL[type].low, FULL[type].high, [value]);

export function truthOf(range: Range): boolean | undefined {
  if (!contains(range, 0)) return true;
  return isSingle(range) ? false : undefined;
}

const outcome = (always: boolean, never: boolean): Range => (always ? TRUE : never ? FALSE : BOOLEAN);
const less = (a: Range, b: Range): Range => outcome(a.high < b.low, a.low >= b.high);
const not = ({ low, high }: Range): Range => between(1 - high, 1 - low);
const equal = (a: Range, b: Range): Range => outcome(isSingle(a) && isSingle(b) && a.low === b.low, !intersect(a, b));

function lessUnsigned(a: Range, b: Range): Range {
  if ((a.low >= 0 && b.low >= 0) || (a.high < 0 && b.high < 0)) return less(a, b);
  return outcome(a.low >= 0 && b.high < 0, (a.high < 0 && b.low >= 0) || truthOf(b) === false);
}

/** Arithmetic that may leave `limits` wraps around or rounds, and then gives nothing to go on. */
function spanning(limits: Range, ...values: number[]): Range | undefined {
  // Adding zero turns -0 into 0.
  const range = between(Math.min(...values) + 0, Math.max(...values) + 0);
  return isWithin(range, limits) ? range : undefined;
}

function arithmetic(name: string, limits: Range, a: Range, b: Range): Range | undefined {
  if (!isWithin(a, limits) || !isWithin(b, limits)) return undefined;
  switch (name) {
    case "add":
      return spanning(limits, a.low + b.low, a.high + b.high);
    case "sub":
      return spanning(limits, a.low - b.high, a.high - b.low);
    default:
      return spanning(limits, a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
  }
}

/** What an op gives for operands in these ranges, or undefined if that is anything of its type. */
export function rangeOfOp(op: OpName, a: Range, b: Range, c: Range): Range | undefined {
  switch (op) {
    case "i32.add":
    case "i32.sub":
    case "i32.mul":
      return arithmetic(op.slice(-3), FULL.i32, a, b);
    case "wide.add":
    case "wide.sub":
    case "wide.mul":
      return arithmetic(op.slice(-3), SAFE, a, b);
    case "i32.rem":
    case "wide.rem":
      return b.low > 0 ? between(a.low >= 0 ? 0 : step(-b.high, 1), step(b.high, -1)) : undefined;
    case "i32.and":
      if (a.low < 0 && b.low < 0) return undefined;
      return between(0, Math.min(a.low < 0 ? Infinity : a.high, b.low < 0 ? Infinity : b.high));
    case "i32.or":
      if (a.low < 0 || b.low < 0) return undefined;
      return between(Math.max(a.low, b.low), 2 ** (32 - Math.clz32(a.high | b.high)) - 1);
    case "i32.shr":
      return isSingle(b) ? between(a.low >> b.low, a.high >> b.low) : undefined;
    case "i32.shrUnsigned":
      return isSingle(b) && (b.low & 31) !== 0 ? between(0, (a.low >= 0 ? a.high : -1) >>> b.low) : undefined;

    case "i32.eq":
    case "wide.eq":
    case "ref.eq":
      return equal(a, b);
    case "i32.ne":
    case "wide.ne":
      return not(equal(a, b));
    case "box.eq":
      return contains(a, BOXED_NUMBER) && contains(b, BOXED_NUMBER) ? BOOLEAN : equal(a, b);
    case "i32.lt":
    case "wide.lt":
    case "ref.below":
      return less(a, b);
    case "i32.le":
    case "wide.le":
      return not(less(b, a));
    case "i32.ltUnsigned":
    case "wide.ltUnsigned":
      return lessUnsigned(a, b);
    case "i32.leUnsigned":
      return not(lessUnsigned(b, a));
    case "f64.eq":
    case "f64.ne":
    case "f64.lt":
    case "f64.le":
      return BOOLEAN;
    case "wide.isSafe":
      return outcome(isWithin(a, SAFE), !intersect(a, SAFE));
    case "box.isNumber":
      return equal(a, NUMBERS);

    case "i32.toWide":
    case "ref.toBox":
      return a;
    case "wide.round":
      return isWithin(a, SAFE) ? a : undefined;
    case "i32.toWideUnsigned":
      return a.low >= 0 ? a : between(0, 2 ** 32 - 1);
    case "wide.toI32":
      return isWithin(a, FULL.i32) ? a : undefined;
    case "box.toRef":
      return intersect(a, FULL.ref);
    case "f64.toBox":
      return NUMBERS;
    case "select": {
      const truth = truthOf(a);
      return truth === undefined ? unite(b, c) : truth ? b : c;
    }

    case "load.u8":
      return between(0, 0xff);
    case "load.i8":
      return between(-0x80, 0x7f);
    case "load.u16":
      return between(0, 0xffff);
    case "load.i16":
      return between(-0x8000, 0x7fff);
    default:
      return undefined;
  }
}
