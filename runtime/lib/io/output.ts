// Standard output and standard error share one buffer, which is emptied whenever the stream changes, so
// their order is kept. Only `writeText` allocates, and nothing else throws: `fatal` relies on that.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { Bytes, bytesLength, copyBytes, proc_exit, stringLength } from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import { pointAt, unitsIn } from "../string/codePoints.ts";
import { flatten } from "../string/forms.ts";
import { encodePoint, MAX_BYTES_PER_POINT } from "./utf8.ts";
import { EPIPE, STDERR, STDOUT, writeAll } from "./wasi.ts";

export const FATAL_STATUS = 134;

const CAPACITY = 16384;
const BUFFER = new Bytes(new Uint8Array(CAPACITY));
const WRITE_FAILED = new Bytes(new TextEncoder().encode("fatal: the output cannot be written\n"));

let stream = STDOUT;
let used = 0;
let buffersOutput = true;

/** Runs at build time. */
export function stopBuffering(): void {
  buffersOutput = false;
}

/** Empties the buffer, whatever becomes of its contents. Gives the errno. */
export function drain(): number {
  const count = used;
  used = 0;
  return writeAll(stream, BUFFER, 0, count);
}

/** Ends the program if a write failed. A reader that has seen enough, such as `head`, is no error. */
function checkWrite(errno: number, statusIfClosed: number): void {
  if (errno === 0) return;
  if (errno === EPIPE) proc_exit(statusIfClosed);
  writeAll(STDERR, WRITE_FAILED, 0, bytesLength(WRITE_FAILED));
  proc_exit(FATAL_STATUS);
}

export function flush(): void {
  checkWrite(drain(), 0);
}
neverInline(flush);

export function exit(status: number): never {
  checkWrite(drain(), status);
  return proc_exit(status);
}

/** Chooses the stream for the writes that follow. */
export function beginOutput(fd: number): void {
  if (fd !== stream) flush();
  stream = fd;
}

/** Standard error carries progress and warnings, which are of no use later. */
export function endOutput(): void {
  if (stream === STDERR || !buffersOutput) flush();
}

export function writeFlat(flat: string): void {
  const length = stringLength(flat);
  let at = used;
  for (let index = 0; index < length;) {
    if (at > CAPACITY - MAX_BYTES_PER_POINT) {
      used = at;
      flush();
      at = 0;
    }
    const point = pointAt(flat, index);
    at = encodePoint(BUFFER, at, point);
    index += unitsIn(point);
  }
  used = at;
}
neverInline(writeFlat);

export function writeText(text: string): void {
  writeFlat(flatten(text));
}

export function writeBytes(bytes: Bytes, start: number, count: number): void {
  if (count > CAPACITY - used) flush();
  if (count > CAPACITY) return checkWrite(writeAll(stream, bytes, start, count), 0);
  copyBytes(BUFFER, ITEMS_OFFSET + used, bytes, ITEMS_OFFSET + start, count);
  used = (used + count) | 0;
}
unspecialized(writeBytes);
