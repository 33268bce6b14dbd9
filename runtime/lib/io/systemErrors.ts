// The errors that node:fs throws.

import { Vector, vectorGet, vectorLength } from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";

/** WASI's errno, then Node's on Linux, with its code and description. The last row stands for all others. */
const ROWS: [number, number, string, string][] = [
  [2, -13, "EACCES", "permission denied"],
  [6, -11, "EAGAIN", "resource temporarily unavailable"],
  [8, -9, "EBADF", "bad file descriptor"],
  [10, -16, "EBUSY", "resource busy or locked"],
  [20, -17, "EEXIST", "file already exists"],
  [22, -27, "EFBIG", "file too large"],
  [28, -22, "EINVAL", "invalid argument"],
  [29, -5, "EIO", "i/o error"],
  [31, -21, "EISDIR", "illegal operation on a directory"],
  [32, -40, "ELOOP", "too many symbolic links encountered"],
  [33, -24, "EMFILE", "too many open files"],
  [37, -36, "ENAMETOOLONG", "name too long"],
  [44, -2, "ENOENT", "no such file or directory"],
  [51, -28, "ENOSPC", "no space left on device"],
  [54, -20, "ENOTDIR", "not a directory"],
  [60, -6, "ENXIO", "no such device or address"],
  [63, -1, "EPERM", "operation not permitted"],
  [64, -32, "EPIPE", "broken pipe"],
  [69, -30, "EROFS", "read-only file system"],
  // ENOTCAPABLE: the host's sandbox refuses.
  [76, -1, "EPERM", "operation not permitted"],
  [0, -4094, "UNKNOWN", "unknown error"],
];

const KINDS = new Vector(ROWS.map(([wasi, errno, code, description]) => ({ wasi, errno, code, description })));

/** A class of its own keeps these fields off other errors. To the program it is a plain `Error`. */
class SystemError extends Error {
  declare path?: string;

  constructor(
    message: string,
    readonly errno: number,
    readonly code: string,
    readonly syscall: string,
    path?: string,
  ) {
    super(message);
    if (path !== undefined) this.path = path;
  }
}
Object.defineProperty(SystemError, "name", { value: "Error" });

export function throwSystemError(wasiErrno: number, syscall: string, path?: string): never {
  let row = 0;
  while (row < vectorLength(KINDS) - 1 && vectorGet(KINDS, row).wasi !== wasiErrno) row++;
  const { errno, code, description } = vectorGet(KINDS, row);
  const place = path === undefined ? "" : ` '${path}'`;
  throw new SystemError(`${code}: ${description}, ${syscall}${place}`, errno, code, syscall, path);
}
neverInline(throwSystemError);
