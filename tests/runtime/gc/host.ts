// Stands in for what the collector needs beyond raw memory. Import it before the collector.

import { vi } from "vitest";
import { STRING_CHARS_OFFSET } from "../../../runtime/gc/layout.ts";
import { store32, store8 } from "../../../runtime/intrinsics/memory.ts";

const host = vi.hoisted(() => ({ variables: [] as Buffer[] }));

export function setEnvironment(variables: Record<string, string>) {
  host.variables = Object.entries(variables).map(([name, value]) => Buffer.from(`${name}=${value}\0`));
}

vi.mock("../../../runtime/intrinsics/host.ts", () => ({
  environ_sizes_get(count: number, size: number) {
    store32(count, host.variables.length);
    store32(size, Buffer.concat(host.variables).length);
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
  fatal(message: string) {
    throw new Error(`fatal: ${message}`);
  },
}));
