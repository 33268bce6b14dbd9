import { stringLength } from "../../intrinsics/index.ts";
import { toText } from "../conversions.ts";
import { encode } from "../io/encodings.ts";
import { encodedSize, encodePoint } from "../io/utf8.ts";
import { pointAt, unitsIn } from "../string/codePoints.ts";
import { asPosition, flatten } from "../string/forms.ts";
import { asSize, bufferOver } from "../typed/buffer.ts";
import { JsUint8Array } from "../typed/index.ts";
import { failOnArgument } from "./errors.ts";

export class JsTextEncoder {
  get [Symbol.toStringTag](): string {
    return "TextEncoder";
  }

  get encoding(): string {
    return "utf-8";
  }

  encode(text?: unknown): JsUint8Array {
    return new JsUint8Array(bufferOver(encode(text === undefined ? "" : toText(text), undefined)));
  }

  encodeInto(text: unknown, target: unknown): { read: number; written: number } {
    if (typeof text !== "string") return failOnArgument('The "src" argument must be of type string.');
    if (!(target instanceof JsUint8Array))
      return failOnArgument('The "dest" argument must be an instance of Uint8Array.');
    const flat = flatten(text);
    const end = target.$start + target.$length;
    let at = target.$start;
    let read = 0;
    while (read < stringLength(flat)) {
      const point = pointAt(flat, read);
      if (at + encodedSize(point) > end) break;
      at = asSize(encodePoint(target.$bytes, at, point));
      read = asPosition(read + unitsIn(point));
    }
    return { read, written: asSize(at - target.$start) };
  }
}
