// Time values as text. The functions take valid ones.

import { abs, assumeInt } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { DAY, fieldOf, HOURS, MILLISECONDS, MINUTES, MONTH, SECONDS, WEEKDAY, YEAR } from "./calendar.ts";

export const WEEKDAYS = "SunMonTueWedThuFriSat";
export const MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
export const INVALID = "Invalid Date";
export const ZONE = "GMT+0000 (Coordinated Universal Time)";

const digits = unspecialized((value: number, width: number): string =>
  `${assumeInt(abs(value), 0, 999_999)}`.padStart(width, "0"),
);

function nameIn(names: string, index: number): string {
  const start = assumeInt(index, 0, 11) * 3;
  return names.slice(start, start + 3);
}

const two = (time: number, field: number): string => digits(fieldOf(time, field), 2);
const yearText = (time: number): string => (fieldOf(time, YEAR) < 0 ? "-" : "") + digits(fieldOf(time, YEAR), 4);
const weekdayName = (time: number): string => nameIn(WEEKDAYS, fieldOf(time, WEEKDAY));
const monthName = (time: number): string => nameIn(MONTHS, fieldOf(time, MONTH));

export const clockText = (time: number): string => `${two(time, HOURS)}:${two(time, MINUTES)}:${two(time, SECONDS)}`;

export const dayText = (time: number): string =>
  `${weekdayName(time)} ${monthName(time)} ${two(time, DAY)} ${yearText(time)}`;

export const utcText = (time: number): string =>
  `${weekdayName(time)}, ${two(time, DAY)} ${monthName(time)} ${yearText(time)} ${clockText(time)} GMT`;

export const isoText = unspecialized((time: number): string => {
  const year = fieldOf(time, YEAR);
  const start = year >= 0 && year <= 9999 ? digits(year, 4) : (year < 0 ? "-" : "+") + digits(year, 6);
  const day = `${start}-${digits(fieldOf(time, MONTH) + 1, 2)}-${two(time, DAY)}`;
  return `${day}T${clockText(time)}.${digits(fieldOf(time, MILLISECONDS), 3)}Z`;
});
