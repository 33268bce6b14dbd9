import { readSync } from "node:fs";
import { Interpreter } from "./interpreter.ts";

const STANDARD_INPUT = 0;
const NEWLINE = "\n".charCodeAt(0);

/** Runs each line of standard input as it arrives. An error ends only its own line. */
export function runRepl(): void {
  const interpreter = new Interpreter();
  for (let line = prompt(); line !== null; line = prompt()) interpreter.run(line);
  process.stdout.write("\n");
}

/** Asks for a line, and gives null at the end of input. */
function prompt(): string | null {
  process.stdout.write("> ");
  let bytes = Buffer.alloc(128);
  let length = 0;
  // A byte at a time is fast enough for typing, and leaves nothing to keep for the next line.
  while (readSync(STANDARD_INPUT, bytes, length, 1, null) > 0) {
    if (bytes[length] === NEWLINE) return bytes.toString("utf8", 0, length);
    if (++length === bytes.length) {
      const larger = Buffer.alloc(length * 2);
      larger.set(bytes);
      bytes = larger;
    }
  }
  return length > 0 ? bytes.toString("utf8", 0, length) : null;
}
