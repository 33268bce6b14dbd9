// Analyses `target[key] = source[key]` once for each name, so that the types of different properties do not mix.
//
// The flow graph has a block with nothing but a "byKey" operation, and marks the blocks of the assignment that
// follow. Both get a copy for each name. A copy of the first compares the key with its name, and goes on to that
// name's assignment or to the next comparison. What is left over takes the assignment's general blocks.

import type { Block } from "../../flow/graph.ts";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { stringsIn, without } from "../types/parts.ts";
import { classesOf, isNever } from "../types/type.ts";
import type { Elaborator } from "./elaborator.ts";
import { ownKeys } from "./enumeration.ts";
import { hasExtras } from "./extras.ts";
import { holdersAbove } from "./known-names.ts";
import { hasProtocol } from "./members.ts";

const MAX_NAMES = 200;

export const choosesByKey = ({ operations }: Block): boolean => operations.length === 1 && operations[0].op === "byKey";

function hasFields(cx: Elaborator, cls: ClassDef): boolean {
  cls.watch(cx.state);
  return cls.kind !== "dictionary" && cls.kind !== "tuple" && !hasProtocol(cx, cls, "$get");
}

/** Every key that `for...in` can give, if they are known. */
function keysOf(cx: Elaborator, { type }: Typed): string[] | undefined {
  const classes = classesOf(type);
  if (type.strings || !classes.every((cls) => hasFields(cx, cls))) return undefined;
  const holders = [...classes, ...classes.flatMap((cls) => holdersAbove(cx, cls))];
  if (holders.some((cls) => !hasFields(cx, cls) || hasExtras(cls) || cls.delegates)) return undefined;
  return [...new Set(holders.flatMap((cls) => ownKeys(cx, cls).names))].sort();
}

/** The names that this copy of the block and those after it choose among. The key is certain to be one of them. */
export function namesToChoose(cx: Elaborator, [target, key, listed]: readonly Typed[]): readonly string[] {
  const { strings } = key.type;
  if (!strings || !isNever(without(key.type, stringsIn(key.type)))) return [];
  if (!classesOf(target.type).some((cls) => hasFields(cx, cls))) return [];
  const names = strings === "any" ? listed && keysOf(cx, listed) : strings;
  if (!names || names.length > MAX_NAMES) return [];
  const { copy } = cx.state;
  return copy === undefined ? names : names.filter((name) => name >= copy);
}
