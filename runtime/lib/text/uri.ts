// Percent-encoding: the four URI functions, which go through UTF-8, and `escape` and `unescape`, which do not.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { newBytes, peekU8, poke8, stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { decodeUtf8, encodePoint, isValidUtf8, MAX_BYTES_PER_POINT, sizeAfter } from "../io/utf8.ts";
import { UPPER_HEX } from "../number/hex.ts";
import { digitIn, hexPairAt } from "../number/parse.ts";
import { TextBuilder } from "../string/builder.ts";
import { isSurrogate, pointAt, unitsIn } from "../string/codePoints.ts";
import { asPosition, flatten, unitAt } from "../string/forms.ts";

const PERCENT = 0x25;
const LOWER_U = 0x75;
const UNRESERVED = "-_.!~*'()";
const RESERVED = ";/?:@&=+$,#";
const UNESCAPED = "@*_+-./";

const pointBytes = newBytes(MAX_BYTES_PER_POINT);

function failMalformed(): never {
  throw new URIError("URI malformed");
}

function isAmong(marks: string, unit: number): boolean {
  for (let index = 0; index < stringLength(marks); index++) if (unitAt(marks, index) === unit) return true;
  return false;
}

const isKept = (flat: string, index: number, marks: string): boolean =>
  digitIn(flat, index) < 36 || isAmong(marks, unitAt(flat, index));

function addHex(builder: TextBuilder, byte: number): void {
  builder.addAscii(unitAt(UPPER_HEX, (byte >> 4) & 15));
  builder.addAscii(unitAt(UPPER_HEX, byte & 15));
}

const encode = unspecialized((flat: string, kept: string): string => {
  const builder = new TextBuilder();
  for (let index = 0; index < stringLength(flat);) {
    const point = pointAt(flat, index);
    if (isSurrogate(point)) failMalformed();
    if (isKept(flat, index, kept)) {
      builder.addAscii(point);
    } else {
      const size = encodePoint(pointBytes, 0, point);
      for (let at = 0; at < size; at++) {
        builder.addAscii(PERCENT);
        addHex(builder, peekU8(pointBytes, ITEMS_OFFSET, at));
      }
    }
    index = asPosition(index + unitsIn(point));
  }
  return builder.finish();
});

function escapedByte(flat: string, index: number): number {
  const byte = flat.charCodeAt(index) === PERCENT ? hexPairAt(flat, index + 1) : -1;
  return byte < 0 ? failMalformed() : byte;
}

const decode = unspecialized((flat: string, kept: string): string => {
  const builder = new TextBuilder();
  for (let index = 0; index < stringLength(flat);) {
    const unit = unitAt(flat, index);
    const lead = unit === PERCENT ? escapedByte(flat, index) : -1;
    if (lead < 0 || isAmong(kept, lead)) {
      builder.addPoint(unit);
      index++;
      continue;
    }
    const size = lead < 0x80 ? 1 : sizeAfter(lead);
    for (let at = 0; at < size; at++, index = asPosition(index + 3))
      poke8(pointBytes, ITEMS_OFFSET, at, escapedByte(flat, index));
    if (!isValidUtf8(pointBytes, 0, size)) failMalformed();
    builder.add(decodeUtf8(pointBytes, 0, size));
  }
  return builder.finish();
});

const URI_MARKS = UNRESERVED + RESERVED;

const jsEncodeUri = (text: unknown): string => encode(flatten(toText(text)), URI_MARKS);
const jsEncodeUriComponent = (text: unknown): string => encode(flatten(toText(text)), UNRESERVED);
const jsDecodeUri = (text: unknown): string => decode(flatten(toText(text)), RESERVED);
const jsDecodeUriComponent = (text: unknown): string => decode(flatten(toText(text)), "");

function jsEscape(text: unknown): string {
  const flat = flatten(toText(text));
  const builder = new TextBuilder();
  for (let index = 0; index < stringLength(flat); index++) {
    const unit = unitAt(flat, index);
    if (isKept(flat, index, UNESCAPED)) {
      builder.addAscii(unit);
      continue;
    }
    builder.addAscii(PERCENT);
    if (unit > 0xff) {
      builder.addAscii(LOWER_U);
      addHex(builder, unit >> 8);
    }
    addHex(builder, unit);
  }
  return builder.finish();
}

function jsUnescape(text: unknown): string {
  const flat = flatten(toText(text));
  const builder = new TextBuilder();
  for (let index = 0; index < stringLength(flat);) {
    const unit = unitAt(flat, index);
    const isWide = flat.charCodeAt(index + 1) === LOWER_U;
    // Negative if either pair is.
    const escaped = isWide
      ? (hexPairAt(flat, index + 2) << 8) | hexPairAt(flat, index + 4)
      : hexPairAt(flat, index + 1);
    const isEscape = unit === PERCENT && escaped >= 0;
    builder.addPoint(isEscape ? escaped : unit);
    index = asPosition(index + (!isEscape ? 1 : isWide ? 6 : 3));
  }
  return builder.finish();
}

export const replacements: [object, object][] = [
  [encodeURI, jsEncodeUri],
  [encodeURIComponent, jsEncodeUriComponent],
  [decodeURI, jsDecodeUri],
  [decodeURIComponent, jsDecodeUriComponent],
  [escape, jsEscape],
  [unescape, jsUnescape],
];
