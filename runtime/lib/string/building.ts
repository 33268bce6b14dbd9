// The methods that make longer strings.

import { stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toInteger, toText } from "../conversions.ts";
import { throwRangeError } from "../errors.ts";
import { checkedLength, concat } from "./core.ts";
import { asPosition, copyUnits, flatten, isLatin1, newFlat, section } from "./forms.ts";

/** Copies of `pattern`, which is not empty, cut off at `length`. */
const filled = unspecialized((pattern: string, length: number): string => {
  if (length <= stringLength(pattern)) return section(pattern, 0, length);
  const flat = flatten(pattern);
  const result = newFlat(length, isLatin1(flat));
  let done = stringLength(flat);
  copyUnits(result, 0, flat, 0, done);
  while (done < length) {
    const count = done < length - done ? done : asPosition(length - done);
    copyUnits(result, done, result, 0, count);
    done = asPosition(done + count);
  }
  return result;
});

function padding(text: string, width: unknown, filler: unknown): string {
  const length = toInteger(width);
  if (length <= stringLength(text)) return "";
  const pattern = filler === undefined ? " " : toText(filler);
  return pattern === "" ? "" : filled(pattern, asPosition(checkedLength(length) - stringLength(text)));
}

export const building = {
  concat(this: string, ...parts: unknown[]): string {
    let tail = "";
    for (let index = 0; index < parts.length; index++) tail = concat(tail, toText(parts[index]));
    return concat(this, tail);
  },

  concat$1(this: string, part: unknown): string {
    return concat(this, toText(part));
  },

  padStart(this: string, width: unknown, filler?: unknown): string {
    return concat(padding(this, width, filler), this);
  },

  padEnd(this: string, width: unknown, filler?: unknown): string {
    return concat(this, padding(this, width, filler));
  },

  repeat(this: string, count: unknown): string {
    const times = toInteger(count);
    if (times < 0 || times === Infinity) throwRangeError(`Invalid count value: ${count}`);
    return this === "" ? "" : filled(this, checkedLength(times * stringLength(this)));
  },
};
