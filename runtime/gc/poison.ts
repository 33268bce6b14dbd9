import { fillMemory } from "../intrinsics/memory.ts";
import { alwaysInline } from "../marks.ts";
import { isTranslated } from "../rlib.ts";
import { settings } from "./settings.ts";

/** The simulated machine faults on reading a word made of this byte. */
export const POISON = 0xdb;

export const isPoisoning = alwaysInline((): boolean => !isTranslated() || settings.debug !== 0);

/** Declares memory dead. */
export const poison = alwaysInline((address: number, count: number): void => {
  if (isPoisoning()) fillMemory(address, POISON, count);
});
