// The replacements for `String` and `Boolean`.

import { inBounds, stringLength } from "../../intrinsics/index.ts";
import { toInteger, toNumber, toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { building } from "./building.ts";
import { casing } from "./casing.ts";
import { MAX_CODE_POINT, pointString } from "./codePoints.ts";
import { collating } from "./collating.ts";
import { concat } from "./core.ts";
import { unitString } from "./forms.ts";
import { matching } from "./matching.ts";
import { normalizing } from "./normalizing.ts";
import { reading } from "./reading.ts";
import { replacing } from "./replacing.ts";
import { searching } from "./searching.ts";
import { slicing } from "./slicing.ts";

function fromUnit(code: unknown): string {
  return unitString(toNumber(code) & 0xffff);
}

function fromPoint(code: unknown): string {
  const point = toNumber(code);
  return inBounds(point, MAX_CODE_POINT + 1) ? pointString(point) : throwRangeError(`Invalid code point ${point}`);
}

export class JsString {
  declare readonly $primitive: string;

  constructor(...args: unknown[]) {
    this.$primitive = args.length === 0 ? "" : toText(args[0]);
  }

  static $freeze(host: object): object {
    return { $primitive: String.prototype.valueOf.call(host) };
  }

  static $call(value: unknown): string {
    return typeof value === "symbol" ? value.toString() : toText(value);
  }

  /** A default parameter would not do: `String()` is not `String(undefined)`. */
  static $call$0(): string {
    return "";
  }

  static fromCharCode(...codes: unknown[]): string {
    let text = "";
    for (let index = 0; index < codes.length; index++) text = concat(text, fromUnit(codes[index]));
    return text;
  }

  static fromCharCode$1(code: unknown): string {
    return fromUnit(code);
  }

  static fromCodePoint(...codes: unknown[]): string {
    let text = "";
    for (let index = 0; index < codes.length; index++) text = concat(text, fromPoint(codes[index]));
    return text;
  }

  static fromCodePoint$1(code: unknown): string {
    return fromPoint(code);
  }

  static raw(template: { raw: ArrayLike<unknown> }, ...values: unknown[]): string {
    const pieces = template.raw;
    let text = "";
    for (let index = 0, length = toInteger(pieces.length); index < length; index++) {
      if (index > 0 && index <= values.length) text = concat(text, toText(values[index - 1]));
      text = concat(text, toText(pieces[index]));
    }
    return text;
  }

  get length(): number {
    return stringLength(typeof this === "string" ? this : this.$primitive);
  }

  toString(this: string): string {
    return this;
  }

  valueOf(this: string): string {
    return this;
  }
}

Object.assign(
  JsString.prototype,
  reading,
  searching,
  slicing,
  building,
  matching,
  replacing,
  casing,
  normalizing,
  collating,
);

export class JsBoolean {
  declare readonly $primitive: boolean;

  constructor(value?: unknown) {
    this.$primitive = !!value;
  }

  static $freeze(host: object): object {
    return { $primitive: Boolean.prototype.valueOf.call(host) };
  }

  static $call(value?: unknown): boolean {
    return !!value;
  }

  toString(this: boolean): string {
    return toText(this);
  }

  valueOf(this: boolean): boolean {
    return this;
  }
}

Object.defineProperty(JsString.prototype, "$primitive", { value: "", writable: true });
Object.defineProperty(JsBoolean.prototype, "$primitive", { value: false, writable: true });

export const replacements: [object, object][] = [
  [String, JsString],
  [Boolean, JsBoolean],
];
