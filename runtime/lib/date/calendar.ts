// Time values, which are milliseconds since 1970 or NaN, and the fields of the Gregorian calendar.

import { abs, floor, trunc } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";

// The fields, from the largest.
export const YEAR = 0;
export const MONTH = 1;
export const DAY = 2;
export const HOURS = 3;
export const MINUTES = 4;
export const SECONDS = 5;
export const MILLISECONDS = 6;
export const WEEKDAY = 7;

export const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const WHOLE_DAY = 24 * HOUR;
const MAX_TIME = 8.64e15;
/** V8 gives up beyond these, even if the day would bring the date back into range. */
const MAX_YEAR = 1e6;
const MAX_MONTH = 1e7;
/** From 1 March of the year 0 to 1970. Years that start in March end with their leap day. */
const EPOCH_DAYS = 719_468;

const modulo = (x: number, divisor: number): number => x - floor(x / divisor) * divisor;
const daysBeforeYear = (year: number): number => year * 365 + floor(year / 4) - floor(year / 100) + floor(year / 400);
const daysBeforeMonth = (month: number): number => floor((153 * month + 2) / 5);

export const clipped = (time: number): number => (abs(time) <= MAX_TIME ? trunc(time) + 0 : NaN);

export const fieldOf = unspecialized((time: number, field: number): number => {
  const clock = modulo(time, WHOLE_DAY);
  if (field === MILLISECONDS) return modulo(clock, 1000);
  if (field === SECONDS) return modulo(floor(clock / 1000), 60);
  if (field === MINUTES) return modulo(floor(clock / MINUTE), 60);
  if (field === HOURS) return floor(clock / HOUR);
  const days = floor(time / WHOLE_DAY) + EPOCH_DAYS;
  if (field === WEEKDAY) return modulo(days + 3, 7);

  let year = floor(days / 365.2425) + 1;
  while (daysBeforeYear(year) > days) year--;
  const dayOfYear = days - daysBeforeYear(year);
  const month = floor((5 * dayOfYear + 2) / 153);
  if (field === DAY) return dayOfYear - daysBeforeMonth(month) + 1;
  if (field === MONTH) return modulo(month + 2, 12);
  return month >= 10 ? year + 1 : year;
});

/** The seven fields from YEAR on. */
export const fieldsOf = unspecialized((time: number): number[] => {
  const fields: number[] = [];
  for (let field = YEAR; field <= MILLISECONDS; field++) fields.push(fieldOf(time, field));
  return fields;
});

/** The fields may be any numbers. The result is not yet clipped. */
export const timeOf = unspecialized((fields: number[]): number => {
  const whole = (field: number): number => trunc(fields[field] ?? NaN);
  if (!(abs(whole(YEAR)) <= MAX_YEAR && abs(whole(MONTH)) <= MAX_MONTH)) return NaN;
  const months = whole(YEAR) * 12 + whole(MONTH) - 2;
  const first = daysBeforeYear(floor(months / 12)) + daysBeforeMonth(modulo(months, 12)) - EPOCH_DAYS;
  const clock = whole(HOURS) * HOUR + whole(MINUTES) * MINUTE + whole(SECONDS) * 1000 + whole(MILLISECONDS);
  return (first - 1 + whole(DAY)) * WHOLE_DAY + clock;
});
