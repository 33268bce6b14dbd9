// TextDecoder. In a stream, the bytes of an unfinished character wait to be put in front of the next chunk.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { type Bytes, bytesLength, copyBytes, peekU8 } from "../../intrinsics/index.ts";
import { toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";
import { decodeLatin1, decodeUtf8, isValidUtf8, unfinishedUtf8 } from "../io/utf8.ts";
import { TextBuilder } from "../string/builder.ts";
import { isHighSurrogate, isLowSurrogate, isSurrogate, REPLACEMENT_CHARACTER } from "../string/codePoints.ts";
import { TypedArray } from "../typed/base.ts";
import { allocate, asSize, JsArrayBuffer } from "../typed/buffer.ts";
import { failOnArgument, throwWithCode } from "./errors.ts";

const BYTE_ORDER_MARK = 0xfeff;
const NO_BYTES = allocate(0);

type Options = { fatal?: unknown; ignoreBOM?: unknown; stream?: unknown } | null;

function encodingOf(label: string): string {
  if (label === "utf-8" || label === "utf8" || label === "UTF-8" || label === "UTF8") return "utf-8";
  if (label === "utf-16le" || label === "utf-16" || label === "UTF-16LE" || label === "UTF-16") return "utf-16le";
  const isWestern = label === "latin1" || label === "iso-8859-1" || label === "ISO-8859-1" || label === "windows-1252";
  if (isWestern || label === "ascii" || label === "us-ascii") return "windows-1252";
  return fatal("a TextDecoder for anything but utf-8, utf-16le and latin1 is not supported yet");
}

const unitIn = (bytes: Bytes, at: number): number =>
  peekU8(bytes, ITEMS_OFFSET, at) | (peekU8(bytes, ITEMS_OFFSET + 1, at) << 8);

/** How many bytes at the end are half a unit, or half a pair. */
function unfinishedUtf16(bytes: Bytes, start: number, end: number): number {
  const odd = (end - start) & 1;
  return end - start >= 2 && isHighSurrogate(unitIn(bytes, asSize(end - odd - 2))) ? odd + 2 : odd;
}

/** Versions of Node disagree on whether these bytes are control characters or those of Windows. */
function decodeWestern(bytes: Bytes, start: number, end: number): string {
  for (let at = start; at < end; at++) {
    if (peekU8(bytes, ITEMS_OFFSET, at) >> 5 === 4)
      fatal("decoding the bytes 0x80 to 0x9f as latin1 is not supported yet");
  }
  return decodeLatin1(bytes, start, end);
}

export class JsTextDecoder {
  declare readonly $encoding: string;
  declare readonly $isFatal: boolean;
  declare readonly $keepsMark: boolean;
  declare $waiting: Bytes;
  /** Whether the stream has given any text, after which U+FEFF is no mark. */
  declare $hasBegun: boolean;

  constructor(label?: unknown, options?: Options) {
    this.$encoding = label === undefined ? "utf-8" : encodingOf(toText(label));
    this.$isFatal = !!options?.fatal;
    this.$keepsMark = !!options?.ignoreBOM;
    this.$waiting = NO_BYTES;
    this.$hasBegun = false;
  }

  static $freeze({ encoding, fatal: $isFatal, ignoreBOM }: InstanceType<typeof TextDecoder>): object {
    return { $encoding: encoding, $isFatal, $keepsMark: ignoreBOM, $waiting: NO_BYTES, $hasBegun: false };
  }

  get [Symbol.toStringTag](): string {
    return "TextDecoder";
  }

  get encoding(): string {
    return this.$encoding;
  }

  get fatal(): boolean {
    return this.$isFatal;
  }

  get ignoreBOM(): boolean {
    return this.$keepsMark;
  }

  decode(input?: unknown, options?: Options): string {
    const isStream = !!options?.stream;
    if (input === undefined) return this.$take(NO_BYTES, 0, 0, isStream);
    if (input instanceof JsArrayBuffer) return this.$take(input.$bytes, 0, input.byteLength, isStream);
    if (input instanceof TypedArray || ArrayBuffer.isView(input)) {
      return this.$take((input as TypedArray).$bytes, input.byteOffset, input.byteLength, isStream);
    }
    return failOnArgument('The "input" argument must be an instance of ArrayBuffer or ArrayBufferView.');
  }

  $take(bytes: Bytes, start: number, count: number, isStream: boolean): string {
    const waiting = bytesLength(this.$waiting);
    if (waiting === 0) return this.$convert(bytes, start, asSize(start + count), isStream);
    const joined = allocate(waiting + count);
    copyBytes(joined, ITEMS_OFFSET, this.$waiting, ITEMS_OFFSET, waiting);
    copyBytes(joined, ITEMS_OFFSET + waiting, bytes, ITEMS_OFFSET + start, count);
    this.$waiting = NO_BYTES;
    return this.$convert(joined, 0, bytesLength(joined), isStream);
  }

  $convert(bytes: Bytes, start: number, end: number, isStream: boolean): string {
    const encoding = this.$encoding;
    if (encoding !== "utf-8" && encoding !== "utf-16le") return this.$convertOther(bytes, start, end);
    const held = !isStream
      ? 0
      : encoding === "utf-8"
        ? unfinishedUtf8(bytes, start, end)
        : unfinishedUtf16(bytes, start, end);
    const last = asSize(end - held);
    const mayHaveMark = !this.$keepsMark && !this.$hasBegun;
    if (!isStream) this.$hasBegun = false;
    if (encoding === "utf-8" && this.$isFatal && !isValidUtf8(bytes, start, last)) this.$fail();
    const text = encoding === "utf-8" ? decodeUtf8(bytes, start, last) : this.$convertUtf16(bytes, start, last);
    if (isStream && text !== "") this.$hasBegun = true;
    if (held > 0) {
      this.$waiting = allocate(held);
      copyBytes(this.$waiting, ITEMS_OFFSET, bytes, ITEMS_OFFSET + last, held);
    }
    return mayHaveMark && text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
  }

  /** A decoder that was made at build time may have any encoding. */
  $convertOther(bytes: Bytes, start: number, end: number): string {
    encodingOf(this.$encoding);
    return decodeWestern(bytes, start, end);
  }

  $convertUtf16(bytes: Bytes, start: number, end: number): string {
    const builder = new TextBuilder();
    const held = unfinishedUtf16(bytes, start, end);
    const last = asSize(end - held);
    for (let at = start; at < last; at = asSize(at + 2)) {
      const unit = unitIn(bytes, at);
      if (isHighSurrogate(unit) && at + 2 < last && isLowSurrogate(unitIn(bytes, asSize(at + 2)))) {
        builder.addPoint(unit);
        builder.addPoint(unitIn(bytes, (at = asSize(at + 2))));
      } else {
        builder.addPoint(isSurrogate(unit) ? this.$replacement() : unit);
      }
    }
    if (held > 0) builder.addPoint(this.$replacement());
    return builder.finish();
  }

  $replacement(): number {
    return this.$isFatal ? this.$fail() : REPLACEMENT_CHARACTER;
  }

  $fail(): never {
    const error = new TypeError(`The encoded data was not valid for encoding ${this.$encoding}`);
    return throwWithCode(error, "ERR_ENCODING_INVALID_ENCODED_DATA");
  }
}
