// Where the exception in flight was thrown, for the report if nothing catches it.
//
// The compiler makes each `throw` store its place here, and those of the library store undefined. So in a program
// without a `throw` of its own the field is a constant, and costs nothing.

import { neverInline, unspecialized } from "../marks.ts";

export const lastThrow: { place: string | undefined } = { place: undefined };

export const throwPlace = (): string | undefined => lastThrow.place;

/** For the end of a `finally` block, which may have thrown and caught something else. */
export function restoreThrowPlace(place: string | undefined): void {
  lastThrow.place = place;
}

/** Throws again what was caught and put aside, as a rejection is. The compiler stores no place for this `throw`. */
export function throwFrom(value: unknown, place: string | undefined): never {
  lastThrow.place = place;
  throw value;
}

/** A debug build calls this wherever an exception comes out of an operation in the user's code. */
export function noteThrowPlace(place: string): void {
  if (lastThrow.place === undefined) lastThrow.place = place;
}

unspecialized(restoreThrowPlace);
unspecialized(neverInline(noteThrowPlace));
