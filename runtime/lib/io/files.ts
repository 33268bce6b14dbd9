// The synchronous part of node:fs that reads and writes files.

import promises from "node:fs/promises";
import { ITEMS_OFFSET } from "../../gc/layout.ts";
import {
  assumeInt,
  type Bytes,
  bytesLength,
  copyBytes,
  fd_close,
  inBounds,
  newBytes,
  unsupported,
} from "../../intrinsics/index.ts";
import { throwRangeError, throwTypeError } from "../errors.ts";
import { MAX_INT32 } from "../number/integers.ts";
import type { JsUint8Array } from "../typed/index.ts";
import { bufferOf } from "./buffer.ts";
import { decode, encode } from "./encodings.ts";
import { fatal } from "./fatal.ts";
import { beginOutput, endOutput, flush, writeBytes } from "./output.ts";
import { openPath } from "./paths.ts";
import { throwSystemError } from "./systemErrors.ts";
import { EACCES, readSome, STDERR, STDIN, STDOUT, writeAll } from "./wasi.ts";

const FIRST_READ_SIZE = 16384;
const MAX_FILE_SIZE = 2 ** 30;

interface FileOptions {
  encoding?: unknown;
  flag?: unknown;
  mode?: unknown;
}

interface RangeOptions {
  offset?: unknown;
  length?: unknown;
  position?: unknown;
}

/** An argument that must be an integer from 0 to `most`. */
function integerArgument(name: string, value: unknown, most: number): number {
  if (typeof value !== "number") return throwTypeError(`The "${name}" argument must be of type number`);
  if (!inBounds(value, most + 1)) return throwRangeError(`The value of "${name}" is out of range`);
  return assumeInt(value, 0, MAX_INT32);
}

function descriptor(fd: unknown): number {
  return integerArgument("fd", fd, MAX_INT32 - 1);
}

function viewArgument(name: string, value: unknown): JsUint8Array {
  if (value instanceof Uint8Array) return value as unknown as JsUint8Array;
  return throwTypeError(`The "${name}" argument must be an instance of Buffer or Uint8Array`);
}

function encodingOf(options: unknown): unknown {
  return typeof options === "object" && options !== null ? (options as FileOptions).encoding : options;
}

function flagsOf(options: unknown, fallback: string): string {
  if (typeof options !== "object" || options === null) return fallback;
  const { flag, mode } = options as FileOptions;
  if (mode !== undefined) unsupported("the mode of a file");
  return flag === undefined ? fallback : `${flag}`;
}

function openSync(path: unknown, flags?: unknown, mode?: unknown): number {
  if (mode !== undefined) unsupported("the mode of a file");
  if (typeof path !== "string") return throwTypeError('The "path" argument must be of type string');
  // A host need not offer /dev.
  if (path === "/dev/stdin") return STDIN;
  if (path === "/dev/stdout") return STDOUT;
  if (path === "/dev/stderr") return STDERR;
  const fd = openPath(path, `${flags ?? "r"}`);
  return fd >= 0 ? fd : throwSystemError(0 - fd, "open", path);
}

function closeSync(file: unknown): void {
  const fd = descriptor(file);
  // `openSync` hands out the standard descriptors themselves, so they must outlive it.
  const errno = fd > STDERR ? fd_close(fd) : 0;
  if (errno !== 0) throwSystemError(errno, "close");
}

function existsSync(path: unknown): boolean {
  if (typeof path !== "string" || path.includes("\0")) return false;
  const fd = openPath(path, "r");
  if (fd >= 0) fd_close(fd);
  return fd >= 0 || fd === -EACCES;
}

/** Whoever gives the input may be waiting to see the output so far. */
function read(fd: number, bytes: Bytes, start: number, count: number): number {
  flush();
  const moved = readSome(fd, bytes, start, count);
  return moved >= 0 ? moved : throwSystemError(0 - moved, "read");
}

function write(fd: number, bytes: Bytes, start: number, count: number): number {
  if (fd === STDOUT || fd === STDERR) {
    beginOutput(fd);
    writeBytes(bytes, start, count);
    endOutput();
  } else {
    const errno = writeAll(fd, bytes, start, count);
    if (errno !== 0) throwSystemError(errno, "write");
  }
  return count;
}

function writeString(fd: number, text: string, encoding: unknown): number {
  const bytes = encode(text, encoding);
  return write(fd, bytes, 0, bytesLength(bytes));
}

function resized(bytes: Bytes, kept: number, size: number): Bytes {
  const copy = newBytes(size);
  copyBytes(copy, ITEMS_OFFSET, bytes, ITEMS_OFFSET, kept);
  return copy;
}

function readToEnd(fd: number, encoding: unknown): unknown {
  let bytes = newBytes(FIRST_READ_SIZE);
  let size = 0;
  for (;;) {
    const moved = read(fd, bytes, size, (bytesLength(bytes) - size) | 0);
    if (moved === 0) break;
    size = (size + moved) | 0;
    if (size >= MAX_FILE_SIZE) throwRangeError("File size is 1 GiB or more");
    if (size === bytesLength(bytes)) bytes = resized(bytes, size, size << 1);
  }
  return encoding === undefined || encoding === null ? bufferOf(bytes, size) : decode(bytes, 0, size, encoding);
}

function readFileSync(file: unknown, options?: unknown): unknown {
  if (typeof file === "number") return readToEnd(descriptor(file), encodingOf(options));
  const fd = openSync(file, flagsOf(options, "r"));
  try {
    return readToEnd(fd, encodingOf(options));
  } finally {
    closeSync(fd);
  }
}

function writeData(fd: number, data: unknown, encoding: unknown): number {
  if (typeof data === "string") return writeString(fd, data, encoding);
  const view = viewArgument("data", data);
  return write(fd, view.$bytes, view.$start, view.$length);
}

function writeFile(file: unknown, data: unknown, options: unknown, flags: string): void {
  // Bad data must not truncate the file.
  if (typeof data !== "string") viewArgument("data", data);
  const fd = typeof file === "number" ? descriptor(file) : openSync(file, flagsOf(options, flags));
  try {
    writeData(fd, data, encodingOf(options));
  } finally {
    if (typeof file !== "number") closeSync(fd);
  }
}

function writeFileSync(file: unknown, data: unknown, options?: unknown): void {
  writeFile(file, data, options, "w");
}

function appendFileSync(file: unknown, data: unknown, options?: unknown): void {
  writeFile(file, data, options, "a");
}

function requireCurrentPosition(position: unknown): void {
  if (typeof position === "number" && position !== -1) {
    fatal("reading or writing at a given position in a file is not supported yet");
  }
}

type Transfer = (fd: number, bytes: Bytes, start: number, count: number) => number;

function transferRange(
  transfer: Transfer,
  fd: unknown,
  buffer: unknown,
  offset: unknown,
  length: unknown,
  position: unknown,
): number {
  requireCurrentPosition(position);
  const view = viewArgument("buffer", buffer);
  const start = integerArgument("offset", offset ?? 0, view.$length);
  const rest = (view.$length - start) | 0;
  return transfer(
    descriptor(fd),
    view.$bytes,
    (view.$start + start) | 0,
    integerArgument("length", length ?? rest, rest),
  );
}

/** The range is given as three arguments or as one object. */
function transferBytes(
  transfer: Transfer,
  fd: unknown,
  buffer: unknown,
  offset: unknown,
  length: unknown,
  position: unknown,
): number {
  if (typeof offset !== "object" || offset === null)
    return transferRange(transfer, fd, buffer, offset, length, position);
  const range = offset as RangeOptions;
  return transferRange(transfer, fd, buffer, range.offset, range.length, range.position);
}

function readSync(fd: unknown, buffer: unknown, offset?: unknown, length?: unknown, position?: unknown): number {
  return transferBytes(read, fd, buffer, offset, length, position);
}

/** After a string come a position and an encoding instead. */
function writeSync(fd: unknown, data: unknown, offset?: unknown, length?: unknown, position?: unknown): number {
  if (typeof data !== "string") return transferBytes(write, fd, data, offset, length, position);
  requireCurrentPosition(offset);
  return writeString(descriptor(fd), data, length);
}

export const jsFs = {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  promises,
  readFileSync,
  readSync,
  writeFileSync,
  writeSync,
};
