// Types as users of the API see them. They hold nothing of one annotation's classes, so types that were built by
// hand and types that were inferred can be compared and joined. Inferred ones may be cyclic, so members are lazy.

import { describeConstant } from "../../flow/print.ts";
import { describeType } from "../types/describe.ts";
import { withoutSpecials } from "../types/parts.ts";
import * as lattice from "../types/type.ts";

export type TypeKind =
  | "never"
  | "undefined"
  | "null"
  | "boolean"
  | "int"
  | "float"
  | "string"
  | "bigint"
  | "symbol"
  | "array"
  | "tuple"
  | "map"
  | "set"
  | "instance"
  | "object"
  | "function"
  | "union";

/** A set of values. Immutable. */
export interface Type {
  readonly kind: TypeKind;
  /** Whether the type has exactly one value, which is then `constant`. */
  readonly isConstant: boolean;
  readonly constant: unknown;
  /** For "int": its least and greatest value. */
  readonly interval: readonly [low: number, high: number] | undefined;
  /** Whether it may also be what reading past the end gives. That does not make it a union. */
  readonly mayBeMissing: boolean;
  /** The alternatives of a union. Any other type but "never" is its own only member. */
  readonly members: readonly Type[];
  /** The item of an array or a set, the key and the value of a map, or the items of a tuple. */
  readonly items: readonly Type[];
  /** For "instance": its class. */
  readonly class: object | undefined;
  /** For "instance" and "object": what an own property holds. Undefined if nothing is known of it. */
  field(name: string): Type | undefined;
  contains(other: Type): boolean;
  equals(other: Type): boolean;
  union(other: Type): Type;
  toString(): string;
}

/** One sort of object within a type. To the annotator, BigInts and symbols are objects too. @internal */
export interface ObjectPart {
  readonly kind: Extract<
    TypeKind,
    "bigint" | "symbol" | "array" | "tuple" | "map" | "set" | "instance" | "object" | "function"
  >;
  /** Equal for parts that are certainly the same. */
  readonly identity: object;
  /** Set if this is the only object. */
  readonly value?: object | bigint | symbol;
  /** The class of an instance, or the code of a function. */
  readonly origin?: object;
  readonly name?: string;
  /** How to make an instance of a type that was built by hand. */
  readonly constructorArgs?: readonly TypeView[];
  items(): readonly TypeView[];
  /** Undefined if it may have any. */
  fields(): ReadonlyMap<string, TypeView> | undefined;
}

const { Special } = lattice;
const SHOWN_DEPTH = 4;

/** @internal */
export class TypeView implements Type {
  readonly #primitives: lattice.Type;
  #given: readonly ObjectPart[] | (() => readonly ObjectPart[]);
  #distinct: readonly ObjectPart[] | undefined;

  constructor(primitives: lattice.Type, parts: readonly ObjectPart[] | (() => readonly ObjectPart[]) = []) {
    this.#primitives = lattice.makeType(primitives.specials & ~Special.hole, primitives.number, primitives.strings);
    this.#given = parts;
    Object.freeze(this);
  }

  /** For the compiler: what a type is made of. */
  static partsOf(type: unknown): { primitives: lattice.Type; objects: readonly ObjectPart[] } {
    if (!(type instanceof TypeView)) throw new TypeError("expected a type, such as types.int");
    return { primitives: type.#primitives, objects: type.#parts };
  }

  get kind(): TypeKind {
    const kinds = [
      ...primitiveMembers(this.#primitives).map(([kind]) => kind),
      ...this.#objects.map(({ kind }) => kind),
    ];
    return kinds.length > 1 ? "union" : (kinds[0] ?? "never");
  }

  get isConstant(): boolean {
    return this.#constant !== undefined;
  }

  get constant(): unknown {
    return this.#constant?.value;
  }

  get interval(): readonly [number, number] | undefined {
    const range = this.kind === "int" ? lattice.intervalOf(this.#primitives) : undefined;
    return range && [range.low, range.high];
  }

  get mayBeMissing(): boolean {
    return (this.#primitives.specials & lattice.ANY_MISSING) !== 0;
  }

  get members(): readonly TypeView[] {
    if (this.kind !== "union") return this.kind === "never" ? [] : [this];
    const primitives = primitiveMembers(this.#primitives).map(([, type]) => new TypeView(type));
    return [...primitives, ...this.#objects.map((part) => new TypeView(lattice.NEVER, [part]))];
  }

  get items(): readonly TypeView[] {
    return this.#only?.items() ?? [];
  }

  get class(): object | undefined {
    return this.kind === "instance" ? this.#only?.origin : undefined;
  }

  field(name: string): TypeView | undefined {
    return this.#only?.fields()?.get(name);
  }

  contains(other: Type): boolean {
    return includes(this, other, new Assumed());
  }

  equals(other: Type): boolean {
    return this.contains(other) && other.contains(this);
  }

  union(other: Type): TypeView {
    const { primitives, objects } = TypeView.partsOf(other);
    return new TypeView(lattice.union(this.#primitives, primitives), [...this.#parts, ...objects]);
  }

  toString(): string {
    return describe(this, []);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Type(${this.toString()})`;
  }

  /** These may overlap. Finding out compares them in depth, so it waits until someone needs `#objects`. */
  get #parts(): readonly ObjectPart[] {
    return typeof this.#given === "function" ? (this.#given = this.#given()) : this.#given;
  }

  get #objects(): readonly ObjectPart[] {
    return (this.#distinct ??= distinctParts(this.#parts));
  }

  get #only(): ObjectPart | undefined {
    return this.kind === "union" ? undefined : this.#objects[0];
  }

  get #constant(): { value: unknown } | undefined {
    if (this.#parts.length === 0) return lattice.constantOf(plain(this.#primitives));
    const value = lattice.isNever(this.#primitives) ? this.#only?.value : undefined;
    return value === undefined ? undefined : { value };
  }
}

/** With a missing value as the `undefined` that a program sees. */
function plain(type: lattice.Type): lattice.Type {
  if (!(type.specials & Special.missing)) return type;
  return { ...type, specials: (type.specials & ~Special.missing) | Special.undefined };
}

function primitiveMembers(type: lattice.Type): [TypeKind, lattice.Type][] {
  const { specials, number, strings } = type;
  const special = (bits: number): lattice.Type => lattice.specialType(specials & bits);
  const all: [TypeKind, lattice.Type][] = [
    [number?.kind ?? "float", { ...special(Special.missingNaN), number }],
    ["string", { ...lattice.NEVER, strings }],
    ["boolean", special(lattice.ANY_BOOLEAN)],
    ["null", special(Special.null)],
    ["undefined", special(Special.undefined)],
  ];
  return all.filter(([, member]) => !lattice.isNever(member));
}

/** Drops each part that another covers. */
function distinctParts(parts: readonly ObjectPart[]): ObjectPart[] {
  const assumed = new Assumed();
  const covered = (outer: ObjectPart, inner: ObjectPart): boolean => covers(outer, inner, assumed);
  return parts.reduce<ObjectPart[]>(
    (kept, part) =>
      kept.some((other) => covered(other, part)) ? kept : [...kept.filter((other) => !covered(part, other)), part],
    [],
  );
}

/** Whether one part covers another. It is taken to while that is being worked out, which ends cycles. */
class Assumed {
  private readonly answers = new Map<object, Map<object, boolean>>();
  private readonly trail: (() => void)[] = [];

  decide(outer: object, inner: object, work: () => boolean): boolean {
    const answers = this.answers.get(outer) ?? new Map<object, boolean>();
    const known = answers.get(inner);
    if (known !== undefined) return known;
    this.answers.set(outer, answers.set(inner, true));
    const mark = this.trail.push(() => answers.delete(inner)) - 1;
    if (work()) return true;
    // What was concluded meanwhile may have relied on this.
    for (const undo of this.trail.splice(mark)) undo();
    answers.set(inner, false);
    return false;
  }
}

function includes(outer: Type, inner: Type, assumed: Assumed): boolean {
  const [a, b] = [TypeView.partsOf(outer), TypeView.partsOf(inner)];
  const NAN = lattice.primitiveType(NaN);
  const hasNaN = (a.primitives.specials & Special.missingNaN) !== 0 || lattice.contains(a.primitives, NAN);
  let needed = plain(b.primitives);
  if (hasNaN) needed = withoutSpecials(needed, Special.missingNaN);
  if (hasNaN && lattice.contains(NAN, lattice.numberType(needed.number))) needed = { ...needed, number: undefined };
  // Past 2^53 a constant counts as a float, though an interval may reach that far.
  const large = needed.number?.kind === "float" ? needed.number.constant : undefined;
  if (large && Number.isInteger(large) && lattice.intervalOf(a.primitives)) {
    needed = { ...needed, number: lattice.intType(large, large).number };
  }
  return (
    lattice.contains(plain(a.primitives), needed) &&
    b.objects.every((part) => a.objects.some((candidate) => covers(candidate, part, assumed)))
  );
}

function covers(outer: ObjectPart, inner: ObjectPart, assumed: Assumed): boolean {
  if (outer.value !== undefined) return outer.value === inner.value;
  if (outer.identity === inner.identity) return true;
  return assumed.decide(outer.identity, inner.identity, () => coversMembers(outer, inner, assumed));
}

function coversMembers(outer: ObjectPart, inner: ObjectPart, assumed: Assumed): boolean {
  if (outer.kind === "array" && inner.kind === "tuple") {
    return inner.items().every((item) => includes(outer.items()[0], item, assumed));
  }
  if (outer.kind !== inner.kind || outer.origin !== inner.origin) return false;
  if (outer.kind === "instance" || outer.kind === "function") return true;
  const [mine, theirs] = [outer.items(), inner.items()];
  const [myFields, theirFields] = [outer.fields(), inner.fields()];
  if (myFields && theirFields) {
    const fits = ([name, type]: [string, TypeView]): boolean =>
      myFields.has(name) && includes(myFields.get(name) as Type, type, assumed);
    return myFields.size === theirFields.size && [...theirFields].every(fits);
  }
  return mine.length === theirs.length && mine.every((item, index) => includes(item, theirs[index], assumed));
}

function describePrimitive(type: lattice.Type): string {
  return lattice.contains(type, lattice.INT32) && lattice.contains(lattice.INT32, type) ? "int" : describeType(type);
}

/** `outer` has the parts of each type around this one. They are not spelt out again. */
function describe(type: Type, outer: readonly (readonly ObjectPart[])[]): string {
  const { primitives, objects: parts } = TypeView.partsOf(type);
  const objects = distinctParts(parts);
  const present = primitiveMembers(withoutSpecials(plain(primitives), Special.missingNaN));
  const [values, nullish] = [false, true].map((wanted) =>
    present
      .filter(([kind]) => (kind === "null" || kind === "undefined") === wanted)
      .map(([, member]) => describePrimitive(member)),
  );
  if (primitives.specials & Special.missingNaN && !values.includes("float")) values.push(describeConstant(NaN));
  return (
    [...new Set([...values, ...objects.map((part) => describePart(part, outer, parts)), ...nullish])].join(" | ") ||
    "never"
  );
}

function describePart(
  part: ObjectPart,
  outer: readonly (readonly ObjectPart[])[],
  beside: readonly ObjectPart[],
): string {
  if (part.kind === "bigint" || part.kind === "symbol") {
    return part.value === undefined ? part.kind : describeConstant(part.value);
  }
  if (part.kind === "instance") return part.name || "(anonymous)";
  if (part.kind === "function") return `typeof ${part.name || "(anonymous)"}`;
  if (outer.flat().some(({ identity }) => identity === part.identity) || outer.length >= SHOWN_DEPTH) return "...";
  const show = (type: Type): string => describe(type, [...outer, beside]);
  const items = part.items().map(show);
  if (part.kind === "array") return items[0].includes(" | ") ? `(${items[0]})[]` : `${items[0]}[]`;
  if (part.kind === "tuple") return `[${items.join(", ")}]`;
  const fields = part.kind === "object" && part.fields();
  if (!fields) return `${{ map: "Map", set: "Set", object: "Record" }[part.kind]}<${items.join(", ")}>`;
  return fields.size === 0 ? "{}" : `{ ${[...fields].map(([name, type]) => `${name}: ${show(type)}`).join(", ")} }`;
}
