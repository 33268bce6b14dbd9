// Reads the formats that the standard defines: ISO 8601, and what `toUTCString` and `toString` give. Node guesses at
// much else, so other text is a stop unless it certainly holds no date.

import { unspecialized } from "../../marks.ts";
import { fatal } from "../io/fatal.ts";
import { digitIn } from "../number/parse.ts";
import { asPosition } from "../string/forms.ts";
import {
  clipped,
  DAY,
  fieldsOf,
  HOURS,
  MILLISECONDS,
  MINUTE,
  MINUTES,
  MONTH,
  SECONDS,
  timeOf,
  YEAR,
} from "./calendar.ts";
import { MONTHS, WEEKDAYS, ZONE } from "./format.ts";
import { requireUtcZone } from "./zone.ts";

/** Node may take a smaller number for a day or a short year. */
const FIRST_PLAIN_YEAR = 100;

class Reader {
  readonly fields = fieldsOf(0);
  position = 0;
  hasFailed = false;

  constructor(readonly text: string) {}

  get isDone(): boolean {
    return !this.hasFailed && this.position === this.text.length;
  }

  skip(word: string): boolean {
    const isThere = this.text.startsWith(word, this.position);
    if (isThere) this.position = asPosition(this.position + word.length);
    return isThere;
  }

  expect(word: string): void {
    if (!this.skip(word)) this.hasFailed = true;
  }

  number(width: number): number {
    let value = 0;
    for (let count = 0; count < width; count++) {
      const digit = digitIn(this.text, this.position);
      if (digit > 9) this.hasFailed = true;
      value = value * 10 + digit;
      this.position = asPosition(this.position + 1);
    }
    return value;
  }

  /** The index of a name of three letters. */
  name(names: string): number {
    for (let index = 0; index * 3 < names.length; index++)
      if (this.skip(names.slice(index * 3, index * 3 + 3))) return index;
    this.hasFailed = true;
    return 0;
  }

  sign(): number {
    return this.skip("+") ? 1 : this.skip("-") ? -1 : 0;
  }

  clock(): void {
    const { fields } = this;
    fields[HOURS] = this.number(2);
    this.expect(":");
    fields[MINUTES] = this.number(2);
    if (!this.skip(":")) return;
    fields[SECONDS] = this.number(2);
    if (!this.skip(".")) return;
    let milliseconds = this.number(1) * 100;
    for (let weight = 10; digitIn(this.text, this.position) <= 9; weight /= 10) {
      const digit = this.number(1);
      if (weight >= 1) milliseconds += digit * weight;
      // However little it is past 24:00, the time is invalid.
      else if (digit > 0 && fields[HOURS] === 24) milliseconds = 1;
    }
    fields[MILLISECONDS] = milliseconds;
  }

  /** The time value, given the zone's offset in minutes. NaN if a field is out of range. */
  time(offset: number): number {
    const [, month, day, hours, minutes, seconds, milliseconds] = this.fields;
    const isOnClock =
      hours === 24 ? minutes + seconds + milliseconds === 0 : hours < 24 && minutes < 60 && seconds < 60;
    const isValid = isOnClock && month >= 0 && month < 12 && day >= 1 && day <= 31;
    return isValid ? clipped(timeOf(this.fields) - offset * MINUTE) : NaN;
  }
}

function readOffset(reader: Reader, sign: number): number {
  const hours = reader.number(2);
  reader.skip(":");
  const minutes = reader.number(2);
  if (hours > 23 || minutes > 59) reader.hasFailed = true;
  return sign * (hours * 60 + minutes);
}

/** Undefined for another format. */
function readIso(reader: Reader): number | undefined {
  const { fields } = reader;
  const yearSign = reader.sign();
  const year = yearSign === 0 ? reader.number(4) : yearSign * reader.number(6);
  if (year === 0 && yearSign < 0) return undefined;
  fields[YEAR] = year;
  if (reader.skip("-")) fields[MONTH] = reader.number(2) - 1;
  const hasDay = reader.skip("-");
  if (hasDay) fields[DAY] = reader.number(2);
  const isPlain = yearSign === 0 && year >= FIRST_PLAIN_YEAR;
  let offset = 0;
  if (reader.skip("T") || (isPlain && hasDay && reader.skip(" "))) {
    reader.clock();
    const sign = reader.sign();
    if (sign !== 0) offset = readOffset(reader, sign);
    else if (!reader.skip("Z") && reader.isDone) requireUtcZone();
  }
  const time = reader.time(offset);
  return reader.isDone && (isPlain || time === time) ? time : undefined;
}

/** As in "Thu, 01 Jan 1970 00:00:00 GMT" and "Thu Jan 01 1970 00:00:00 GMT+0000 (...)". */
function readNamed(reader: Reader): number | undefined {
  const { fields } = reader;
  reader.name(WEEKDAYS);
  if (reader.skip(", ")) {
    fields[DAY] = reader.number(2);
    reader.expect(" ");
    fields[MONTH] = reader.name(MONTHS);
  } else {
    reader.expect(" ");
    fields[MONTH] = reader.name(MONTHS);
    reader.expect(" ");
    fields[DAY] = reader.number(2);
  }
  reader.expect(" ");
  fields[YEAR] = reader.number(4);
  reader.expect(" ");
  reader.clock();
  reader.expect(" ");
  if (!reader.skip(ZONE)) reader.expect("GMT");
  const time = reader.time(0);
  return reader.isDone && fields[YEAR] >= FIRST_PLAIN_YEAR && time === time ? time : undefined;
}

export const parseDate = unspecialized((text: string): number => {
  const time = readIso(new Reader(text)) ?? readNamed(new Reader(text));
  if (time !== undefined) return time;
  for (let index = 0; index < text.length; index++) {
    if (digitIn(text, index) <= 9)
      fatal("reading a date in a format that the standard does not define is not supported yet");
  }
  return NaN;
});
