// The WASI calls that translated programs make, over any system that can read and write. Uses nothing of Node's.

import {
  ERRNOS,
  FATAL_STATUS,
  FIRST_FILE,
  FIRST_PREOPEN,
  OPEN_BITS,
  PREOPENS,
  ProgramExit,
} from "../../rtyper/lowlevel/wasi.ts";
import type { GuestMemory, WasiCalls, WasiHost } from "../../rtyper/lowlevel/wasi.ts";

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly follow: boolean;
  readonly create: boolean;
  readonly directory: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
  readonly append: boolean;
}

/** Files 0, 1 and 2 are the standard streams. A method fails by throwing an error with a `code` such as "ENOENT". */
export interface System {
  /** The program's name comes first. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  /** These two wait until they can move at least one byte, and give the count. Reading gives 0 at the end. */
  read(file: number, buffer: Uint8Array): number;
  write(file: number, bytes: Uint8Array): number;
  /** The path is absolute, or relative to the working directory. */
  open(path: Uint8Array, mode: OpenMode): number;
  close(file: number): void;
}

/** WebAssembly passes a 64-bit operand as a bigint, and the JavaScript backend as a number. */
type Wide = bigint | number;

const STDERR = 2;
const SUCCESS = 0;
const REALTIME = 0;
const MONOTONIC = 1;
const VECTOR_SIZE = 8;
/** What `getRandomValues` fills at most. */
const RANDOM_CHUNK = 65_536;
const SLASH = 0x2f;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

export function wasiHost(system: System): WasiHost {
  return (memory) => createCalls(system, new Guest(memory));
}

/** Gives the exit status. An error that `isFatal` accepts is a loud stop. */
export function runToExit(system: System, start: () => void, isFatal: (error: Error) => boolean): number {
  try {
    start();
    return 0;
  } catch (error) {
    if (error instanceof ProgramExit) return error.status;
    if (!isFatal(error as Error)) throw error;
    attempt(() => writeAll(system, STDERR, encode(`fatal: ${(error as Error).message}\n`)));
    return FATAL_STATUS;
  }
}

function writeAll(system: System, file: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += system.write(file, bytes.subarray(done));
}

function sleep(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    // The main thread of a browser may not block.
    while (performance.now() < end);
  }
}

function createCalls(system: System, guest: Guest): WasiCalls {
  const args = system.args.map((arg) => encode(`${arg}\0`));
  const variables = Object.entries(system.env).filter(([, value]) => value !== undefined);
  const environment = variables.map(([name, value]) => encode(`${name}=${value}\0`));
  /** From the program's descriptors to the system's. */
  const files = new Map([0, 1, 2].map((fd) => [fd, fd]));

  function withFile(fd: number, action: (file: number) => void): number {
    const file = files.get(fd);
    return file === undefined ? ERRNOS.EBADF : attempt(() => action(file));
  }

  return {
    args_sizes_get: (count: number, size: number) => guest.measureStrings(args, count, size),
    args_get: (pointers: number, text: number) => guest.copyStrings(args, pointers, text),
    environ_sizes_get: (count: number, size: number) => guest.measureStrings(environment, count, size),
    environ_get: (pointers: number, text: number) => guest.copyStrings(environment, pointers, text),

    clock_time_get(clock: number, _precision: Wide, time: number): number {
      if (clock !== REALTIME && clock !== MONOTONIC) return ERRNOS.EINVAL;
      // The middle of the millisecond, so that rounding to a double cannot take it into the one before.
      const now = Math.round((clock === REALTIME ? Date.now() + 0.5 : performance.now()) * 1e6);
      guest.setWord(time, now >>> 0);
      guest.setWord(time + 4, Math.floor(now / 2 ** 32));
      return SUCCESS;
    },

    /** Knows only one subscription, to a clock and with a relative timeout. */
    poll_oneoff(subscription: number, event: number, count: number, written: number): number {
      const fields = guest.view(subscription, 48);
      const [tag, timeout, flags] = [fields.getUint8(8), fields.getBigUint64(24, true), fields.getUint16(40, true)];
      if (count !== 1 || tag !== 0 || flags !== 0) return ERRNOS.EINVAL;
      sleep(Number(timeout) / 1e6);
      guest.bytes(event, 32).fill(0).set(guest.bytes(subscription, 8));
      guest.setWord(written, 1);
      return SUCCESS;
    },

    random_get(buffer: number, length: number): number {
      const bytes = guest.bytes(buffer, length);
      for (let start = 0; start < bytes.length; start += RANDOM_CHUNK) {
        crypto.getRandomValues(bytes.subarray(start, start + RANDOM_CHUNK));
      }
      return SUCCESS;
    },

    fd_read: (fd: number, vectors: number, count: number, result: number) =>
      withFile(fd, (file) => {
        // Fills only the first buffer that has room: a second read could block with data in hand.
        const buffer = guest.buffers(vectors, count).find(({ length }) => length > 0);
        guest.setWord(result, buffer ? system.read(file, buffer) : 0);
      }),

    fd_write: (fd: number, vectors: number, count: number, result: number) =>
      withFile(fd, (file) => {
        let total = 0;
        for (const bytes of guest.buffers(vectors, count)) {
          writeAll(system, file, bytes);
          total += bytes.length;
        }
        guest.setWord(result, total);
      }),

    fd_close: (fd: number) =>
      withFile(fd, (file) => {
        // The standard streams are the host's too.
        if (fd < FIRST_PREOPEN) return;
        files.delete(fd);
        system.close(file);
      }),

    fd_prestat_get(fd: number, prestat: number): number {
      const name = preopen(fd);
      if (!name) return ERRNOS.EBADF;
      guest.setWord(prestat, 0);
      guest.setWord(prestat + 4, name.length);
      return SUCCESS;
    },

    fd_prestat_dir_name(fd: number, path: number, length: number): number {
      const name = preopen(fd);
      if (!name) return ERRNOS.EBADF;
      if (length >>> 0 < name.length) return ERRNOS.ENAMETOOLONG;
      guest.bytes(path, length).set(encode(name));
      return SUCCESS;
    },

    path_open(
      directory: number,
      lookup: number,
      path: number,
      length: number,
      how: number,
      rights: Wide,
      _inheritedRights: Wide,
      fdFlags: number,
      result: number,
    ): number {
      const base = preopen(directory);
      if (!base) return ERRNOS.EBADF;
      const name = guest.bytes(path, length);
      if (name.includes(0)) return ERRNOS.EINVAL;
      return attempt(() => {
        const fullName = base === "/" ? Uint8Array.from([SLASH, ...name]) : name.slice();
        let fd = FIRST_FILE;
        while (files.has(fd)) fd++;
        files.set(fd, system.open(fullName, openMode(lookup, how, Number(rights), fdFlags)));
        guest.setWord(result, fd);
      });
    },

    proc_exit(status: number): never {
      throw new ProgramExit(status & 0xff);
    },
  };
}

function preopen(fd: number): string | undefined {
  return PREOPENS[fd - FIRST_PREOPEN];
}

function openMode(lookup: number, how: number, rights: number, fdFlags: number): OpenMode {
  return {
    read: (rights & OPEN_BITS.rights.read) !== 0,
    write: (rights & OPEN_BITS.rights.write) !== 0,
    follow: (lookup & OPEN_BITS.lookup.follow) !== 0,
    create: (how & OPEN_BITS.open.create) !== 0,
    directory: (how & OPEN_BITS.open.directory) !== 0,
    exclusive: (how & OPEN_BITS.open.exclusive) !== 0,
    truncate: (how & OPEN_BITS.open.truncate) !== 0,
    append: (fdFlags & OPEN_BITS.descriptor.append) !== 0,
  };
}

/** Gives the errno of a system error. Any other error goes on up. */
function attempt(action: () => void): number {
  try {
    action();
    return SUCCESS;
  } catch (error) {
    const { code } = error as { code?: unknown };
    if (typeof code !== "string") throw error;
    return ERRNOS[code as keyof typeof ERRNOS] ?? ERRNOS.EIO;
  }
}

/** WASI's data structures in the program's memory. Addresses from 2 GiB on arrive as negative numbers. */
class Guest {
  constructor(private readonly memory: GuestMemory) {}

  bytes(address: number, length: number): Uint8Array {
    return this.memory.bytes(address >>> 0, length >>> 0);
  }

  view(address: number, length: number): DataView {
    const { buffer, byteOffset } = this.bytes(address, length);
    return new DataView(buffer, byteOffset, length);
  }

  setWord(address: number, value: number): void {
    this.view(address, 4).setUint32(0, value, true);
  }

  buffers(vectors: number, count: number): Uint8Array[] {
    return Array.from({ length: count }, (_, index) => {
      const vector = this.view(vectors + index * VECTOR_SIZE, VECTOR_SIZE);
      return this.bytes(vector.getUint32(0, true), vector.getUint32(4, true));
    });
  }

  measureStrings(strings: readonly Uint8Array[], count: number, size: number): number {
    const total = strings.reduce((sum, { length }) => sum + length, 0);
    this.setWord(count, strings.length);
    this.setWord(size, total);
    return SUCCESS;
  }

  copyStrings(strings: readonly Uint8Array[], pointers: number, text: number): number {
    strings.forEach((bytes, index) => {
      this.setWord(pointers + 4 * index, text);
      this.bytes(text, bytes.length).set(bytes);
      text += bytes.length;
    });
    return SUCCESS;
  }
}
