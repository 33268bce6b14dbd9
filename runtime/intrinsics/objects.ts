// The heap objects from which strings, arrays and maps are built. Nothing here checks bounds, and every
// index, offset and count must be inferred as an integer.

import { onlyTranslated } from "./untranslated.ts";

/**
 * A fixed number of items of one inferred type. Each `newVector` call, in each version of its function,
 * has an item type of its own until two vectors reach the same operation. The constructor is for build time.
 */
export class Vector<T> {
  constructor(readonly items: T[]) {}
}

/** An item must be written before it is read. */
export const newVector = <T>(length: number): Vector<T> => new Vector(new Array<T>(length));
/** At most 2^30. */
export const vectorLength = <T>(vector: Vector<T>): number => vector.items.length;
export const vectorGet = <T>(vector: Vector<T>, index: number): T => vector.items[index];
export const vectorSet = <T>(vector: Vector<T>, index: number, item: T): void => void (vector.items[index] = item);

/** Includes the collector's bulk barrier. The ranges may overlap. The two vectors get the same item type. */
export function vectorCopy<T>(target: Vector<T>, at: number, source: Vector<T>, from: number, count: number): void {
  source.items.slice(from, from + count).forEach((item, index) => (target.items[at + index] = item));
}

/** Makes an item unwritten again, so that it keeps nothing alive. Free if items hold no pointers. */
export const vectorForget = <T>(vector: Vector<T>, index: number): void => void delete vector.items[index];

/** A block of bytes, which start at ITEMS_OFFSET. The constructor is for build time. */
export class Bytes {
  constructor(readonly data: Uint8Array) {}
}

/** Zeroed. */
export const newBytes = (length: number): Bytes => new Bytes(new Uint8Array(length));
/** At most 2^31 - 1. */
export const bytesLength = (bytes: Bytes): number => bytes.data.length;

type Raw = Bytes | string;

// These touch the object's address + `offset` (a constant) + `index` times the width of the access.
// Integer stores keep the low bits of an integer. Float loads make every NaN the canonical one.
export const peekU8 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekI8 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekU16 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekI16 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekU32 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekI32 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekF32 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);
export const peekF64 = (object: Raw, offset: number, index: number): number => onlyTranslated(object, offset, index);

type Poke = (object: Raw, offset: number, index: number, value: number) => void;
export const poke8: Poke = (...operands) => onlyTranslated(operands);
export const poke16: Poke = (...operands) => onlyTranslated(operands);
export const poke32: Poke = (...operands) => onlyTranslated(operands);
export const pokeF32: Poke = (...operands) => onlyTranslated(operands);
export const pokeF64: Poke = (...operands) => onlyTranslated(operands);

/** Offsets count bytes from each object's address. The ranges may overlap. */
export const copyBytes = (target: Raw, at: number, source: Raw, from: number, count: number): void =>
  onlyTranslated(target, at, source, from, count);
export const fillBytes = (target: Raw, at: number, byte: number, count: number): void =>
  onlyTranslated(target, at, byte, count);

/** Valid until the next allocation; for a frozen object, for ever. */
export const addressOf = (object: object | string): number => onlyTranslated(object);
/** TYPE_LATIN1, TYPE_UTF16 or TYPE_ROPE. */
export const stringForm = (text: string): number => onlyTranslated(text);
/** At most 2^29. */
export const stringLength = (text: string): number => text.length;
/** Compares addresses. */
export const sameString = (a: string, b: string): boolean => onlyTranslated(a, b);

// The caller fills in the characters. No program may ever see a second empty string, or a second string of
// one given Latin-1 character, in any form: use "" and `charString`.
export const newLatin1 = (length: number): string => onlyTranslated(length);
export const newUtf16 = (length: number): string => onlyTranslated(length);
/** The one string of this Latin-1 character. */
export const charString = (code: number): string => String.fromCharCode(code);

export const newRope = (length: number, left: string, right: string): string => onlyTranslated(length, left, right);
export const ropeLeft = (rope: string): string => onlyTranslated(rope);
export const ropeRight = (rope: string): string => onlyTranslated(rope);
export const setRopeParts = (rope: string, left: string, right: string): void => onlyTranslated(rope, left, right);
