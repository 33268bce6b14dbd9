// Looking along a chain of prototypes that was made at run time.

import { hasOwn, prototypeOf } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { fatal } from "../io/fatal.ts";

type Parent = Record<string, unknown> | null;

/** A version for each constant name, so that the types of different properties stay apart. */
const perName = specialize.argOrVar(1);

export const inheritedValue = perName((parent: Parent, key: string): unknown =>
  parent === null ? undefined : parent[key],
);

export const inheritsKey = perName((parent: Parent, key: string): boolean => parent !== null && key in parent);

export const hasAncestor = perCall((object: object, ancestor: unknown): boolean => {
  for (let link = prototypeOf(object); link !== null; link = prototypeOf(link)) if (link === ancestor) return true;
  return false;
});

/** What `console.log` calls the object. */
export const inheritedClassName = perCall((object: object): string => {
  for (let link: object | null = object; link !== null; link = prototypeOf(link)) {
    const maker: unknown = hasOwn(link, "constructor") ? link.constructor : undefined;
    if (typeof maker === "function" && maker.name !== "" && object instanceof maker) return maker.name;
  }
  return fatal("printing an object whose prototypes have no constructor is not supported yet");
});
