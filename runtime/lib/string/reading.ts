// Reading characters: by index, and in `for...of`.

import { inBounds, missing, missingNaN, stringLength, unlikely } from "../../intrinsics/index.ts";
import { toInteger, toNumber, toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";
import { unwrapString } from "../wrappers.ts";
import { pointAt, pointString, unitsIn } from "./codePoints.ts";
import { asPosition, characterAt, codeAt, flatten } from "./forms.ts";
import { StringIterator } from "./iterator.ts";

/** `text["1"]`, as after `for...in`. */
function characterNamed(text: string, key: string): string | undefined {
  const index = toNumber(key);
  if (index !== index) fatal("reading a property of a string by a computed name is not supported yet");
  return inBounds(index, stringLength(text)) && toText(index) === key ? characterAt(text, index) : missing();
}

const failOnChange = (): never => fatal("changing a String object by a computed key is not supported yet");

export const reading = {
  charCodeAt(this: string, position?: unknown): number {
    const index = toInteger(position);
    if (inBounds(index, stringLength(this))) return codeAt(this, index);
    unlikely();
    return missingNaN();
  },

  charAt(this: string, position?: unknown): string {
    const index = toInteger(position);
    return inBounds(index, stringLength(this)) ? characterAt(this, index) : "";
  },

  at(this: string, position?: unknown): string | undefined {
    const relative = toInteger(position);
    const index = relative < 0 ? relative + stringLength(this) : relative;
    return inBounds(index, stringLength(this)) ? characterAt(this, index) : missing();
  },

  codePointAt(this: string, position?: unknown): number | undefined {
    const index = toInteger(position);
    return inBounds(index, stringLength(this)) ? pointAt(flatten(this), index) : missing();
  },

  $get(this: string, key: unknown): string | undefined {
    if (typeof this !== "string") return unwrapString(this)[key as number];
    if (inBounds(key, stringLength(this))) return characterAt(this, key as number);
    unlikely();
    return typeof key === "string" ? characterNamed(this, key) : missing();
  },

  // Only a String object gets here.
  $contains(this: object, key: unknown): boolean {
    return key === "length" || unwrapString(this)[key as number] !== undefined;
  },
  $set: failOnChange,
  $delete: failOnChange,

  [Symbol.iterator](this: string): StringIterator {
    return new StringIterator(this);
  },

  /** The cursor is the flat string. */
  $iterate(this: string): string {
    return flatten(typeof this === "string" ? this : toText(this));
  },

  $has(this: string, position: number): boolean {
    return position < stringLength(this);
  },

  $at(this: string, position: number): string {
    return pointString(pointAt(this, position));
  },

  $after(this: string, position: number): number {
    return asPosition(position + unitsIn(pointAt(this, position)));
  },
};
