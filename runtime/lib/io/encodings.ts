// Text to bytes and back, by the name of an encoding.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { type Bytes, newBytes, poke8, stringLength } from "../../intrinsics/index.ts";
import { flatten, unitAt } from "../string/forms.ts";
import { fatal } from "./fatal.ts";
import { decodeLatin1, decodeUtf8, encodeUtf8, utf8Length } from "./utf8.ts";

export function isUtf8(encoding: unknown): boolean {
  if (encoding === undefined || encoding === null) return true;
  if (encoding === "utf8" || encoding === "utf-8" || encoding === "UTF8" || encoding === "UTF-8") return true;
  if (encoding === "latin1" || encoding === "binary") return false;
  return fatal("encodings other than utf8 and latin1 are not supported yet");
}

export function decode(bytes: Bytes, start: number, end: number, encoding: unknown): string {
  return isUtf8(encoding) ? decodeUtf8(bytes, start, end) : decodeLatin1(bytes, start, end);
}

export function encode(text: string, encoding: unknown): Bytes {
  const flat = flatten(text);
  if (isUtf8(encoding)) {
    const bytes = newBytes(utf8Length(flat));
    encodeUtf8(bytes, flat);
    return bytes;
  }
  const bytes = newBytes(stringLength(flat));
  for (let index = 0; index < stringLength(flat); index++) poke8(bytes, ITEMS_OFFSET, index, unitAt(flat, index));
  return bytes;
}
