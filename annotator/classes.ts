// The annotator's view of the heap. Every object belongs to exactly one ClassDef, whatever made it: `new`,
// a literal, a function expression or a captured variable.

import type { Code } from "../flow/graph.ts";
import { hiddenKey } from "../flow/keys.ts";
import { type Reader, Slot } from "./slots.ts";
import type { Version } from "./versions.ts";

/**
 * A "shape" is an object literal with a field for each property, until computed keys turn it into a
 * "dictionary". A "tuple" is an array literal with a field for each item, until it is used as a list and
 * becomes an "instance" of the library's array class.
 */
export type ClassKind = "instance" | "shape" | "dictionary" | "tuple" | "function" | "cell" | "vector" | "bytes";

// Fields of our own.
export const ITEM = hiddenKey("item");
export const CONTENT = hiddenKey("content");
export const ENTRIES = hiddenKey("entries");
/** A Map of the properties whose keys are symbols with no field. */
export const SYMBOL_ENTRIES = hiddenKey("symbols");
export const IDENTITY_HASH = hiddenKey("hash");
/** True in an object that went through `Object.freeze`, and absent in others. */
export const FROZEN = hiddenKey("frozen");
/** See elaborate/key-order.ts, extras.ts and delegation.ts. */
export const ORDER = hiddenKey("order");
export const EXTRAS = hiddenKey("extras");
export const PARENT = hiddenKey("parent");
export const captureName = (index: number): string => hiddenKey(`capture${index}`);

/** The names with which both lists start. */
export function commonStart(a: readonly string[], b: readonly string[]): readonly string[] {
  const differs = a.findIndex((name, index) => name !== b[index]);
  return differs < 0 ? a : a.slice(0, differs);
}

/** One property of one class. A hole in its type means that an object may lack it. */
export class Field extends Slot {
  /** Whether run-time code stores to it. If not, reading it from a frozen object gives a constant. */
  written = false;
  /** Whether run-time code loads it, so that its type covers the values in frozen objects. */
  loaded = false;
  /** Whether run-time code deletes it. */
  deleted = false;

  constructor(
    readonly owner: ClassDef,
    readonly name: string,
  ) {
    super();
  }
}

export interface ClassOptions {
  readonly kind: ClassKind;
  readonly name: string;
  readonly prototype?: object | null;
  readonly family?: object;
  readonly code?: Code;
  readonly singleton?: object;
  readonly keys?: readonly string[];
  readonly depth?: number;
  readonly unlisted?: readonly string[];
  readonly delegates?: boolean;
  readonly primitive?: "bigint" | "symbol";
}

export class ClassDef {
  kind: ClassKind;
  name: string;
  readonly prototype: object | null;
  /** Set on a container. Two of one family are merged when they reach the same operation. */
  family: object | undefined;
  /** What calling it runs. */
  readonly code: Code | undefined;
  /** The class's one object, which is frozen. */
  readonly singleton: object | undefined;
  /** The own properties that come first, in the order in which they are made. */
  keys: readonly string[];
  /** How many rounds of specialization it took to make this class. */
  readonly depth: number;
  /** Set on the two library classes whose instances are primitives to a program. */
  readonly primitive: "bigint" | "symbol" | undefined;

  /** Own properties that are not enumerable, besides those that the library names. */
  readonly unlisted: readonly string[];
  /** Whether each object holds its own prototype, which was not known at build time. */
  readonly delegates: boolean;
  /** Set once the objects record the order of their properties: the names that need no record, as they come first. */
  leadingKeys: readonly string[] | undefined;
  /** For a function: the classes of the `prototype` that it gets at run time, and of what `new` then makes. */
  prototypeClass: ClassDef | undefined;
  heirClass: ClassDef | undefined;

  readonly fields = new Map<string, Field>();
  readonly frozen: object[] = [];
  /** Set once run-time code makes instances: the fields that are stored before anything can read them. */
  definite: ReadonlySet<string> | undefined;
  /** Whether run-time code changes the entries of this dictionary. */
  entriesChange = false;
  /** Whether its objects meet a symbol that is not a constant, as a key. */
  hasComputedSymbols = false;
  mergedInto: ClassDef | undefined;
  /** The version that allocates it, if it belongs to one. */
  maker: Version | undefined;
  private remembered: { frozen: number; results: Map<unknown, unknown> } | undefined;
  private readonly readers = new Set<Reader>();
  private latestReader: Reader | undefined;

  constructor(
    readonly id: number,
    options: ClassOptions,
  ) {
    this.kind = options.kind;
    this.name = options.name;
    this.prototype = options.prototype ?? null;
    this.family = options.family;
    this.code = options.code;
    this.singleton = options.singleton;
    this.keys = options.keys ?? [];
    this.depth = options.depth ?? 0;
    this.unlisted = options.unlisted ?? (options.kind === "function" ? ["length", "name", "prototype"] : []);
    this.delegates = options.delegates ?? false;
    this.primitive = options.primitive;
  }

  get canonical(): ClassDef {
    let root = this.mergedInto;
    while (root?.mergedInto) root = root.mergedInto;
    return root ? (this.mergedInto = root) : this;
  }

  get isCallable(): boolean {
    return this.kind === "function";
  }

  /** Comes before an allocation. Where objects of one class are made in several ways, `keys` is what they all share. */
  startWith(keys: readonly string[]): void {
    const common = this.definite ? commonStart(this.keys, keys) : keys;
    if (common.length < this.keys.length) this.notify();
    this.keys = common;
  }

  /** The reader is run again if the class changes its kind, is merged, or gains a written field. */
  watch(reader: Reader): void {
    if (reader !== this.latestReader) this.readers.add((this.latestReader = reader));
  }

  /** Keeps a result until the class changes or gains a frozen object. */
  remember<Result>(key: unknown, compute: () => Result): Result {
    if (this.remembered?.frozen !== this.frozen.length)
      this.remembered = { frozen: this.frozen.length, results: new Map() };
    const { results } = this.remembered;
    if (!results.has(key)) results.set(key, compute());
    return results.get(key) as Result;
  }

  notify(): void {
    this.remembered = undefined;
    for (const reader of this.readers) reader.reflow();
  }
}
