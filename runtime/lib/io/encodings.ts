// Text to bytes and back, by the name of an encoding. The name is usually a constant, so one branch is left.

import { type Bytes, newBytes } from "../../intrinsics/index.ts";
import { flatten } from "../string/forms.ts";
import { fromBase64, fromHex, toBase64, toHex } from "../text/base64.ts";
import { fatal } from "./fatal.ts";
import { decodeLatin1, decodeUtf8, encodeLatin1, encodeUtf8, utf8Length } from "./utf8.ts";

export function isUtf8(encoding: unknown): boolean {
  if (encoding === undefined || encoding === null) return true;
  return encoding === "utf8" || encoding === "utf-8" || encoding === "UTF8" || encoding === "UTF-8";
}

function requireLatin1(encoding: unknown): void {
  if (encoding === "latin1" || encoding === "binary") return;
  fatal("encodings other than utf8, latin1, hex, base64 and base64url are not supported yet");
}

export function decode(bytes: Bytes, start: number, end: number, encoding: unknown): string {
  if (isUtf8(encoding)) return decodeUtf8(bytes, start, end);
  if (encoding === "hex") return toHex(bytes, start, end);
  if (encoding === "base64" || encoding === "base64url") return toBase64(bytes, start, end, encoding === "base64url");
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
  requireLatin1(encoding);
  return encodeLatin1(flat);
}
