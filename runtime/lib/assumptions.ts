// The fatal stops behind the checked assumptions. They never allocate, so the collector's code may have them too.

import { WIDE_LIMIT } from "../gc/layout.ts";
import { assumeInt } from "../intrinsics/index.ts";
import { neverInline, unspecialized } from "../marks.ts";
import { fatal } from "./io/fatal.ts";

const HINT = "\nBuild with --exact to get JavaScript's result here.";

export function stopOnMissing(place: string): never {
  return fatal("arithmetic on a missing value (a read past the end, or of an absent key)", place, HINT);
}

export function stopOnFalseCast(place: string): never {
  return fatal("the value does not have the type that `as` claims", place, HINT);
}

export function stopOnHiddenMethod(place: string): never {
  return fatal("hiding an inherited method by a computed name is not supported yet", place);
}

export function stopOnBuiltInMember(place: string): never {
  return fatal("a computed key named a member of a built-in, which is not supported yet", place);
}

export function stopOnReplacedThis(place: string): never {
  return fatal("a base class whose constructor returns another object is not supported yet", place);
}

export function stopOnSecondClass(place: string): never {
  const hint = "\nDeclare the class at the top level of a module.";
  return fatal("a class that is declared here can be made only once", place, hint);
}

export const stopOnRefusal = unspecialized(
  neverInline((message: string, place: string): never => fatal(message, place)),
);

/** Rounds an exact sum that has passed 2^53, as JavaScript would have. */
export function roundWide(sum: number, place: string): number {
  const rounded = sum / 1;
  if (rounded >= WIDE_LIMIT || rounded <= -WIDE_LIMIT) fatal("an integer reached 2^62", place, HINT);
  return assumeInt(rounded, -WIDE_LIMIT, WIDE_LIMIT);
}

for (const fn of [
  stopOnMissing,
  stopOnFalseCast,
  stopOnBuiltInMember,
  stopOnHiddenMethod,
  stopOnReplacedThis,
  stopOnSecondClass,
  roundWide,
])
  unspecialized(neverInline(fn));
