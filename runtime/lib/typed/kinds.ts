// The nine typed arrays. Each says only how it reads, converts and writes one item.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import {
  assumeInt,
  isKnownInt,
  peekF32,
  peekF64,
  peekI16,
  peekI32,
  peekI8,
  peekU16,
  peekU32,
  peekU8,
  poke16,
  poke32,
  poke8,
  pokeF32,
  pokeF64,
} from "../../intrinsics/index.ts";
import { toNumber } from "../conversions.ts";
import { TypedArray, type TypedClass } from "./base.ts";
import { asSize } from "./buffer.ts";

/** Adding this to a small number leaves no bits for a fraction, and so rounds it, halves to even. */
const ROUNDER = 2 ** 52;

export class JsInt8Array extends TypedArray {
  $item(index: number): number {
    return peekI8(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke8(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }
}

export class JsUint8Array extends TypedArray {
  $item(index: number): number {
    return peekU8(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke8(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }
}

export class JsUint8ClampedArray extends TypedArray {
  $item(index: number): number {
    return peekU8(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke8(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }

  override $convert(value: unknown): number {
    const x = toNumber(value);
    if (!(x > 0)) return 0;
    return x >= 255 ? 255 : assumeInt(isKnownInt(x) ? x : x + ROUNDER - ROUNDER, 0, 255);
  }
}

export class JsInt16Array extends TypedArray {
  $item(index: number): number {
    return peekI16(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke16(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }
}

export class JsUint16Array extends TypedArray {
  $item(index: number): number {
    return peekU16(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke16(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }
}

export class JsInt32Array extends TypedArray {
  $item(index: number): number {
    return peekI32(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke32(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }
}

export class JsUint32Array extends TypedArray {
  $item(index: number): number {
    return peekU32(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    poke32(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item | 0);
  }
}

export class JsFloat32Array extends TypedArray {
  $item(index: number): number {
    return peekF32(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    pokeF32(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item);
  }

  override $convert(value: unknown): number {
    return toNumber(value);
  }
}

export class JsFloat64Array extends TypedArray {
  $item(index: number): number {
    return peekF64(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index));
  }

  $store(index: number, item: number): void {
    pokeF64(this.$bytes, ITEMS_OFFSET, asSize(this.$start + index), item);
  }

  override $convert(value: unknown): number {
    return toNumber(value);
  }
}

export const kinds = [
  [Int8Array, JsInt8Array],
  [Uint8Array, JsUint8Array],
  [Uint8ClampedArray, JsUint8ClampedArray],
  [Int16Array, JsInt16Array],
  [Uint16Array, JsUint16Array],
  [Int32Array, JsInt32Array],
  [Uint32Array, JsUint32Array],
  [Float32Array, JsFloat32Array],
  [Float64Array, JsFloat64Array],
] as const;

/** Gives a class what it has in common with the host's. */
export function completeKind(host: { name: string; BYTES_PER_ELEMENT: number }, kind: TypedClass): [object, object] {
  const { name } = host;
  const BYTES_PER_ELEMENT = { value: host.BYTES_PER_ELEMENT };
  Object.defineProperties(kind, { BYTES_PER_ELEMENT, name: { value: name } });
  Object.defineProperties(kind.prototype, {
    BYTES_PER_ELEMENT,
    $kind: { value: kind },
    $tag: { value: name },
  });
  return [host, kind];
}

for (const [host, kind] of kinds) completeKind(host, kind);
