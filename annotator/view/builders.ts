import { ownValue, prototypeOf } from "../../flow/objects.ts";
import * as lattice from "../types/type.ts";
import { type ObjectPart, type Type, TypeView } from "./type.ts";

type Description = Pick<ObjectPart, "kind"> & Partial<ObjectPart>;

function checked(types: readonly Type[]): TypeView[] {
  for (const type of types) TypeView.partsOf(type);
  return [...types] as TypeView[];
}

function objectType(description: Description, items: readonly Type[] = []): TypeView {
  const views = checked(items);
  return new TypeView(lattice.NEVER, [{ identity: {}, items: () => views, fields: () => undefined, ...description }]);
}

/** @internal */
function unionOfViews(members: readonly Type[]): TypeView {
  const parts = members.map((member) => TypeView.partsOf(member));
  const primitives = lattice.unionOf(parts.map((part) => part.primitives));
  return new TypeView(
    primitives,
    parts.flatMap((part) => part.objects),
  );
}

function describeObject(value: object): Description {
  const all = (values: Iterable<unknown>): TypeView => unionOfViews(Array.from(values, constant));
  const prototype = prototypeOf(value);
  if (typeof value === "function") return { kind: "function", origin: value, name: value.name };
  if (prototype === Array.prototype) return { kind: "tuple", items: () => Array.from(value as unknown[], constant) };
  if (prototype === Set.prototype) return { kind: "set", items: () => [all(value as Set<unknown>)] };
  if (value instanceof Map && prototype === Map.prototype) {
    return { kind: "map", items: () => [all(value.keys()), all(value.values())] };
  }
  const fields = (): Map<string, TypeView> =>
    new Map(Object.keys(value).map((name) => [name, constant(ownValue(value, name))]));
  if (prototype === null || prototype === Object.prototype) return { kind: "object", fields };
  const origin = ownValue(prototype, "constructor") as { name: string } | undefined;
  return { kind: "instance", origin, name: origin?.name, fields };
}

function constant(value: unknown): TypeView {
  if (typeof value === "bigint") return objectType({ kind: "bigint", value });
  if (typeof value === "symbol") return objectType({ kind: "symbol", value });
  if (Object(value) !== value) return new TypeView(lattice.primitiveType(value as string));
  return objectType({ ...describeObject(value as object), identity: value as object, value: value as object });
}

export interface TypeBuilders {
  /** Any 32-bit integer. */
  readonly int: Type;
  /** Any number. */
  readonly float: Type;
  readonly boolean: Type;
  readonly string: Type;
  readonly bigint: Type;
  readonly symbol: Type;
  readonly null: Type;
  readonly undefined: Type;
  /** The integers from `low` to `high`. */
  range(low: number, high: number): Type;
  array(item: Type): Type;
  tuple(...items: Type[]): Type;
  map(key: Type, value: Type): Type;
  set(item: Type): Type;
  /** A plain object with these properties. */
  object(fields: Readonly<Record<string, Type>>): Type;
  /** An instance of exactly this class. As an argument, it is made by calling the constructor with `args`. */
  instance(cls: abstract new (...args: never[]) => unknown, args?: readonly Type[]): Type;
  union(...members: Type[]): Type;
  /** A primitive value, or one live object, function or class. */
  constant(value: unknown): Type;
}

export const types: TypeBuilders = Object.freeze({
  int: new TypeView(lattice.INT32),
  float: new TypeView(lattice.FLOAT),
  boolean: new TypeView(lattice.BOOLEAN),
  string: new TypeView(lattice.STRING),
  bigint: objectType({ kind: "bigint" }),
  symbol: objectType({ kind: "symbol" }),
  null: constant(null),
  undefined: constant(undefined),
  range(low, high) {
    if (![low, high].every(Number.isSafeInteger) || low > high) {
      throw new TypeError(`types.range takes two safe integers in order, not ${low} and ${high}`);
    }
    return new TypeView(lattice.intType(low, high));
  },
  array: (item) => objectType({ kind: "array" }, [item]),
  tuple: (...items) => objectType({ kind: "tuple" }, items),
  map: (key, value) => objectType({ kind: "map" }, [key, value]),
  set: (item) => objectType({ kind: "set" }, [item]),
  object(given) {
    const views = checked(Object.values(given));
    const fields = new Map(Object.keys(given).map((name, index) => [name, views[index]]));
    return objectType({ kind: "object", fields: () => fields });
  },
  instance(cls, args) {
    if (typeof cls !== "function" || !cls.prototype) throw new TypeError("types.instance takes a class");
    return objectType({ kind: "instance", origin: cls, name: cls.name, constructorArgs: args && checked(args) });
  },
  union: (...members) => unionOfViews(members),
  constant,
} satisfies TypeBuilders);
