// UTF-8, with U+FFFD in place of lone surrogates and of malformed bytes, as the WHATWG Encoding Standard has it.

import { ITEMS_OFFSET, STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import { type Bytes, copyBytes, newBytes, newLatin1, peekU8, poke8, stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { isSurrogate, pointAt, REPLACEMENT_CHARACTER, setPoint, unitsIn } from "../string/codePoints.ts";
import { checkedLength } from "../string/core.ts";
import { canonical, newFlat, unitAt } from "../string/forms.ts";

export const MAX_BYTES_PER_POINT = 4;

export function encodedSize(point: number): number {
  if (point < 0x800) return point < 0x80 ? 1 : 2;
  return point < 0x10000 ? 3 : 4;
}

/** Gives the position after it. */
export function encodePoint(bytes: Bytes, at: number, point: number): number {
  if (point < 0x80) {
    poke8(bytes, ITEMS_OFFSET, at, point);
    return (at + 1) | 0;
  }
  const size = encodedSize(point);
  let bits = isSurrogate(point) ? REPLACEMENT_CHARACTER : point;
  for (let index = size - 1; index > 0; index--) {
    poke8(bytes, ITEMS_OFFSET, at + index, 0x80 | (bits & 0x3f));
    bits >>= 6;
  }
  poke8(bytes, ITEMS_OFFSET, at, (0xf00 >> size) | bits);
  return (at + size) | 0;
}

export function utf8Length(flat: string): number {
  let size = 0;
  for (let index = 0; index < stringLength(flat);) {
    const point = pointAt(flat, index);
    size = (size + encodedSize(point)) | 0;
    index += unitsIn(point);
  }
  return size;
}

/** `bytes` has room for `utf8Length(flat)`. */
export function encodeUtf8(bytes: Bytes, flat: string): void {
  let at = 0;
  for (let index = 0; index < stringLength(flat);) {
    const point = pointAt(flat, index);
    at = encodePoint(bytes, at, point);
    index += unitsIn(point);
  }
}

// `decodePoint` gives a code point and the number of bytes that it took in one integer.
const SIZE_BITS = 3;
const SIZE_MASK = (1 << SIZE_BITS) - 1;

/** The length of the sequence that a byte from 0xc2 to 0xf4 starts. */
export const sizeAfter = (lead: number): number => (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

function decodePoint(bytes: Bytes, at: number, end: number): number {
  const lead = peekU8(bytes, ITEMS_OFFSET, at);
  if (lead < 0x80) return (lead << SIZE_BITS) | 1;
  if (lead < 0xc2 || lead > 0xf4) return (REPLACEMENT_CHARACTER << SIZE_BITS) | 1;
  const size = sizeAfter(lead);
  // The second byte rules out overlong forms, surrogates and anything past U+10FFFF.
  let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  let point = lead & (0x7f >> size);
  for (let taken = 1; taken < size; taken++) {
    const byte = at + taken < end ? peekU8(bytes, ITEMS_OFFSET, at + taken) : 0;
    if (byte < lowest || byte > highest) return (REPLACEMENT_CHARACTER << SIZE_BITS) | taken;
    point = (point << 6) | (byte & 0x3f);
    lowest = 0x80;
    highest = 0xbf;
  }
  return (point << SIZE_BITS) | size;
}

/** A true U+FFFD takes three bytes and starts with 0xef. A malformed sequence that starts so is shorter. */
export function isValidUtf8(bytes: Bytes, start: number, end: number): boolean {
  for (let at = start; at < end;) {
    const decoded = decodePoint(bytes, at, end);
    const size = decoded & SIZE_MASK;
    if (decoded >> SIZE_BITS === REPLACEMENT_CHARACTER && (size !== 3 || peekU8(bytes, ITEMS_OFFSET, at) !== 0xef)) {
      return false;
    }
    at = (at + size) | 0;
  }
  return true;
}

/** How many bytes at the end are the start of a character that more bytes could finish. */
export function unfinishedUtf8(bytes: Bytes, start: number, end: number): number {
  for (let count = 1; count < MAX_BYTES_PER_POINT && end - count >= start; count++) {
    const at = (end - count) | 0;
    const lead = peekU8(bytes, ITEMS_OFFSET, at);
    if (lead < 0xc2 || lead > 0xf4) continue;
    return count < sizeAfter(lead) && (decodePoint(bytes, at, end) & SIZE_MASK) === count ? count : 0;
  }
  return 0;
}

/** Keeps the low byte of each unit. */
export function encodeLatin1(flat: string): Bytes {
  const bytes = newBytes(stringLength(flat));
  for (let index = 0; index < stringLength(flat); index++) poke8(bytes, ITEMS_OFFSET, index, unitAt(flat, index));
  return bytes;
}

export const decodeLatin1 = unspecialized((bytes: Bytes, start: number, end: number): string => {
  const length = checkedLength(end - start);
  const flat = newLatin1(length);
  copyBytes(flat, STRING_CHARS_OFFSET, bytes, ITEMS_OFFSET + start, length);
  return canonical(flat);
});

export const decodeUtf8 = unspecialized((bytes: Bytes, start: number, end: number): string => {
  let length = 0;
  let allBits = 0;
  for (let at = start; at < end;) {
    const decoded = decodePoint(bytes, at, end);
    allBits |= decoded >> SIZE_BITS;
    length = (length + unitsIn(decoded >> SIZE_BITS)) | 0;
    at = (at + (decoded & SIZE_MASK)) | 0;
  }
  if (allBits < 0x80) return decodeLatin1(bytes, start, end);
  const flat = newFlat(checkedLength(length), allBits <= 0xff);
  for (let at = start, index = 0; at < end;) {
    const decoded = decodePoint(bytes, at, end);
    index = setPoint(flat, index, decoded >> SIZE_BITS);
    at = (at + (decoded & SIZE_MASK)) | 0;
  }
  return canonical(flat);
});
