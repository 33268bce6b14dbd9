// The WASI preview 1 calls that programs make. The C backend provides the same ones over libc.
// Operands are integers and raw addresses, as in the WASI specification. Each gives an errno.

import { onlyTranslated } from "./untranslated.ts";

export const args_sizes_get = (count: number, size: number): number => onlyTranslated(count, size);
export const args_get = (pointers: number, text: number): number => onlyTranslated(pointers, text);
export const environ_sizes_get = (count: number, size: number): number => onlyTranslated(count, size);
export const environ_get = (pointers: number, text: number): number => onlyTranslated(pointers, text);
export const clock_time_get = (clock: number, precision: number, time: number): number =>
  onlyTranslated(clock, precision, time);
export const poll_oneoff = (subscriptions: number, events: number, count: number, written: number): number =>
  onlyTranslated(subscriptions, events, count, written);
export const random_get = (buffer: number, length: number): number => onlyTranslated(buffer, length);
export const fd_read = (fd: number, vectors: number, count: number, read: number): number =>
  onlyTranslated(fd, vectors, count, read);
export const fd_write = (fd: number, vectors: number, count: number, written: number): number =>
  onlyTranslated(fd, vectors, count, written);
export const fd_close = (fd: number): number => onlyTranslated(fd);
export const fd_prestat_get = (fd: number, prestat: number): number => onlyTranslated(fd, prestat);
export const fd_prestat_dir_name = (fd: number, path: number, length: number): number =>
  onlyTranslated(fd, path, length);
export const path_open = (
  directory: number,
  lookupFlags: number,
  path: number,
  pathLength: number,
  openFlags: number,
  rights: number,
  inheritedRights: number,
  fdFlags: number,
  opened: number,
): number =>
  onlyTranslated(directory, lookupFlags, path, pathLength, openFlags, rights, inheritedRights, fdFlags, opened);
export const proc_exit = (status: number): never => onlyTranslated(status);
