// Raw memory, for the collector and for talking to the host. Addresses and loaded values are unsigned.
// Operands must be inferred as integers; only their low 32 bits count.

import { machine, onlyTranslated } from "./untranslated.ts";

export const load8 = (address: number): number => machine().load(address, 1);
export const load16 = (address: number): number => machine().load(address, 2);
export const load32 = (address: number): number => machine().load(address, 4);
export const store8 = (address: number, value: number): void => machine().store(address, 1, value);
export const store16 = (address: number, value: number): void => machine().store(address, 2, value);
export const store32 = (address: number, value: number): void => machine().store(address, 4, value);

/** Copies one aligned 8-byte word. */
export const copyWord = (target: number, source: number): void => machine().copy(target, source, 8);
/** The ranges may overlap. */
export const copyMemory = (target: number, source: number, count: number): void =>
  machine().copy(target, source, count);
export const fillMemory = (target: number, byte: number, count: number): void => machine().fill(target, byte, count);
/** Adds zeroed 64 KiB pages at the end of memory. Gives the earlier page count, or -1. */
export const growMemory = (pages: number): number => machine().grow(pages);
/** Lets the host take these pages back. They stay usable, with unknown contents. */
export const discardMemory = (address: number, count: number): void => machine().discard(address, count);

// Compiled code allocates by advancing `nurseryFree` for as long as it does not pass `nurseryTop`.
export const nurseryFree = (): number => machine().nurseryFree;
export const nurseryTop = (): number => machine().nurseryTop;
export const setNurseryFree = (address: number): void => void (machine().nurseryFree = address);
export const setNurseryTop = (address: number): void => void (machine().nurseryTop = address);

export const typeTable = (): number => machine().typeTable;
export const shadowStackBase = (): number => machine().shadowStackBase;
/** Where memory ends when the program starts. A multiple of 64 KiB. */
export const heapStart = (): number => machine().heapStart;

/** Enters the collector, as an allocation may, to do what `control.request` says. */
export const runCollector = (): void => onlyTranslated();
/** Whether anything that is reached, apart from the program's entry point, can catch an exception. A constant. */
export const programCatches = (): boolean => true;
