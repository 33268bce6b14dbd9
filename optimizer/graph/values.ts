import { constant, type Const, type LowType, type Value, type Var } from "../../rtyper/lowlevel/program.ts";

export const i32 = (value: number): Const => constant("i32", value | 0);

/** The value whose bits are all zero. */
export const zeroOf = (type: LowType): Const => constant(type, 0);

export const isConstant = (value: Value, expected: number): boolean =>
  value.kind === "const" && !value.holdsRef && Object.is(value.value, expected);

export function sameValue(a: Value, b: Value): boolean {
  if (a.kind === "var" || b.kind === "var") return a === b;
  return a.type === b.type && Object.is(a.value, b.value) && a.holdsRef === b.holdsRef;
}

export const sameValues = (a: readonly Value[], b: readonly Value[]): boolean =>
  a.length === b.length && a.every((value, index) => sameValue(value, b[index]));

export function getOrAdd<Key, Entry>(map: Map<Key, Entry>, key: Key, create: () => Entry): Entry {
  let entry = map.get(key);
  if (entry === undefined) map.set(key, (entry = create()));
  return entry;
}

/** Gives values texts that are equal exactly when the values are the same, for use in map keys. */
export class ValueKeys {
  private readonly keys = new Map<Var, string>();

  of(value: Value): string {
    if (value.kind === "var") return getOrAdd(this.keys, value, () => `v${this.keys.size}`);
    return `${value.type}${value.holdsRef ? "@" : ":"}${Object.is(value.value, -0) ? "-0" : value.value}`;
  }

  ofAll(values: readonly Value[]): string {
    return values.map((value) => this.of(value)).join();
  }
}
