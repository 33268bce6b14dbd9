// What the functions that stand for a program's externals use. driver/library/externals.ts writes those.

import { assumeInt, callImport, newBytes } from "../../intrinsics/index.ts";
import { decodeUtf8 } from "../io/utf8.ts";
import { byteAddress } from "../io/wasi.ts";
import type { TypedArray } from "../typed/base.ts";
import { COPY_RESULT } from "./external-protocol.ts";

export { callImport } from "../../intrinsics/index.ts";
export { throwTypeError } from "../errors.ts";
export { flush } from "../io/output.ts";

/** UTF-8, with a zero after its end. */
export function encodeText(text: string): Uint8Array {
  const terminated = Buffer.from(text + "\0");
  return terminated.subarray(0, terminated.length - 1);
}

export const itemsAddress = (array: TypedArray): number =>
  byteAddress(array.$bytes, array.$start * array.BYTES_PER_ELEMENT);

export function takeResult(size: number): string {
  const length = assumeInt(size < 0 ? 0 : size, 0, 2 ** 31 - 1);
  const bytes = newBytes(length);
  callImport(COPY_RESULT, byteAddress(bytes, 0));
  return decodeUtf8(bytes, 0, length);
}
