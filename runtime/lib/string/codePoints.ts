// Code points, which take two code units from U+10000 on.

import { stringLength } from "../../intrinsics/index.ts";
import { alwaysInline } from "../../marks.ts";
import { asPosition, newFlat, setUnit, unitAt, unitString } from "./forms.ts";

export const MAX_CODE_POINT = 0x10ffff;
export const REPLACEMENT_CHARACTER = 0xfffd;

export const isSurrogate = (code: number): boolean => code >> 11 === 0xd800 >> 11;
export const isHighSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xd800;
export const isLowSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;
export const unitsIn = (point: number): number => (point > 0xffff ? 2 : 1);
export const joinPair = alwaysInline(
  (high: number, low: number): number => 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff),
);

/** A surrogate without its partner stands for itself. */
export function pointAt(flat: string, index: number): number {
  const unit = unitAt(flat, index);
  if (!isHighSurrogate(unit) || index + 1 >= stringLength(flat)) return unit;
  const next = unitAt(flat, index + 1);
  return isLowSurrogate(next) ? joinPair(unit, next) : unit;
}

/** The code point that ends just before `end`, which is not 0. */
export function pointBefore(flat: string, end: number): number {
  const point = end >= 2 ? pointAt(flat, end - 2) : 0;
  return point > 0xffff ? point : unitAt(flat, end - 1);
}

/** Gives the position after it. */
export function setPoint(flat: string, index: number, point: number): number {
  if (point <= 0xffff) {
    setUnit(flat, index, point);
    return asPosition(index + 1);
  }
  setUnit(flat, index, 0xd800 + ((point - 0x10000) >> 10));
  setUnit(flat, index + 1, 0xdc00 + (point & 0x3ff));
  return asPosition(index + 2);
}

export function pointString(point: number): string {
  if (point <= 0xffff) return unitString(point);
  const pair = newFlat(2, false);
  setPoint(pair, 0, point);
  return pair;
}
