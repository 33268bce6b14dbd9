// Turns a computed key into one of the constant names that it may be.

import type { Typed } from "../steps.ts";
import { BOOLEAN } from "../types/type.ts";
import { callSupport } from "./calls.ts";
import { strictEquals } from "./comparisons.ts";
import { type Elaborator, FALSE, TRUE } from "./elaborator.ts";

/** More names than this are looked up in a table, unless the key is a constant and compares by address. */
export const MAX_COMPARED = 8;

const needsTable = (key: Typed, names: readonly string[]): boolean =>
  key.type.strings === "any" && names.length > MAX_COMPARED;

const positionAmong = (cx: Elaborator, key: Typed, names: readonly string[]): Typed =>
  callSupport(cx, "positionOfName", cx.constant(cx.bookkeeper.data.tableOf(names)), key);

/** Whether a string is one of the names. */
export function isAmong(cx: Elaborator, key: Typed, names: readonly string[]): Typed {
  if (needsTable(key, names))
    return cx.compute("<", [positionAmong(cx, key, names), cx.constant(names.length)], BOOLEAN);
  return chooseName(
    cx,
    key,
    names,
    () => TRUE,
    () => FALSE,
  );
}

/** `key` is a string. Without `otherwise`, it is known to be one of the names. */
export function chooseName(
  cx: Elaborator,
  key: Typed,
  names: readonly string[],
  use: (name: string) => Typed,
  otherwise?: () => Typed,
): Typed {
  const take = (index: number): Typed => (index < names.length ? use(names[index]) : (otherwise?.() ?? cx.deadEnd()));
  const last = otherwise ? names.length : Math.max(0, names.length - 1);
  if (!needsTable(key, names)) {
    const { strings } = key.type;
    const from = (start: number): Typed => {
      let index = start;
      while (index < last && strings !== "any" && !strings?.includes(names[index])) index++;
      if (index === last) return take(index);
      const matches = strictEquals(cx, key, cx.constant(names[index]));
      return cx.when(
        matches,
        () => take(index),
        () => from(index + 1),
      );
    };
    return from(0);
  }

  const position = positionAmong(cx, key, names);
  const between = (low: number, high: number): Typed => {
    if (low === high) return take(low);
    const middle = (low + high) >> 1;
    return cx.when(
      cx.compute("<=", [position, cx.constant(middle)], BOOLEAN),
      () => between(low, middle),
      () => between(middle + 1, high),
    );
  };
  return between(0, last);
}
