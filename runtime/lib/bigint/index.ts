// The BigInt class, and what the operators call. To the annotator an instance of JsBigInt is a primitive, so a
// `bigint` anywhere else in the library is one of these.

import { assumeInt } from "../../intrinsics/index.ts";
import { toInteger, toNumber, toNumberHinted, toText } from "../conversions.ts";
import { throwRangeError, throwSyntaxError, throwTypeError } from "../errors.ts";
import { add, compare, equals, hash, isNonZero, multiply, negate, power, subtract } from "./arithmetic.ts";
import { and, or, shiftLeft, shiftRight, wrapSigned, wrapUnsigned, xor } from "./bits.ts";
import { compareWithNumber, fromWhole, toNumber as nearestNumber } from "./numbers.ts";
import { divide, remainder } from "./quotients.ts";
import { parse, toDigits } from "./text.ts";
import { JsBigInt, ONE, ZERO } from "./value.ts";

const ours = (value: bigint): JsBigInt => value as unknown as JsBigInt;

function fromPrimitive(value: unknown): JsBigInt {
  if (typeof value === "bigint") return ours(value);
  if (typeof value === "boolean") return value ? ONE : ZERO;
  if (typeof value === "string") return parse(value) ?? throwSyntaxError(`Cannot convert ${value} to a BigInt`);
  return throwTypeError(`Cannot convert ${String(value)} to a BigInt`);
}

/** ToBigInt, which unlike `BigInt()` takes no number. */
export const toBigInt = (value: unknown): JsBigInt => fromPrimitive(toNumberHinted(value));

function toWidth(bits: unknown): number {
  const width = toInteger(bits);
  if (width < 0 || width > Number.MAX_SAFE_INTEGER)
    throwRangeError("Invalid value: not (convertible to) a safe integer");
  return assumeInt(width, 0, Number.MAX_SAFE_INTEGER);
}

class Members {
  static $call(given: unknown): JsBigInt {
    const value = toNumberHinted(given);
    if (typeof value !== "number") return fromPrimitive(value);
    if (Number.isInteger(value)) return fromWhole(value);
    return throwRangeError(`The number ${toText(value)} cannot be converted to a BigInt because it is not an integer`);
  }

  static asIntN(bits: unknown, value: unknown): JsBigInt {
    const width = toWidth(bits);
    return wrapSigned(toBigInt(value), width);
  }

  static asUintN(bits: unknown, value: unknown): JsBigInt {
    const width = toWidth(bits);
    return wrapUnsigned(toBigInt(value), width);
  }

  get [Symbol.toStringTag](): string {
    return "BigInt";
  }

  toString(this: JsBigInt, radix?: unknown): string {
    const base = radix === undefined ? 10 : toInteger(radix);
    if (base < 2 || base > 36) throwRangeError("toString() radix must be between 2 and 36");
    return toDigits(this, assumeInt(base, 2, 36));
  }

  valueOf(): this {
    return this;
  }

  $toNumber(this: JsBigInt): number {
    return nearestNumber(this);
  }

  $hash(this: JsBigInt): number {
    return hash(this);
  }
}

for (const [target, source] of [
  [JsBigInt, Members],
  [JsBigInt.prototype, Members.prototype],
]) {
  for (const key of Reflect.ownKeys(source)) {
    if (!Object.hasOwn(target, key)) Object.defineProperty(target, key, Object.getOwnPropertyDescriptor(source, key)!);
  }
}

/** Negative, zero, positive or NaN, as `x` is to another primitive. */
function compareWith(x: JsBigInt, other: unknown): number {
  if (typeof other === "bigint") return compare(x, ours(other));
  if (typeof other !== "string") return compareWithNumber(x, toNumber(other));
  const parsed = parse(other);
  return parsed === null ? NaN : compare(x, parsed);
}

/** By the name under which the annotator calls each. */
export const operations = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "%": remainder,
  "**": power,
  "&": and,
  "|": or,
  "^": xor,
  "<<": shiftLeft,
  ">>": shiftRight,
  ">>>": (): never => throwTypeError("BigInts have no unsigned right shift, use >> instead"),
  negate,
  equals,
  isNonZero,
  compareWith,
};

export const replacements: [object, object][] = [[BigInt, JsBigInt]];
