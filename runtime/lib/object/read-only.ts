import { attributesOf, hasOwn, isFrozen, prototypeOf } from "../../intrinsics/index.ts";
import { READ_ONLY } from "../../intrinsics/attribute-bits.ts";
import { perCall } from "../../marks.ts";
import { fatal } from "../io/fatal.ts";

/** Comes before an assignment that would give the object a property of its own. */
export const checkInheritedWritable = perCall((object: object, name: string, place: string): void => {
  for (let link = prototypeOf(object); link !== null && link !== Object.prototype; link = prototypeOf(link)) {
    if (!hasOwn(link, name)) continue;
    if (!isFrozen(link) && (attributesOf(link, name) & READ_ONLY) === 0) return;
    fatal("assigning to a property that is read-only in a prototype is not supported yet", place);
  }
});
