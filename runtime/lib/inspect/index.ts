// Objects as `console.log` shows them.
//
// `formatObject` gets a version for each class that can be printed, so it is kept small: it only hands the
// object's parts to a `Listing`, of which there is one version. A program pays for the kinds that it prints.

import {
  constructorName,
  forEachShown,
  forEachSymbol,
  functionLabel,
  hasOwn,
  isPrintable,
  takesArguments,
  tupleToList,
  withExactClass,
} from "../../intrinsics/index.ts";
import { neverInline, unspecialized } from "../../marks.ts";
import type { List } from "../array/shared.ts";
import type { JsPromise } from "../async/promise.ts";
import { toText } from "../conversions.ts";
import { isDate } from "../date/recognize.ts";
import { fatal } from "../io/fatal.ts";
import { hexByte } from "../number/hex.ts";
import { asPosition } from "../string/forms.ts";
import { isPattern } from "../string/matching.ts";
import { isTypedArray } from "../typed/buffer.ts";
import { fitsOneLine, inColumns, MAX_ITEMS, spaces } from "./layout.ts";
import { counted, formatKey, formatString } from "./quoting.ts";

export const DEFAULT_DEPTH = 2;
const FULL_DEPTH = 1000;
const CUSTOM = Symbol.for("nodejs.util.inspect.custom");
/** An object with this many levels of objects at its end never goes on one line. */
const COMPACT_LEVELS = 3;
const MAX_BUFFER_BYTES = 50;

/** The objects being printed, outermost first, and those that turned out to contain themselves. */
let ancestors: object[] = [];
let circular: object[] = [];
let maxDepth = DEFAULT_DEPTH;
/** The depth of the last object whose entries were shown. */
let latestDepth = 0;
/** The style of node:assert: all entries, sorted, one to a line, and no custom inspection. */
let isInFull = false;

const maxItems = (): number => (isInFull ? 0x3fffffff : MAX_ITEMS);

export function formatPrimitive(value: unknown): string {
  if (typeof value === "bigint") return value.toString() + "n";
  if (typeof value === "symbol") return value.toString();
  return typeof value === "number" && value === 0 && 1 / value < 0 ? "-0" : toText(value);
}

const formatNested = unspecialized((value: unknown, depth: number): string => {
  if (typeof value === "string") return formatString(value, depth * 2);
  if ((typeof value !== "object" || value === null) && typeof value !== "function") return formatPrimitive(value);
  if (!ancestors.includes(value)) return withExactClass(value, formatObject, depth);
  if (!circular.includes(value)) circular.push(value);
  return `[Circular *${circular.indexOf(value) + 1}]`;
});

export const inspect = unspecialized((value: unknown, depth: number): string => {
  // A custom inspection function may print too.
  const outer = { ancestors, circular, maxDepth, latestDepth };
  [ancestors, circular, maxDepth] = [[], [], depth];
  const text = formatNested(value, 0);
  ({ ancestors, circular, maxDepth, latestDepth } = outer);
  return text;
});

export function inspectInFull(value: unknown): string {
  isInFull = true;
  const text = inspect(value, FULL_DEPTH);
  isInFull = false;
  return text;
}

class Listing {
  readonly entries: string[] = [];
  /** The class, as in `Point`, and a `Symbol.toStringTag` that differs from it, as in ` [Tag]`. */
  readonly name: string;
  readonly tag: string;
  /** What stands for a function or an error, which needs braces only if it has properties. */
  label = "";
  /** Goes before the brace. */
  prefix: string;
  isArray = false;
  leadingNumbers = 0;
  /** How many entries are items, whose order is kept. */
  itemCount = 0;
  readonly depthBefore = latestDepth;

  constructor(
    readonly object: object,
    readonly depth: number,
    name: string,
    tag: string,
  ) {
    this.name = name === "" ? "[Object: null prototype]" : name;
    this.tag = tag === "" || tag === name ? "" : ` [${tag}]`;
    this.prefix = name === "Object" && this.tag === "" ? "" : this.name + this.tag + " ";
    ancestors.push(object);
    latestDepth = depth;
  }

  /** Past the greatest depth, all that matters is whether there are entries. An accessor has a label. */
  format(value: unknown, label?: string): string {
    if (label !== undefined) return isInFull ? fatal("an accessor in a failed assertion is not supported yet") : label;
    return this.depth > maxDepth ? "" : formatNested(value, asPosition(this.depth + 1));
  }

  addProperty(key: string | symbol, text: string): void {
    this.entries.push(formatKey(key) + ": " + text);
  }

  addRemainder(count: number): void {
    if (count > 0) this.entries.push("... " + counted(count, "more item"));
  }

  setSize(size: number): void {
    this.prefix = `${this.name}(${size})${this.tag} `;
  }

  finish(): string {
    ancestors.pop();
    const { entries, label, isArray } = this;
    const opening = label === "" ? this.prefix + (isArray ? "[" : "{") : "{";
    const closing = isArray ? "]" : "}";
    if (entries.length === 0 || this.depth > maxDepth) latestDepth = this.depthBefore;
    if (entries.length === 0) return label === "" ? opening + closing : label;
    if (this.depth > maxDepth) return this.name.startsWith("[") ? this.name + this.tag : `[${this.name}${this.tag}]`;

    const reference = circular.indexOf(this.object) + 1;
    const base = reference === 0 ? label : `<ref *${reference}>${label === "" ? "" : " " + label}`;
    const start = base === "" ? opening : `${base} ${opening}`;
    const indentation = this.depth * 2;
    if (isInFull) for (const entry of entries.splice(this.itemCount).sort()) entries.push(entry);
    const rows =
      isArray && !isInFull ? inColumns(entries, indentation, this.leadingNumbers >= entries.length) : entries;
    const isShort = rows.length === entries.length && fitsOneLine(rows, base.length + opening.length, indentation);
    if (isShort && !isInFull && latestDepth - this.depth < COMPACT_LEVELS && !base.includes("\n"))
      return `${start} ${rows.join(", ")} ${closing}`;
    const newLine = "\n" + spaces(indentation);
    return `${start}${newLine}  ${rows.join(`,${newLine}  `)}${newLine}${closing}`;
  }
}

function addItems(listing: Listing, list: List<unknown>): void {
  const length = list.$length;
  listing.isArray = true;
  if (listing.prefix === "Array ") listing.prefix = "";
  else listing.setSize(length);
  let index = 0;
  while (index < length && listing.entries.length < maxItems()) {
    const start = index;
    while (index < length && !list.$contains(index)) index++;
    listing.entries.push(
      index > start ? `<${counted(index - start, "empty item")}>` : listing.format(list.$get(index++)),
    );
  }
  listing.addRemainder(length - index);
  if (isInFull) listing.itemCount = listing.entries.length;
  for (; listing.leadingNumbers <= 2 * MAX_ITEMS; listing.leadingNumbers++) {
    const item = list.$get(listing.leadingNumbers);
    if (typeof item !== "number" && typeof item !== "bigint") break;
  }
}

function addMembers(listing: Listing, set: Set<unknown>): void {
  listing.setSize(set.size);
  for (const member of set) if (listing.entries.length < maxItems()) listing.entries.push(listing.format(member));
  listing.addRemainder(set.size - maxItems());
}

function addPairs(listing: Listing, map: Map<unknown, unknown>): void {
  listing.setSize(map.size);
  for (const [key, value] of map) {
    if (listing.entries.length < maxItems()) listing.entries.push(listing.format(key) + " => " + listing.format(value));
  }
  listing.addRemainder(map.size - maxItems());
}

function addPattern(listing: Listing, pattern: RegExp): void {
  listing.label = `${listing.prefix === "RegExp " ? "" : listing.prefix}/${pattern.source}/${pattern.flags}`;
}

/** The stack, with the error's class added if its name hides that, and in brackets if it has no frames. */
const errorLabel = unspecialized((listing: Listing, name: string, stack: string): string => {
  const kind = listing.name + listing.tag;
  const after = stack.slice(name.length);
  const isUsual = name.endsWith("Error") && stack.startsWith(name) && ":\n".includes(after.charAt(0));
  const text = !isUsual ? stack : kind.includes(name) ? kind + after : `${kind} [${name}]${after}`;
  return (text.includes("\n    at") ? text : `[${text}]`).replaceAll("\n", "\n" + spaces(listing.depth * 2));
});

function addSymbols(listing: Listing, object: object): void {
  forEachSymbol(object, "show", (key, value, label) => listing.addProperty(key, listing.format(value, label)));
}

function addError(listing: Listing, error: Error): void {
  const stack = toText(error.stack);
  listing.label = errorLabel(listing, toText(error.name), stack);
  forEachShown(error, (key, value, label) => {
    const isInLabel = key === "name" && typeof value === "string" && stack.includes(value);
    if (!isInLabel) listing.addProperty(key, listing.format(value, label));
  });
  addSymbols(listing, error);
  if ("cause" in error) listing.entries.push("[cause]: " + listing.format(error.cause));
  if (error instanceof AggregateError) listing.entries.push("[errors]: " + listing.format(error.errors));
}

function formatBytes(bytes: Uint8Array, limit: number): string {
  let text = "";
  for (let i = 0; i < bytes.length && i < limit; i++) text += (i === 0 ? "" : " ") + hexByte(bytes[i] | 0);
  return bytes.length > limit ? `${text} ... ${counted(bytes.length - limit, "more byte")}` : text;
}

function addOutcome(listing: Listing, promise: JsPromise<unknown>): void {
  if (promise.$isPending()) listing.entries.push("<pending>");
  else if (promise.$isRejected()) listing.entries.push("<rejected> " + listing.format(promise.$reason()));
  else listing.entries.push(listing.format(promise.$value));
}

function addContents(listing: Listing, buffer: ArrayBuffer): void {
  listing.entries.push(`[Uint8Contents]: <${formatBytes(new Uint8Array(buffer), maxItems())}>`);
  listing.addProperty("byteLength", `${buffer.byteLength}`);
}

function addWindow(listing: Listing, view: DataView): void {
  listing.addProperty("byteLength", `${view.byteLength}`);
  listing.addProperty("byteOffset", `${view.byteOffset}`);
  listing.addProperty("buffer", listing.format(view.buffer));
}

function formatObject(original: object, depth: number): string {
  const object = tupleToList(original);
  if (!isPrintable(object)) return fatal("printing this kind of object is not supported yet");
  if (object instanceof Buffer && !isInFull) return `<Buffer ${formatBytes(object, MAX_BUFFER_BYTES)}>`;
  const custom = (object as { [CUSTOM]?: unknown })[CUSTOM];
  if (typeof custom === "function" && !isInFull) {
    if (takesArguments(custom)) return fatal("custom inspection by a function with parameters is not supported yet");
    const shown: unknown = custom.call(object);
    if (typeof shown === "string") return shown.replaceAll("\n", "\n" + spaces(depth * 2));
    if (shown !== object) return formatNested(shown, depth);
  }
  const tag = (object as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  const listing = new Listing(
    original,
    depth,
    constructorName(object),
    typeof tag === "string" && !hasOwn(object, Symbol.toStringTag) ? tag : "",
  );
  if (object instanceof Error) {
    addError(listing, object);
    return listing.finish();
  }
  if (typeof object === "function") listing.label = functionLabel(object);
  else if (tag === "DataView" && object instanceof DataView) addWindow(listing, object);
  else if (object instanceof ArrayBuffer) addContents(listing, object);
  else if (isDate(object)) listing.label = (listing.prefix === "Date " ? "" : listing.prefix) + object.$inspect();
  else if (Array.isArray(object) || isTypedArray(object)) addItems(listing, object as unknown as List<unknown>);
  else if (isPattern(object)) addPattern(listing, object);
  else if (object instanceof Set) addMembers(listing, object);
  else if (object instanceof Map) addPairs(listing, object);
  else if (tag === "Promise" && object instanceof Promise) addOutcome(listing, object as unknown as JsPromise<unknown>);
  forEachShown(object, (key, value, label) => listing.addProperty(key, listing.format(value, label)));
  addSymbols(listing, object);
  return listing.finish();
}

const { format, addProperty, addRemainder, setSize, finish } = Listing.prototype;
for (const fn of [Listing, format, addProperty, addRemainder, setSize, finish]) unspecialized(neverInline(fn));
