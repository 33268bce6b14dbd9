// `process.stdout` and `process.stderr`.

import { bytesLength, unsupported } from "../../intrinsics/index.ts";
import { throwTypeError } from "../errors.ts";
import type { JsUint8Array } from "../typed/index.ts";
import { encode, isUtf8 } from "./encodings.ts";
import { beginOutput, endOutput, writeBytes, writeText } from "./output.ts";
import { STDERR, STDOUT } from "./wasi.ts";

function writeEncoded(text: string, encoding: unknown): void {
  if (isUtf8(encoding)) return writeText(text);
  const bytes = encode(text, encoding);
  writeBytes(bytes, 0, bytesLength(bytes));
}

class StandardStream {
  constructor(readonly fd: number) {}

  get isTTY(): boolean {
    return unsupported("asking whether a stream is a terminal");
  }

  write(chunk: unknown, encoding?: unknown, callback?: unknown): boolean {
    if (typeof encoding === "function" || callback !== undefined) unsupported("a callback for writing to a stream");
    beginOutput(this.fd);
    if (typeof chunk === "string") {
      writeEncoded(chunk, encoding);
    } else if (chunk instanceof Uint8Array) {
      const view = chunk as unknown as JsUint8Array;
      writeBytes(view.$bytes, view.$start, view.$length);
    } else {
      throwTypeError('The "chunk" argument must be of type string or an instance of Buffer or Uint8Array');
    }
    endOutput();
    return true;
  }
}

export const jsStdout = new StandardStream(STDOUT);
export const jsStderr = new StandardStream(STDERR);
