// The Number class, and the global functions that go with it.

import { abs, assumeInt, isKnownInt } from "../../intrinsics/index.ts";
import type { JsBigInt } from "../bigint/value.ts";
import { toInteger, toNumber, toOperand, toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { isWhole } from "../math/bits.ts";
import {
  isFiniteNumber,
  nonFiniteText,
  numberToText,
  shortestWithExponent,
  withDecimals,
  withExponent,
  withPrecision,
} from "./format.ts";
import { leadingFloat, leadingInteger } from "./parse.ts";
import { radixText } from "./radix.ts";

export { power } from "../math/power.ts";
export { remainder, toInt32 } from "./arithmetic.ts";
export { numberToText } from "./format.ts";
export { textToNumber } from "./parse.ts";

const MAX_DIGITS = 100;

const jsParseFloat = (text: unknown): number => leadingFloat(toText(text));
const jsParseInt = (text: unknown, radix?: unknown): number => leadingInteger(toText(text), (radix as number) | 0);
const jsIsNaN = (value: unknown): boolean => JsNumber.isNaN(toNumber(value));
const jsIsFinite = (value: unknown): boolean => isFiniteNumber(toNumber(value));

function checkDigits(digits: number, least: number, complaint: string): number {
  if (digits < least || digits > MAX_DIGITS) throwRangeError(complaint);
  return assumeInt(digits, 0, MAX_DIGITS);
}

export class JsNumber {
  static readonly EPSILON = Number.EPSILON;
  static readonly MAX_SAFE_INTEGER = Number.MAX_SAFE_INTEGER;
  static readonly MAX_VALUE = Number.MAX_VALUE;
  static readonly MIN_SAFE_INTEGER = Number.MIN_SAFE_INTEGER;
  static readonly MIN_VALUE = Number.MIN_VALUE;
  static readonly NaN = NaN;
  static readonly NEGATIVE_INFINITY = -Infinity;
  static readonly POSITIVE_INFINITY = Infinity;
  static readonly parseFloat = jsParseFloat;
  static readonly parseInt = jsParseInt;

  declare readonly $primitive: number;

  constructor(...args: unknown[]) {
    this.$primitive = args.length === 0 ? 0 : JsNumber.$call(args[0]);
  }

  static $freeze(host: object): object {
    return { $primitive: Number.prototype.valueOf.call(host) };
  }

  static $call(given: unknown): number {
    if (typeof given === "number") return given;
    const value = toOperand(given);
    return typeof value === "bigint" ? (value as unknown as JsBigInt).$toNumber() : toNumber(value);
  }

  static $call$0(): number {
    return 0;
  }

  static isFinite(value: unknown): boolean {
    return typeof value === "number" && isFiniteNumber(value);
  }

  static isInteger(value: unknown): boolean {
    return typeof value === "number" && (isKnownInt(value) ? value === value : isWhole(value));
  }

  static isNaN(value: unknown): boolean {
    return typeof value === "number" && value !== value;
  }

  static isSafeInteger(value: unknown): boolean {
    return typeof value === "number" && JsNumber.isInteger(value) && abs(value) < 2 ** 53;
  }

  toExponential(this: number, decimals?: unknown): string {
    const digits = toInteger(decimals);
    if (!isFiniteNumber(this)) return nonFiniteText(this);
    if (decimals === undefined) return shortestWithExponent(this);
    return withExponent(this, checkDigits(digits, 0, "toExponential() argument must be between 0 and 100"));
  }

  toFixed(this: number, decimals?: unknown): string {
    return withDecimals(
      this,
      checkDigits(toInteger(decimals), 0, "toFixed() digits argument must be between 0 and 100"),
    );
  }

  toPrecision(this: number, precision?: unknown): string {
    if (precision === undefined) return numberToText(this);
    const digits = toInteger(precision);
    if (!isFiniteNumber(this)) return nonFiniteText(this);
    return withPrecision(this, checkDigits(digits, 1, "toPrecision() argument must be between 1 and 100"));
  }

  toString(this: number, radix?: unknown): string {
    if (radix === undefined) return numberToText(this);
    const base = toInteger(radix);
    if (base === 10) return numberToText(this);
    if (base < 2 || base > 36) throwRangeError("toString() radix argument must be between 2 and 36");
    return radixText(this, assumeInt(base, 2, 36));
  }

  valueOf(this: number): number {
    return this;
  }
}

Object.defineProperty(JsNumber.prototype, "$primitive", { value: 0, writable: true });

export const replacements: [object, object][] = [
  [Number, JsNumber],
  [parseFloat, jsParseFloat],
  [parseInt, jsParseInt],
  [isNaN, jsIsNaN],
  [isFinite, jsIsFinite],
];
