// Date. It holds one time value, and its local methods are the UTC ones behind a check of the zone.

import { floor, unsupported } from "../../intrinsics/index.ts";
import { toNumber, toPrimitive, toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { currentTime } from "../io/clocks.ts";
import { clipped, DAY, fieldOf, fieldsOf, HOURS, MILLISECONDS, MINUTES, MONTH, SECONDS } from "./calendar.ts";
import { timeOf, WEEKDAY, YEAR } from "./calendar.ts";
import { clockText, dayText, INVALID, isoText, utcText, ZONE } from "./format.ts";
import { parseDate } from "./parse.ts";
import { requireUtcZone } from "./zone.ts";

/** Converts arguments into the fields from `first` to `last`. The first is converted even if it is absent. */
function assign(fields: number[], first: number, last: number, args: unknown[]): void {
  let field = first;
  if (args.length === 0) fields[first] = NaN;
  for (const arg of args) if (field <= last) fields[field++] = toNumber(arg);
}

function timeFromFields(args: unknown[]): number {
  const fields = fieldsOf(0);
  assign(fields, YEAR, MILLISECONDS, args);
  const year = Math.trunc(fields[YEAR]);
  if (year >= 0 && year <= 99) fields[YEAR] = 1900 + year;
  return clipped(timeOf(fields));
}

function timeFromValue(given: unknown): number {
  if (given instanceof JsDate) return given.$time;
  const value = toPrimitive(given);
  return typeof value === "string" ? parseDate(value) : clipped(toNumber(value));
}

/** The time value, for a method that gives local time. */
function local(date: JsDate): number {
  const time = date.$time;
  if (time === time) requireUtcZone();
  return time;
}

export class JsDate {
  declare $time: number;

  constructor(...args: unknown[]) {
    if (args.length > 1) requireUtcZone();
    this.$time = args.length === 0 ? JsDate.now() : args.length === 1 ? timeFromValue(args[0]) : timeFromFields(args);
  }

  static $call(): string {
    return new JsDate().toString();
  }

  static $freeze(host: Date): object {
    return { $time: Date.prototype.getTime.call(host) };
  }

  static now(): number {
    return floor(currentTime());
  }

  static parse(text: unknown): number {
    return parseDate(toText(text));
  }

  static UTC(...args: unknown[]): number {
    return timeFromFields(args);
  }

  [Symbol.toPrimitive](hint: string): unknown {
    const value: unknown = hint === "number" ? this.valueOf() : this.toString();
    return typeof value === "object" && value !== null ? unsupported("a Date that converts to an object") : value;
  }

  valueOf(): number {
    return this.$time;
  }

  getTime(): number {
    return this.$time;
  }

  setTime(time: unknown): number {
    return (this.$time = clipped(toNumber(time)));
  }

  getTimezoneOffset(): number {
    return local(this) * 0 + 0;
  }

  toISOString(): string {
    return this.$time === this.$time ? isoText(this.$time) : throwRangeError("Invalid time value");
  }

  /** As `console.log` shows it. */
  $inspect(): string {
    return this.$time === this.$time ? isoText(this.$time) : INVALID;
  }

  toJSON(): string | null {
    return this.$time === this.$time ? this.toISOString() : null;
  }

  toUTCString(): string {
    return this.$time === this.$time ? utcText(this.$time) : INVALID;
  }

  toDateString(): string {
    return this.$time === this.$time ? dayText(local(this)) : INVALID;
  }

  toTimeString(): string {
    return this.$time === this.$time ? `${clockText(local(this))} ${ZONE}` : INVALID;
  }

  toString(): string {
    return this.$time === this.$time ? `${dayText(local(this))} ${clockText(this.$time)} ${ZONE}` : INVALID;
  }
}

type Getter = (this: JsDate) => number;
type Setter = (this: JsDate, ...args: unknown[]) => number;

const getter = (field: number, isLocal: boolean): Getter =>
  function () {
    return fieldOf(isLocal ? local(this) : this.$time, field);
  };

const setter = (field: number, isLocal: boolean): Setter =>
  function (...args) {
    if (isLocal) requireUtcZone();
    // Only setting the year revives an invalid date.
    const fields = fieldsOf(field === YEAR && this.$time !== this.$time ? 0 : this.$time);
    assign(fields, field, field <= DAY ? DAY : MILLISECONDS, args);
    return (this.$time = clipped(timeOf(fields)));
  };

const FIELDS = { FullYear: YEAR, Month: MONTH, Date: DAY, Day: WEEKDAY };
const CLOCK_FIELDS = { Hours: HOURS, Minutes: MINUTES, Seconds: SECONDS, Milliseconds: MILLISECONDS };
for (const [name, field] of Object.entries({ ...FIELDS, ...CLOCK_FIELDS })) {
  for (const zone of ["", "UTC"]) {
    Object.defineProperty(JsDate.prototype, `get${zone}${name}`, { value: getter(field, zone === "") });
    if (field !== WEEKDAY)
      Object.defineProperty(JsDate.prototype, `set${zone}${name}`, { value: setter(field, zone === "") });
  }
}

export const replacements: [object, object][] = [[Date, JsDate]];
