// The random numbers of the global `crypto`.

import { random_get } from "../../intrinsics/index.ts";
import { throwTypeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";
import { byteAddress } from "../io/wasi.ts";
import { hexByte } from "../number/hex.ts";
import type { TypedArray } from "../typed/base.ts";
import { isTypedArray } from "../typed/buffer.ts";

const MAX_BYTES = 65536;

export class JsCrypto {
  constructor() {
    throwTypeError("Illegal constructor");
  }

  getRandomValues(view: unknown): unknown {
    if (!isTypedArray(view) || view instanceof Float32Array || view instanceof Float64Array) {
      throw new DOMException("The data argument must be an integer-type TypedArray", "TypeMismatchError");
    }
    const { byteOffset, byteLength } = view;
    if (byteLength > MAX_BYTES)
      throw new DOMException("The requested length exceeds 65,536 bytes", "QuotaExceededError");
    const address = byteAddress((view as unknown as TypedArray).$bytes, byteOffset);
    return random_get(address, byteLength) === 0 ? view : fatal("the host has no random bytes");
  }

  randomUUID(): string {
    const bytes = crypto.getRandomValues(new Uint8Array(16));
    // The version, 4, and the variant.
    bytes[6] = (bytes[6] & 0x0f) | 0x40;
    bytes[8] = (bytes[8] & 0x3f) | 0x80;
    let text = "";
    for (let i = 0; i < 16; i++) text += (i >= 4 && i <= 10 && i % 2 === 0 ? "-" : "") + hexByte(bytes[i]);
    return text;
  }
}

export const replacements: [object, object][] = [[crypto.constructor, JsCrypto]];
