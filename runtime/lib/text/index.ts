import { jsAtob, jsBtoa } from "./base64.ts";
import { JsTextDecoder } from "./decoder.ts";
import { JsTextEncoder } from "./encoder.ts";

export const replacements: [object, object][] = [
  [TextEncoder, JsTextEncoder],
  [TextDecoder, JsTextDecoder],
  [atob, jsAtob],
  [btoa, jsBtoa],
];
