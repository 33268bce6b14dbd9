// JSON.stringify. These functions get a version for each class that reaches them, and for each replacer, so they
// only walk the value and leave the text to a `Writer`. Like printing, the walk changes no type in the program.

import { mayHaveMember, mayLoseKeys, tupleToList, withExactClass } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toInteger, toNumber, toText } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import { spaces } from "../inspect/layout.ts";
import { isFiniteNumber, numberToText } from "../number/format.ts";
import { forEachProperty, ownKeys } from "../object/properties.ts";
import { isWrapper } from "../wrappers.ts";
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from "./units.ts";
import { Writer } from "./writer.ts";

const MAX_GAP = 10;

/** A function that sees each value, or the keys to keep. */
type Replacer = ((this: object, key: string, value: unknown) => unknown) | Set<string> | undefined;
/** An index becomes a string only if the program gets to see it. */
type Key = string | number;

function callToJson(value: object, key: Key): unknown {
  const method = (value as { toJSON?: unknown }).toJSON;
  return typeof method === "function" ? method.call(value, toText(key)) : value;
}

function unwrapped(value: unknown): unknown {
  if (!isWrapper(value)) return value;
  const inner = value.$primitive;
  return typeof inner === "boolean" ? inner : typeof inner === "string" ? toText(value) : toNumber(value);
}

/** What is written in place of a value. */
function substitute(holder: object | undefined, key: Key, given: unknown, replacer: Replacer): unknown {
  const value = mayHaveMember(given, "toJSON") ? withExactClass(given as object, callToJson, key) : given;
  return unwrapped(typeof replacer === "function" ? replacer.call(holder as object, toText(key), value) : value);
}

/** Only a replacer function needs it. Leaving it out lets all holders share the versions of `substitute`. */
const holderFor = (holder: object, replacer: Replacer): object | undefined =>
  typeof replacer === "function" ? holder : undefined;

const isOmitted = (value: unknown): boolean =>
  value === undefined || typeof value === "function" || typeof value === "symbol";

function writeValue(value: unknown, writer: Writer, replacer: Replacer): void {
  if (typeof value === "string") writer.addQuoted(value);
  else if (typeof value === "number") writer.text.add(isFiniteNumber(value) ? numberToText(value) : "null");
  else if (typeof value === "boolean") writer.text.add(value ? "true" : "false");
  else if (typeof value === "bigint") throwTypeError("Do not know how to serialize a BigInt");
  else if (typeof value === "object" && value !== null) withExactClass(value, writeContainer, writer, replacer);
  else writer.text.add("null");
}

function writeContainer(original: object, writer: Writer, replacer: Replacer): void {
  const object = tupleToList(original);
  const holder = holderFor(original, replacer);
  if (Array.isArray(object)) {
    writer.open(original, OPEN_BRACKET);
    const length = object.length;
    for (let index = 0; index < length; index++) {
      const item = substitute(holder, index, object[index], replacer);
      writer.startItem();
      writeValue(item, writer, replacer);
    }
    return writer.close(CLOSE_BRACKET);
  }
  writer.open(original, OPEN_BRACE);
  // A replacer function is also shown a key that has been deleted meanwhile.
  if (typeof replacer === "object" || (typeof replacer === "function" && mayLoseKeys(object))) {
    const keys = typeof replacer === "object" ? replacer : ownKeys(object);
    for (const key of keys) writeProperty(holder, key, (object as Record<string, unknown>)[key], writer, replacer);
  } else {
    forEachProperty(object, (key, value) => writeProperty(holder, key, value, writer, replacer));
  }
  writer.close(CLOSE_BRACE);
}

function writeProperty(
  holder: object | undefined,
  key: string,
  given: unknown,
  writer: Writer,
  replacer: Replacer,
): void {
  const value = substitute(holder, key, given, replacer);
  if (isOmitted(value)) return;
  writer.startProperty(key);
  writeValue(value, writer, replacer);
}

const newKeySet = unspecialized((): Set<string> => new Set());

function replacerFrom(given: unknown): Replacer {
  if (typeof given === "function") return given as Replacer;
  if (!Array.isArray(given)) return undefined;
  const keys = newKeySet();
  for (const key of given as unknown[]) {
    const inner = isWrapper(key) ? key.$primitive : key;
    if (typeof inner === "string" || typeof inner === "number") keys.add(toText(key));
  }
  return keys;
}

function gapFrom(space: unknown): string {
  if (typeof space === "string") return space.slice(0, MAX_GAP);
  return typeof space === "number" ? spaces(Math.min(toInteger(space), MAX_GAP)) : "";
}

export function stringify(given: unknown, chooser?: unknown, space?: unknown): string | undefined {
  const replacer = replacerFrom(chooser);
  const writer = new Writer(gapFrom(unwrapped(space)));
  const value = substitute(typeof replacer === "function" ? { "": given } : undefined, "", given, replacer);
  if (isOmitted(value)) return undefined;
  writeValue(value, writer, replacer);
  return writer.text.finish();
}
