// The pattern compiler runs once for each pattern, so its size and the time it takes to translate matter most.

import { neverInline, unspecialized } from "../../marks.ts";

/** One copy of each of these functions, and of each method of these classes. */
export function compact(...targets: object[]): void {
  for (const target of targets) {
    const members = Object.values(Object.getOwnPropertyDescriptors((target as { prototype?: object }).prototype ?? {}));
    const methods = members.flatMap(({ value }) => (typeof value === "function" ? [value as object] : []));
    for (const fn of [target, ...methods]) unspecialized(neverInline(fn));
  }
}
