// Math.random, on Doty-Humphrey's sfc32 generator, which needs only 32-bit sums and shifts.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { addressOf, newBytes, peekI32, random_get } from "../../intrinsics/index.ts";
import { neverInline } from "../../marks.ts";
import { fatal } from "../io/fatal.ts";

const SEED_SIZE = 12;

let isSeeded = false;
let a = 0;
let b = 0;
let c = 0;
let counter = 0;

const seed = neverInline((): void => {
  const bytes = newBytes(SEED_SIZE);
  if (random_get(addressOf(bytes) + ITEMS_OFFSET, SEED_SIZE) !== 0)
    fatal("the host has no random bytes for Math.random");
  a = peekI32(bytes, ITEMS_OFFSET, 0);
  b = peekI32(bytes, ITEMS_OFFSET, 1);
  c = peekI32(bytes, ITEMS_OFFSET, 2);
  isSeeded = true;
});

function nextWord(): number {
  const word = (a + b + counter) | 0;
  counter = (counter + 1) | 0;
  a = b ^ (b >>> 9);
  b = (c + (c << 3)) | 0;
  c = (((c << 21) | (c >>> 11)) + word) | 0;
  return word;
}

export function random(): number {
  if (!isSeeded) seed();
  return (nextWord() >>> 5) * 2 ** -27 + (nextWord() >>> 6) * 2 ** -53;
}
