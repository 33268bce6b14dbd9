// Reading and writing through WASI. Nothing here allocates, so the addresses passed in stay valid.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { addressOf, Bytes, fd_read, fd_write, load32, store32 } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export const EACCES = 2;
export const EAGAIN = 6;
export const EINTR = 27;
export const ENOENT = 44;
export const EPIPE = 64;

const SCRATCH = new Bytes(new Uint8Array(16));

/** Valid until the next allocation. */
export const byteAddress = (bytes: Bytes, index: number): number => addressOf(bytes) + ITEMS_OFFSET + index;

/** The address of 16 bytes in which the host may leave its results. */
export const scratch = (): number => addressOf(SCRATCH) + ITEMS_OFFSET;

/** Makes the start of the scratch space an I/O vector. Gives the address for the count of bytes moved. */
function describeRange(bytes: Bytes, start: number, count: number): number {
  store32(scratch(), byteAddress(bytes, start));
  store32(scratch() + 4, count);
  return scratch() + 8;
}

/** Gives the number of bytes read, or minus the errno. */
export const readSome = unspecialized((fd: number, bytes: Bytes, start: number, count: number): number => {
  const moved = describeRange(bytes, start, count);
  let errno = EINTR;
  while (errno === EINTR) errno = fd_read(fd, scratch(), 1, moved);
  return (errno === 0 ? load32(moved) : 0 - errno) | 0;
});

/** Carries on after short writes. Gives the errno. */
export const writeAll = unspecialized((fd: number, bytes: Bytes, start: number, count: number): number => {
  let done = 0;
  while (done < count) {
    const moved = describeRange(bytes, (start + done) | 0, (count - done) | 0);
    const errno = fd_write(fd, scratch(), 1, moved);
    if (errno === 0) done = (done + load32(moved)) | 0;
    else if (errno !== EAGAIN && errno !== EINTR) return errno;
  }
  return 0;
});
