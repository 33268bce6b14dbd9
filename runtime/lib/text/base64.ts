// Bytes as base64 and as hexadecimal text, for `atob`, `btoa` and Buffer.

import { ITEMS_OFFSET, STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import { type Bytes, bytesLength, copyBytes, newBytes, newLatin1 } from "../../intrinsics/index.ts";
import { peekU8, poke8, quotient, stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { decodeLatin1, encodeLatin1 } from "../io/utf8.ts";
import { LOWER_HEX } from "../number/hex.ts";
import { hexPairAt } from "../number/parse.ts";
import { checkedLength } from "../string/core.ts";
import { canonical, fitsLatin1, flatten, unitAt } from "../string/forms.ts";
import { asSize } from "../typed/buffer.ts";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const URL_ALPHABET = ALPHABET.replace("+/", "-_");
const PAD = 0x3d;

/** In either alphabet, or -1. */
function digitOf(unit: number): number {
  if (unit >= 0x61) return unit <= 0x7a ? unit - 0x61 + 26 : -1;
  if (unit >= 0x41) return unit <= 0x5a ? unit - 0x41 : unit === 0x5f ? 63 : -1;
  if (unit >= 0x30) return unit <= 0x39 ? unit - 0x30 + 52 : -1;
  return unit === 0x2b || unit === 0x2d ? 62 : unit === 0x2f ? 63 : -1;
}

function firstBytes(bytes: Bytes, count: number): Bytes {
  if (count === bytesLength(bytes)) return bytes;
  const part = newBytes(count);
  copyBytes(part, ITEMS_OFFSET, bytes, ITEMS_OFFSET, count);
  return part;
}

export const toBase64 = unspecialized((bytes: Bytes, start: number, end: number, isUrl: boolean): string => {
  const alphabet = isUrl ? URL_ALPHABET : ALPHABET;
  const digits = checkedLength(quotient((end - start) * 4 + 2, 3));
  const length = isUrl ? digits : checkedLength((digits + 3) & ~3);
  const text = newLatin1(length);
  for (let index = 0, at = start, bits = 0, count = 0; index < length; index++) {
    if (count < 6) {
      bits = (bits << 8) | (at < end ? peekU8(bytes, ITEMS_OFFSET, at++) : 0);
      count = (count + 8) & 15;
    }
    count = (count - 6) & 15;
    poke8(text, STRING_CHARS_OFFSET, index, index < digits ? unitAt(alphabet, (bits >> count) & 63) : PAD);
  }
  return canonical(text);
});

/** As Buffer reads it: other characters are skipped, and the first `=` is the end. */
export const fromBase64 = unspecialized((flat: string): Bytes => {
  const bytes = newBytes(asSize((stringLength(flat) * 3) >> 2));
  let size = 0;
  for (let index = 0, bits = 0, count = 0; index < stringLength(flat); index++) {
    const unit = unitAt(flat, index) & 0xff;
    if (unit === PAD) break;
    const digit = digitOf(unit);
    if (digit < 0) continue;
    bits = (bits << 6) | digit;
    count = (count + 6) & 15;
    if (count < 8) continue;
    count &= 7;
    poke8(bytes, ITEMS_OFFSET, size, bits >> count);
    size = asSize(size + 1);
  }
  return firstBytes(bytes, size);
});

export const toHex = unspecialized((bytes: Bytes, start: number, end: number): string => {
  const text = newLatin1(checkedLength((end - start) * 2));
  for (let index = 0; index < stringLength(text); index++) {
    const byte = peekU8(bytes, ITEMS_OFFSET, start + (index >> 1));
    poke8(text, STRING_CHARS_OFFSET, index, unitAt(LOWER_HEX, (index & 1) === 0 ? byte >> 4 : byte & 15));
  }
  return canonical(text);
});

/** Up to the first pair that is not one. */
export const fromHex = unspecialized((flat: string): Bytes => {
  const bytes = newBytes(stringLength(flat) >> 1);
  let size = 0;
  for (let byte = hexPairAt(flat, 0); byte >= 0; byte = hexPairAt(flat, size * 2)) {
    poke8(bytes, ITEMS_OFFSET, size, byte);
    size = asSize(size + 1);
  }
  return firstBytes(bytes, size);
});

function failOnCharacter(message = "Invalid character"): never {
  throw new DOMException(message, "InvalidCharacterError");
}

export function jsBtoa(text: unknown): string {
  const flat = flatten(toText(text));
  if (!fitsLatin1(flat, 0, stringLength(flat))) failOnCharacter();
  return toBase64(encodeLatin1(flat), 0, stringLength(flat), false);
}

export function jsAtob(text: unknown): string {
  const flat = flatten(toText(text));
  let digits = 0;
  let pads = 0;
  for (let index = 0; index < stringLength(flat); index++) {
    const unit = unitAt(flat, index);
    if (unit === 0x20 || unit === 0x09 || unit === 0x0a || unit === 0x0c || unit === 0x0d) continue;
    if (unit === PAD) pads++;
    else if (pads > 0 || digitOf(unit) < 0 || unit === 0x2d || unit === 0x5f) failOnCharacter();
    else digits++;
  }
  if (pads > 2 || (pads > 0 && ((digits + pads) & 3) !== 0)) failOnCharacter();
  if ((digits & 3) === 1) failOnCharacter("The string to be decoded is not correctly encoded.");
  const bytes = fromBase64(flat);
  return decodeLatin1(bytes, 0, bytesLength(bytes));
}
