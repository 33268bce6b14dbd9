// Writes a build's result so that no failure leaves half a file, or harms the file that was there.

import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { failWith } from "../flow/diagnostics.ts";

export function checkOutput(output: string, inputs: readonly string[]): void {
  const existing = existsSync(output) ? statSync(output, { bigint: true }) : undefined;
  if (existing?.isDirectory() || /[\\/]$/.test(output)) {
    failWith("cannot-write", `cannot write ${output}: it is a folder`, undefined, "Name another output with -o.");
  }
  if (!existing) return;
  for (const input of inputs.filter((path) => existsSync(path))) {
    const { dev, ino } = statSync(input, { bigint: true });
    if (dev === existing.dev && ino === existing.ino) {
      failWith("cannot-write", `will not overwrite ${output}: it is one of the program's source files`);
    }
  }
}

export function writeOutput(output: string, bytes: Uint8Array, executable: boolean): void {
  try {
    const exists = existsSync(output);
    // A device or a pipe must be written to, not replaced.
    if (exists && !statSync(output).isFile()) writeFileSync(output, bytes);
    else replaceFile(exists ? realpathSync(output) : output, bytes, executable ? 0o777 : 0o666);
  } catch (error) {
    const { errno, message } = error as NodeJS.ErrnoException;
    failWith("cannot-write", `cannot write ${output}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
  }
}

function replaceFile(path: string, bytes: Uint8Array, mode: number): void {
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.rts-${randomUUID()}`);
  try {
    writeFileSync(temporary, bytes, { mode, flag: "wx" });
    renameSync(temporary, path);
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}
