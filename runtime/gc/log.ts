// Writes the lines of RTS_LOG=gc to standard error. It has a buffer of its own, since a collection may come in
// the middle of the program's use of the library's.

import { fd_write } from "../intrinsics/host.ts";
import { load32, store32, store8 } from "../intrinsics/memory.ts";
import { assumeInt, quotient } from "../intrinsics/numbers.ts";
import { peekU8, stringLength } from "../intrinsics/objects.ts";
import { neverInline } from "../marks.ts";
import { STRING_CHARS_OFFSET } from "./layout.ts";
import { scratchSpace } from "./space.ts";

const STDERR = 2;
const ZERO = 0x30;
/** Before the line come an I/O vector and the count of bytes written. */
const LINE_OFFSET = 16;

class Line {
  end = LINE_OFFSET;
}

const line = new Line();

function putByte(byte: number): void {
  store8(scratchSpace() + line.end, byte);
  line.end = (line.end + 1) | 0;
}

/** `text` is a constant in Latin-1. */
export const putText = neverInline((text: string): void => {
  for (let at = 0; at < stringLength(text); at = (at + 1) | 0) putByte(peekU8(text, STRING_CHARS_OFFSET, at));
});

/** Puts a label, and then `count` divided by `unit`, which is 1 or 1000. */
export const putNumber = neverInline((label: string, count: number, unit: number): void => {
  putText(label);
  let power = unit;
  while (power <= quotient(count, 10)) power = assumeInt(power * 10, 1, 2 ** 53);
  for (; power > 0; power = quotient(power, 10)) {
    putByte(ZERO + (quotient(count, power) % 10));
    if (power === unit && unit > 1) putText(".");
  }
});

export const endLine = neverInline((): void => {
  putText("\n");
  const vector = scratchSpace();
  for (let done = LINE_OFFSET; done < line.end; done = (done + load32(vector + 8)) | 0) {
    store32(vector, vector + done);
    store32(vector + 4, line.end - done);
    // A log that cannot be written is no reason to stop the program.
    if (fd_write(STDERR, vector, 1, vector + 8) !== 0) break;
  }
  line.end = LINE_OFFSET;
});
