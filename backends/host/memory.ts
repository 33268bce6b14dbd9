// The memory of code that the JavaScript backend printed.

export interface MemoryImage {
  readonly initialMemory: number;
  /** The address and length of each part of `image`. */
  readonly segments: readonly (readonly [number, number])[];
  /** In base 64. */
  readonly image: string;
}

export class Trap extends Error {}

export function trap(): never {
  throw new Trap("unreachable");
}

/** As much of the address space as the engine will give. Untouched, it is free. */
function reserveMemory(least: number): Uint8Array {
  for (let size = 2 ** 32; size >= least; size /= 2) {
    try {
      return new Uint8Array(size);
    } catch {
      continue;
    }
  }
  throw new Trap("out of memory");
}

export function loadMemory({ initialMemory, segments, image }: MemoryImage): Uint8Array {
  const memory = reserveMemory(initialMemory);
  const bytes = atob(image);
  let next = 0;
  for (const [address, length] of segments) {
    for (let offset = 0; offset < length; offset++) memory[address + offset] = bytes.charCodeAt(next++);
  }
  return memory;
}
