// BigInt64Array and BigUint64Array. Their base class is declared for numbers, but works on any kind of item.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { peekI32, poke32 } from "../../intrinsics/index.ts";
import { TypedArray } from "../typed/base.ts";
import { asSize } from "../typed/buffer.ts";
import { completeKind } from "../typed/kinds.ts";
import { toBigInt } from "./index.ts";
import { fromHalves, highHalf, lowHalf } from "./numbers.ts";
import type { JsBigInt } from "./value.ts";

const HIGH_OFFSET = ITEMS_OFFSET + 4;

const asItem = (value: JsBigInt): number => value as unknown as number;

abstract class WideArray extends TypedArray {
  $read(index: number, isSigned: boolean): number {
    const word = asSize(2 * (this.$start + index));
    return asItem(
      fromHalves(peekI32(this.$bytes, HIGH_OFFSET, word), peekI32(this.$bytes, ITEMS_OFFSET, word), isSigned),
    );
  }

  $store(index: number, item: number): void {
    const word = asSize(2 * (this.$start + index));
    poke32(this.$bytes, ITEMS_OFFSET, word, lowHalf(item as unknown as JsBigInt));
    poke32(this.$bytes, HIGH_OFFSET, word, highHalf(item as unknown as JsBigInt));
  }

  override $convert(value: unknown): number {
    return asItem(toBigInt(value));
  }
}

class JsBigInt64Array extends WideArray {
  $item(index: number): number {
    return this.$read(index, true);
  }
}

class JsBigUint64Array extends WideArray {
  $item(index: number): number {
    return this.$read(index, false);
  }
}

export const replacements = [
  completeKind(BigInt64Array, JsBigInt64Array),
  completeKind(BigUint64Array, JsBigUint64Array),
];
