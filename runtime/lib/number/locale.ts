// `toLocaleString` of numbers, BigInts and arrays, for American English.

import { toNumber, toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";

const USUAL_MOST_DECIMALS = 3;
const MAX_DECIMALS = 20;

const failOnRequest = (): never =>
  fatal("toLocaleString is only supported for en-US, with minimumFractionDigits and maximumFractionDigits");

class Format {
  /** The number of decimals, or -1 if it was not given. */
  least = -1;
  most = -1;

  constructor(locale: unknown, options: unknown) {
    if (locale !== undefined && locale !== "en" && locale !== "en-US") failOnRequest();
    if (options !== undefined) {
      // Inherited options would count too.
      if ((Object.getPrototypeOf(options) ?? Object.prototype) !== Object.prototype) failOnRequest();
      for (const [name, value] of Object.entries(options as object)) this.take(name, value);
    }
    if (this.most < 0) this.most = Math.max(this.least, USUAL_MOST_DECIMALS);
    if (this.least > this.most) throwRangeError("maximumFractionDigits value is out of range.");
  }

  take(name: string, value: unknown): void {
    if (value === undefined) return;
    if (name !== "minimumFractionDigits" && name !== "maximumFractionDigits") failOnRequest();
    const count = toNumber(value);
    if (!(count >= 0 && count <= MAX_DECIMALS)) throwRangeError(`${name} value is out of range.`);
    if (name === "minimumFractionDigits") this.least = count | 0;
    else this.most = count | 0;
  }

  write(isNegative: boolean, whole: string, decimals: string): string {
    let text = isNegative ? "-" : "";
    for (let index = 0; index < whole.length; index++) {
      text += index > 0 && (whole.length - index) % 3 === 0 ? "," + whole.charAt(index) : whole.charAt(index);
    }
    let count = decimals.length;
    while (decimals.charAt(count - 1) === "0") count--;
    const fraction = decimals.slice(0, count).padEnd(this.least, "0");
    return fraction === "" ? text : `${text}.${fraction}`;
  }
}

/** Adds one to a string of digits that starts with a zero. */
function nextDigits(digits: string): string {
  let last = digits.length - 1;
  while (digits.charAt(last) === "9") last--;
  return (digits.slice(0, last) + String.fromCharCode(digits.charCodeAt(last) + 1)).padEnd(digits.length, "0");
}

/** Unlike `toFixed`, it rounds the shortest digits that stand for the number, so 1.0005 goes up. */
function numberText(value: number, format: Format): string {
  const isNegative = value < 0 || 1 / value < 0;
  if (!Number.isFinite(value)) return value !== value ? "NaN" : isNegative ? "-∞" : "∞";
  const shortest = Math.abs(value).toExponential();
  const mark = shortest.indexOf("e");
  const exponent = Number(shortest.slice(mark + 1)) | 0;
  const point = Math.max(exponent, 0) + 2;
  const end = point + format.most;
  const all = ("0".repeat(point - exponent - 1) + shortest.charAt(0) + shortest.slice(2, mark)).padEnd(end + 1, "0");
  const digits = all.charAt(end) >= "5" ? nextDigits(all.slice(0, end)) : all.slice(0, end);
  return format.write(isNegative, digits.slice(digits.startsWith("0") ? 1 : 0, point), digits.slice(point));
}

type Item = { toLocaleString(locale: unknown, options: unknown): unknown } | null | undefined;

const methods = {
  ofNumber(this: unknown, locale?: unknown, options?: unknown): string {
    return numberText(Number.prototype.valueOf.call(this), new Format(locale, options));
  },

  ofBigInt(this: unknown, locale?: unknown, options?: unknown): string {
    const value = BigInt.prototype.valueOf.call(this);
    return new Format(locale, options).write(value < 0n, toText(value < 0n ? -value : value), "");
  },

  ofList(this: ArrayLike<Item>, locale?: unknown, options?: unknown): string {
    let text = "";
    for (let index = 0, length = this.length; index < length; index++) {
      const item = this[index];
      if (index > 0) text += ",";
      if (item !== undefined && item !== null) text += toText(item.toLocaleString(locale, options));
    }
    return text;
  },

  ofObject(this: object): unknown {
    return this.toString();
  },
};

export const replacements: [object, object][] = [
  [Number.prototype.toLocaleString, methods.ofNumber],
  [BigInt.prototype.toLocaleString, methods.ofBigInt],
  [Array.prototype.toLocaleString, methods.ofList],
  [Uint8Array.prototype.toLocaleString, methods.ofList],
  [Object.prototype.toLocaleString, methods.ofObject],
];
