// Equality and hashing of keys. Equal keys hash alike however the annotator chose to represent them.

import { assumeInt, highWord, identityHash, imul, lowWord, setIdentityHash } from "../../intrinsics/index.ts";
import type { JsBigInt } from "../bigint/value.ts";
import { MAX_INT32 } from "../number/integers.ts";
import { stringHash } from "../string/core.ts";

const MIN_INT32 = -(2 ** 31);
const ODD_MULTIPLIER = 0x2c1b3c6d;

/** Always odd, so never the 0 that stands for no identity yet. */
let lastIdentity = 1;

export function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || (typeof b === "number" && b !== b && typeof a === "number" && a !== a);
}

/** A number that stays with the object when it moves. It repeats only after 2^31 objects have had one. */
export function identityOf(object: object): number {
  const known = identityHash(object) | 0;
  if (known !== 0) return known;
  const identity = (lastIdentity + 2) | 0;
  lastIdentity = identity;
  setIdentityHash(object, identity);
  return identity;
}

function numberHash(key: number): number {
  if (key !== key) return 0;
  if (key >= MIN_INT32 && key <= MAX_INT32) {
    const integer = assumeInt(key, MIN_INT32, MAX_INT32);
    if (integer === key) return integer;
  }
  const mixed = imul(highWord(key), ODD_MULTIPLIER) ^ lowWord(key);
  return mixed ^ (mixed >> 16);
}

/** 32 bits, not yet spread evenly. */
export function hashOf(key: unknown): number {
  if (typeof key === "string") return stringHash(key) | 0;
  if (typeof key === "number") return numberHash(key);
  if (key === undefined || key === null) return 0;
  if (typeof key === "boolean") return key ? 1 : 0;
  if (typeof key === "bigint") return (key as unknown as JsBigInt).$hash();
  return identityOf(key);
}
