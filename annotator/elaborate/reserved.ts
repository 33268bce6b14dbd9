// What a program may not do to an object, because we could not keep it apart from our own state or checks.

import { isObject, ownValue } from "../../flow/objects.ts";
import { isStatic } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import type { Elaborator } from "./elaborator.ts";

export const describeReserved = (name: string): string =>
  `a member whose name starts with \`$\`, like \`${name}\`, on a built-in object or a subclass of one`;

/** The library would call such a method in place of its own. */
export function refuseReservedMethods(cx: Elaborator, prototype: object): void {
  const { library } = cx;
  if (!library.convention(prototype, "$freeze")) return;
  for (const link of library.chain(prototype)) {
    const constructor = ownValue(link, "constructor");
    const code = isObject(constructor) ? cx.annotator.graphs.codeOf(constructor) : undefined;
    if (library.replace(link) !== link || code?.live.module.runtime) return;
    const name = Object.getOwnPropertyNames(link).find((key) => key.startsWith("$"));
    if (name) cx.notYet(describeReserved(name), "Rename it.");
  }
}

/** An object has the `#methods` of each class that it is an instance of, so only constructors may make one. */
export function refusePrivateMethods(cx: Elaborator, prototype: object): void {
  const isPrivateMethod = (member: ts.ClassElement): boolean =>
    ts.isFunctionLike(member) && !isStatic(member) && member.name !== undefined && ts.isPrivateIdentifier(member.name);
  for (const link of cx.library.chain(prototype)) {
    const constructor = ownValue(link, "constructor");
    const node = isObject(constructor) ? cx.annotator.graphs.codeOf(constructor)?.node : undefined;
    if (node && ts.isClassLike(node) && node.members.some(isPrivateMethod)) {
      cx.notYet("`Object.create` with the prototype of a class that has `#private` methods", "Use `new`.");
    }
  }
}
