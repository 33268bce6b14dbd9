// Opening a file by its path. WASI opens paths only relative to a directory that the host opened beforehand.
// As in wasi-libc, the directory whose name is the longest prefix of the path is chosen, and leading "/" and "./"
// count for nothing in the comparison. But a host may offer both "/" and ".", so directories that are absolute
// or relative like the path come first.

import {
  bytesLength,
  fd_prestat_dir_name,
  fd_prestat_get,
  load32,
  load8,
  newBytes,
  path_open,
  stringLength,
} from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { throwTypeError } from "../errors.ts";
import { MAX_STRING_LENGTH } from "../string/forms.ts";
import { encode } from "./encodings.ts";
import { fatal } from "./fatal.ts";
import { decodeUtf8 } from "./utf8.ts";
import { byteAddress, ENOENT, scratch } from "./wasi.ts";

const FIRST_PREOPEN = 3;
const PREOPEN_DIRECTORY = 0;
const FOLLOW_SYMLINKS = 1;
const RIGHT_READ = 1 << 1;
const RIGHT_WRITE = 1 << 6;
const OPEN_CREATE = 1;
const OPEN_EXCLUSIVE = 4;
const OPEN_TRUNCATE = 8;
const FD_APPEND = 1;

function withoutRoot(path: string): string {
  let start = 0;
  while (path.startsWith("/", start) || path.startsWith("./", start)) start++;
  const rest = path.slice(start);
  return rest === "." ? "" : rest;
}

/** The path from `directory` to `path`, if it lies within. */
function pathWithin(directory: string, path: string): string | undefined {
  const root = withoutRoot(directory);
  const prefix = root === "" || root.endsWith("/") ? root : root + "/";
  const whole = withoutRoot(path);
  if (whole + "/" === prefix) return "";
  return whole.startsWith(prefix) ? whole.slice(stringLength(prefix)) : undefined;
}

/** Undefined past the last one. */
function preopenName(fd: number): string | undefined {
  if (fd_prestat_get(fd, scratch()) !== 0 || load8(scratch()) !== PREOPEN_DIRECTORY) return undefined;
  const bytes = newBytes(load32(scratch() + 4) | 0);
  if (fd_prestat_dir_name(fd, byteAddress(bytes, 0), bytesLength(bytes)) !== 0) return undefined;
  const name = decodeUtf8(bytes, 0, bytesLength(bytes));
  // Some hosts count a closing zero byte.
  return name.endsWith("\0") ? name.slice(0, -1) : name;
}

function openWithin(directory: number, path: string, flags: string): number {
  const access = flags.charAt(0);
  const both = flags.endsWith("+");
  const exclusive = flags.includes("x");
  const plain = access + (exclusive && access !== "r" ? "x" : "") + (both ? "+" : "");
  if (flags !== plain || (access !== "r" && access !== "w" && access !== "a")) {
    fatal("file flags other than r, w, wx, a and ax, with or without +, are not supported yet");
  }
  const rights = both ? RIGHT_READ | RIGHT_WRITE : access === "r" ? RIGHT_READ : RIGHT_WRITE;
  const creation =
    access === "r" ? 0 : OPEN_CREATE | (access === "w" ? OPEN_TRUNCATE : 0) | (exclusive ? OPEN_EXCLUSIVE : 0);
  const bytes = encode(path === "" ? "." : path, undefined);
  const errno = path_open(
    directory,
    FOLLOW_SYMLINKS,
    byteAddress(bytes, 0),
    bytesLength(bytes),
    creation,
    rights,
    0,
    access === "a" ? FD_APPEND : 0,
    scratch(),
  );
  return (errno === 0 ? load32(scratch()) : 0 - errno) | 0;
}

/** Gives a descriptor, or minus the errno. `flags` are those of node:fs, such as "r" and "w+". */
export const openPath = unspecialized((path: string, flags: string): number => {
  if (path === "") return -ENOENT;
  if (path.includes("\0")) throwTypeError("The argument 'path' must be a string without null bytes");
  let chosen = -1;
  let chosenPath = "";
  let chosenDistance = 0;
  for (let fd = FIRST_PREOPEN; ; fd = (fd + 1) | 0) {
    const name = preopenName(fd);
    if (name === undefined) break;
    const rest = pathWithin(name, path);
    if (rest === undefined) continue;
    const distance = stringLength(rest) + (name.startsWith("/") === path.startsWith("/") ? 0 : MAX_STRING_LENGTH);
    if (chosen >= 0 && distance > chosenDistance) continue;
    chosen = fd;
    chosenPath = rest;
    chosenDistance = distance;
  }
  return chosen < 0 ? -ENOENT : openWithin(chosen, chosenPath, flags);
});
