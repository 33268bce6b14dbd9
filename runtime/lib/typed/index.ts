import { TypedArray } from "./base.ts";
import { JsArrayBuffer } from "./buffer.ts";
import { kinds } from "./kinds.ts";

export { TypedArray } from "./base.ts";
export { JsArrayBuffer } from "./buffer.ts";
export * from "./kinds.ts";

export const replacements: [object, object][] = [
  [ArrayBuffer, JsArrayBuffer],
  [Object.getPrototypeOf(Uint8Array), TypedArray],
  ...kinds.map(([host, kind]): [object, object] => [host, kind]),
];
