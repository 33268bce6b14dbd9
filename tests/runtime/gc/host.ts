// Stands in for what the collector needs beyond raw memory. Import it before the collector.

import { vi } from "vitest";
import { STRING_CHARS_OFFSET } from "../../../runtime/gc/layout.ts";
import { load32, load8, store32, store8 } from "../../../runtime/intrinsics/memory.ts";

const host = vi.hoisted(() => ({ variables: [] as Buffer[], log: "", time: 0 }));

export const logged = () => host.log;

/** Also empties the log, and starts the clock at 2^32 nanoseconds. */
export function setEnvironment(variables: Record<string, string>) {
  Object.assign(host, { log: "", time: 2 ** 32 });
  host.variables = Object.entries(variables).map(([name, value]) => Buffer.from(`${name}=${value}\0`));
}

vi.mock("../../../runtime/intrinsics/host.ts", () => ({
  environ_sizes_get(count: number, size: number) {
    store32(count, host.variables.length);
    store32(size, Buffer.concat(host.variables).length);
    return 0;
  },
  /** Each reading is a quarter of a millisecond after the last. */
  clock_time_get(_clock: number, _precision: number, result: number) {
    host.time += 250_000;
    store32(result, host.time);
    store32(result + 4, Math.floor(host.time / 2 ** 32));
    return 0;
  },
  /** Always a short write. */
  fd_write(_fd: number, vector: number, _count: number, written: number) {
    host.log += String.fromCharCode(load8(load32(vector)));
    store32(written, 1);
    return 0;
  },
  environ_get(pointers: number, text: number) {
    host.variables.forEach((variable, index) => {
      store32(pointers + index * 4, text);
      for (const byte of variable) store8(text++, byte);
    });
    return 0;
  },
}));

vi.mock("../../../runtime/intrinsics/objects.ts", () => ({
  stringLength: (text: string) => text.length,
  peekU8: (text: string, offset: number, index: number) => text.charCodeAt(offset - STRING_CHARS_OFFSET + index),
}));

vi.mock("../../../runtime/lib/io/fatal.ts", () => ({
  fatal(message: string, place = "", hint = "") {
    throw new Error(`fatal: ${place && `${place}: `}${message}${hint}`);
  },
}));

vi.mock("../../../runtime/lib/io/uncaught.ts", () => ({}));
