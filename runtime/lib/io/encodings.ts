// Text to bytes and back, by the name of an encoding. The name is usually a constant, so one branch is left.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { type Bytes, newBytes, peekU8, poke16, stringLength } from "../../intrinsics/index.ts";
import { flatten, unitAt } from "../string/forms.ts";
import { fromBase64, fromHex, toBase64, toHex } from "../text/base64.ts";
import { fatal } from "./fatal.ts";
import { decodeLatin1, decodeUtf8, encodeLatin1, encodeUtf8, utf8Length } from "./utf8.ts";

export function isUtf8(encoding: unknown): boolean {
  if (encoding === undefined || encoding === null) return true;
  return encoding === "utf8" || encoding === "utf-8" || encoding === "UTF8" || encoding === "UTF-8";
}

export const isUtf16 = (encoding: unknown): boolean =>
  encoding === "utf16le" || encoding === "utf-16le" || encoding === "ucs2" || encoding === "ucs-2";

function requireLatin1(encoding: unknown): void {
  if (encoding === "latin1" || encoding === "binary" || encoding === "ascii") return;
  fatal("encodings other than utf8, utf16le, latin1, ascii, hex, base64 and base64url are not supported yet");
}

/** Each unit of the text takes `size` bytes, of which `mask` has the bits that count. */
function decodeUnits(bytes: Bytes, start: number, end: number, size: number, mask: number): string {
  let text = "";
  for (let at = start; at + size <= end; at = (at + size) | 0) {
    const high = size > 1 ? peekU8(bytes, ITEMS_OFFSET + 1, at) : 0;
    text += String.fromCharCode((peekU8(bytes, ITEMS_OFFSET, at) | (high << 8)) & mask);
  }
  return text;
}

function encodeUtf16(flat: string): Bytes {
  const bytes = newBytes(stringLength(flat) << 1);
  for (let index = 0; index < stringLength(flat); index++) poke16(bytes, ITEMS_OFFSET, index, unitAt(flat, index));
  return bytes;
}

export function decode(bytes: Bytes, start: number, end: number, encoding: unknown): string {
  if (isUtf8(encoding)) return decodeUtf8(bytes, start, end);
  if (encoding === "hex") return toHex(bytes, start, end);
  if (encoding === "base64" || encoding === "base64url") return toBase64(bytes, start, end, encoding === "base64url");
  if (isUtf16(encoding)) return decodeUnits(bytes, start, end, 2, 0xffff);
  if (encoding === "ascii") return decodeUnits(bytes, start, end, 1, 0x7f);
  requireLatin1(encoding);
  return decodeLatin1(bytes, start, end);
}

export function encode(text: string, encoding: unknown): Bytes {
  const flat = flatten(text);
  if (isUtf8(encoding)) {
    const bytes = newBytes(utf8Length(flat));
    encodeUtf8(bytes, flat);
    return bytes;
  }
  if (encoding === "hex") return fromHex(flat);
  if (encoding === "base64" || encoding === "base64url") return fromBase64(flat);
  if (isUtf16(encoding)) return encodeUtf16(flat);
  requireLatin1(encoding);
  return encodeLatin1(flat);
}
