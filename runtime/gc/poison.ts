import { fillMemory } from "../intrinsics/memory.ts";
import { alwaysInline } from "../marks.ts";
import { isTranslated } from "../rlib.ts";

/** The simulated machine faults on reading a word made of this byte. */
export const POISON = 0xdb;

/** Declares memory dead. Costs nothing once translated. */
export const poison = alwaysInline((address: number, count: number): void => {
  if (!isTranslated()) fillMemory(address, POISON, count);
});
