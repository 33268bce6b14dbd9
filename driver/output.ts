// Writes a build's result so that no failure leaves half a file or only some of the files, or harms those that were there.

import { randomUUID } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { failWith } from "../flow/diagnostics.ts";

export const TEMPORARY_PREFIX = ".rts-";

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

export interface OutputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly executable?: boolean;
}

export function writeOutput(path: string, bytes: Uint8Array, executable: boolean): void {
  writeOutputs([{ path, bytes, executable }]);
}

/** Writes all of the files or none. They appear in this order, so the one that names the others should be last. */
export function writeOutputs(files: readonly OutputFile[]): void {
  const temporaries: string[] = [];
  const undoings: (() => void)[] = [];

  /** Does all that is likely to fail, and gives the step that puts the file in place. */
  function prepare({ path, bytes, executable }: OutputFile, isLast: boolean): () => void {
    const exists = existsSync(path);
    // A device or a pipe must be written to, not replaced.
    if (exists && !statSync(path).isFile()) return () => writeFileSync(path, bytes);
    const target = exists ? realpathSync(path) : path;
    const folder = dirname(target);
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
    const fresh = join(folder, `${TEMPORARY_PREFIX}${randomUUID()}`);
    const backup = `${fresh}.old`;
    temporaries.push(fresh, backup);
    writeFileSync(fresh, bytes, { mode: executable ? 0o777 : 0o666, flag: "wx" });
    if (exists && !isLast) copyFileSync(target, backup);
    return () => {
      renameSync(fresh, target);
      undoings.push(() => (exists ? renameSync(backup, target) : rmSync(target)));
    };
  }

  try {
    const steps = files.map((file, index) => naming(file, () => prepare(file, index === files.length - 1)));
    steps.forEach((step, index) => naming(files[index], step));
  } catch (error) {
    for (const undo of undoings) undo();
    throw error;
  } finally {
    for (const path of temporaries) if (existsSync(path)) rmSync(path);
  }
}

function naming<Result>({ path }: OutputFile, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    const { errno, message } = error as NodeJS.ErrnoException;
    return failWith("cannot-write", `cannot write ${path}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
  }
}
