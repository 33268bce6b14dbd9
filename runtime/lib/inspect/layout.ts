// Lays out the entries of one object, by the rules of Node's `util.inspect` at its default settings.

import { unspecialized } from "../../marks.ts";
import { fatal } from "../io/fatal.ts";

export const LINE_WIDTH = 80;
export const MAX_ITEMS = 100;
/** Longer arrays may be laid out in columns. */
const MAX_UNGROUPED = 6;
const MAX_COLUMNS = 12;
const SEPARATOR_WIDTH = 2;
/** A character is taken to be this many times as high as it is wide. */
const CHARACTER_ASPECT = 2.5;

/** The first and last code point of a range, and how many columns each takes on a terminal. */
const WIDTHS = [
  [0x370, 0x482, 1],
  [0x48a, 0x52f, 1],
  [0x2010, 0x2027, 1],
  [0x20a0, 0x20bf, 1],
  [0x2190, 0x22ff, 1],
  [0x2500, 0x25fc, 1],
  [0x3041, 0x3096, 2],
  [0x30a1, 0x30ff, 2],
  [0x4e00, 0x9fff, 2],
  [0xac00, 0xd7a3, 2],
  [0x1f600, 0x1f64f, 2],
];
const FIRST_COMBINING = 0x300;

function pointWidth(point: number): number {
  if (point < FIRST_COMBINING) return point < 0x20 ? 0 : 1;
  for (const [first, last, width] of WIDTHS) if (point >= first && point <= last) return width;
  return fatal("aligning a printed array that holds this character is not supported yet");
}

function widthOf(text: string): number {
  let width = 0;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i) ?? 0;
    if (point > 0xffff) i++;
    width += pointWidth(point);
  }
  return width;
}

export const spaces = unspecialized((count: number): string => {
  let text = "";
  for (let i = 0; i < count; i++) text += " ";
  return text;
});

/** Aims at a block that is about as wide as it is high. `total` includes the entries left out of `widths`. */
function countColumns(widths: number[], total: number, indentation: number): number {
  let sum = 0;
  let widest = 0;
  for (const width of widths) {
    sum += width + SEPARATOR_WIDTH;
    if (width > widest) widest = width;
  }
  const cell = widest + SEPARATOR_WIDTH;
  if (cell * 3 + indentation >= LINE_WIDTH || (sum / cell <= 5 && widest > 6)) return 1;
  const biased = Math.max(cell - 3 - Math.sqrt(cell - sum / total), 1);
  const square = Math.round(Math.sqrt(CHARACTER_ASPECT * biased * widths.length) / biased);
  return Math.min(Math.min(square, Math.floor((LINE_WIDTH - indentation) / cell)), MAX_COLUMNS) | 0;
}

/** The rows that a long array's entries make, or the entries themselves. */
export function inColumns(entries: string[], indentation: number, alignRight: boolean): string[] {
  if (entries.length <= MAX_UNGROUPED) return entries;
  // The note on the items that are left out gets a row of its own.
  const count = entries.length > MAX_ITEMS ? entries.length - 1 : entries.length;
  const widths: number[] = [];
  for (let i = 0; i < count; i++) widths.push(widthOf(entries[i] ?? ""));
  const columns = countColumns(widths, entries.length, indentation);
  if (columns <= 1) return entries;

  const rows: string[] = [];
  for (let start = 0; start < count; start += columns) {
    let row = "";
    for (let i = start; i < start + columns && i < count; i++) {
      let widest = 0;
      for (let other = i - start; other < count; other += columns) widest = Math.max(widest, widths[other] ?? 0);
      const padding = spaces(widest - (widths[i] ?? 0));
      const isLast = i + 1 === start + columns || i + 1 === count;
      row += alignRight ? padding + entries[i] : entries[i];
      if (!isLast) row += alignRight ? ", " : ", " + padding;
    }
    rows.push(row);
  }
  if (count < entries.length) rows.push(entries[count] ?? "");
  return rows;
}

/** `opening` is all that comes before the first entry. */
export function fitsOneLine(entries: string[], opening: number, indentation: number): boolean {
  let width = opening + indentation + 10;
  for (const entry of entries) {
    if (entry.includes("\n")) return false;
    width += entry.length + SEPARATOR_WIDTH;
  }
  return width <= LINE_WIDTH;
}
