import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import type { OpenMode, System } from "./wasi.ts";

const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 20;
/** Node refuses to move 2 GiB at once. */
const MAX_TRANSFER = 2 ** 30;

/** This process's files and environment. `args` starts with the program's name. */
export function nodeSystem(args: readonly string[]): System {
  return {
    args,
    env: process.env,
    read: (file, buffer) => whenReady(() => readSync(file, buffer.subarray(0, MAX_TRANSFER))),
    write: (file, bytes) => whenReady(() => writeSync(file, bytes.subarray(0, MAX_TRANSFER))),
    open: (path, mode) => openSync(Buffer.from(path), openFlags(mode)),
    close: closeSync,
  };
}

/** A standard stream may be non-blocking, and Node has no synchronous poll, so this sleeps and tries again. */
function whenReady(transfer: () => number): number {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // This is how a pipe ends on Windows.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

function openFlags(mode: OpenMode): number {
  let flags = constants.O_RDONLY;
  if (mode.write) flags = mode.read ? constants.O_RDWR : constants.O_WRONLY;
  if (!mode.follow) flags |= constants.O_NOFOLLOW;
  if (mode.create) flags |= constants.O_CREAT;
  if (mode.directory) flags |= constants.O_DIRECTORY;
  if (mode.exclusive) flags |= constants.O_EXCL;
  if (mode.truncate) flags |= constants.O_TRUNC;
  if (mode.append) flags |= constants.O_APPEND;
  return flags;
}
