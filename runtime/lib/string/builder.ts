// A string that is written from left to right, without a rope node for each piece.

import { newLatin1, stringLength, unlikely } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { setPoint } from "./codePoints.ts";
import { checkedLength } from "./core.ts";
import { asPosition, canonical, copyUnits, fitsLatin1, flatten, isLatin1 } from "./forms.ts";
import { MAX_STRING_LENGTH, newFlat, setUnit } from "./forms.ts";

const FIRST_CAPACITY = 104;

export class TextBuilder {
  /** Its first `length` units are the text. It stays Latin-1 for as long as it can. */
  units = newLatin1(FIRST_CAPACITY);
  length = 0;

  /** Makes room for `count` more units, which must be Latin-1 unless `isWide`. */
  reserve(count: number, isWide: boolean): void {
    if (this.length + count <= stringLength(this.units) && !(isWide && isLatin1(this.units))) return;
    unlikely();
    this.grow(count, isWide);
  }

  grow(count: number, isWide: boolean): void {
    const needed = checkedLength(this.length + count);
    const capacity = needed > MAX_STRING_LENGTH >> 1 ? MAX_STRING_LENGTH : asPosition(needed * 2 + 2);
    const units = newFlat(capacity, isLatin1(this.units) && !isWide);
    copyUnits(units, 0, this.units, 0, this.length);
    this.units = units;
  }

  addAscii(unit: number): void {
    this.reserve(1, false);
    setUnit(this.units, this.length, unit);
    this.length = asPosition(this.length + 1);
  }

  addPoint(point: number): void {
    this.reserve(2, point > 0xff);
    this.length = setPoint(this.units, this.length, point);
  }

  addSection(flat: string, start: number, end: number): void {
    const count = asPosition(end - start);
    this.reserve(count, !isLatin1(flat) && isLatin1(this.units) && !fitsLatin1(flat, start, end));
    copyUnits(this.units, this.length, flat, start, count);
    this.length = asPosition(this.length + count);
  }

  add(text: string): void {
    this.addSection(flatten(text), 0, stringLength(text));
  }

  finish(): string {
    const text = newFlat(this.length, isLatin1(this.units));
    copyUnits(text, 0, this.units, 0, this.length);
    return canonical(text);
  }
}

const { grow, addSection } = TextBuilder.prototype;
for (const method of [grow, addSection]) unspecialized(neverInline(method));
