// What compiled code needs to know about `Object.prototype` when a key is only known at run time.

import { neverInline } from "../marks.ts";
import { fatal } from "./io/fatal.ts";

const INHERITED_NAMES = Object.getOwnPropertyNames(Object.prototype);
const PROTO = "__proto__";
const SHORTEST = Math.min(...INHERITED_NAMES.map((name) => name.length));

const isListed = neverInline((key: string): boolean => {
  for (const name of INHERITED_NAMES) if (name === key) return true;
  return false;
});

export const isInheritedName = (key: string): boolean => key.length >= SHORTEST && isListed(key);

/** Giving the inherited function would put it into the type of every dictionary read. */
export function checkNotInherited(key: string, place: string): void {
  if (isInheritedName(key))
    fatal("a computed key named a member of Object.prototype, which is not supported yet", place);
}

/** Assigning to it would set the prototype. */
export function checkNotProto(key: string, place: string): void {
  if (key.length === PROTO.length && key === PROTO) fatal("assigning to `__proto__` is not supported", place);
}
