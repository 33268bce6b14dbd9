// Operations on values of any type.

import { onlyTranslated } from "./untranslated.ts";

const HOLE = Symbol("hole");

/** `undefined`, as the result of reading what is not there. It leaves an integer type an integer type. */
export const missing = (): undefined => undefined;
/** The same for `charCodeAt`: NaN to the program. */
export const missingNaN = (): number => NaN;
/** Marks an unfilled item of a vector. It must never reach the program. */
export const hole = <T>(): T => HOLE as T;
/** May only be assigned to a field, which is then written before it is next read. It adds nothing to its type. */
export const unwritten = <T>(): T => undefined as T;
/** Narrows its operand. */
export const isHole = (value: unknown): boolean => value === HOLE;
/** The item, or `missing()` for a hole. It takes no branch. */
export const holeAsMissing = <T>(item: T): T | undefined => (item === HOLE ? undefined : item);

/** Tells the optimizer that the branch which holds this call is rarely taken. */
export const unlikely = (): void => undefined;

/** A hidden 32-bit field, 0 at first, that only the classes which reach these two functions have. */
export const identityHash = (object: object): number => onlyTranslated(object);
export const setIdentityHash = (object: object, hash: number): void => onlyTranslated(object, hash);

/** Calls `visit` for each own enumerable property of a plain object or an instance, in JavaScript's order. */
export function forEachOwn(object: object, visit: (key: string, value: unknown) => void): void {
  for (const [key, value] of Object.entries(object)) visit(key, value);
}

/** Assigns the own enumerable properties, if the compiler knows their names. Otherwise it does nothing and gives false. */
export const copyFields = (_target: object, _source: unknown): boolean => false;

/**
 * The same for the keys that are symbols. `purpose` is a constant: "copy" reads each value, "show" does so as
 * `forEachShown` does, and "list" gives keys alone, even those that are not enumerable.
 */
export function forEachSymbol(
  object: unknown,
  purpose: "copy" | "show" | "list",
  visit: (key: symbol, value: unknown, label?: string) => void,
): void {
  const holder = Object(object) as Record<symbol, unknown>;
  for (const key of Object.getOwnPropertySymbols(holder)) {
    if (purpose === "list") visit(key, undefined);
    else if (Object.prototype.propertyIsEnumerable.call(holder, key)) visit(key, holder[key]);
  }
}

export const hasOwn = (object: object, key: string | symbol): boolean => Object.hasOwn(object, key);

/** Whether this is an array literal that has a field for each item. Narrows its operand. */
export const isTuple = (value: unknown): boolean => onlyTranslated(value);
/** A tuple of the results, each with a type of its own. */
export const mapTuple = <T>(tuple: T[], fn: (item: T) => unknown): unknown[] => tuple.map((item) => fn(item));

/** Calls `callee` with the given `this` and the items of `args`. */
export const applyFunction = (callee: unknown, receiver: unknown, args: unknown[]): unknown =>
  Reflect.apply(callee as () => unknown, receiver, args);

/** Refuses the program, as "not supported yet", if the annotator reaches this call. `what` is a constant. */
export const unsupported = (what: string): never => onlyTranslated(what);
/** The same, as "only possible at build time". */
export const outsideSubset = (what: string): never => onlyTranslated(what);

/** False, at no cost, for a class whose objects never reach `freeze`. */
export const isFrozen = (value: unknown): boolean => Object.isFrozen(value);
export const freeze = (value: unknown): void => void Object.freeze(value);

export const createObject = (prototype: object | null): object => Object.create(prototype) as object;
export const prototypeOf = (object: object): object | null => Object.getPrototypeOf(object) as object | null;

/** The nearest prototype that may have enumerable properties, or null. */
export const enumerableParent = (value: unknown): object | null => onlyTranslated(value);
/** False, at no cost, for a class that never meets `delete`. */
export const mayLoseKeys = (value: unknown): boolean => onlyTranslated(value);

/** Whether a constant function has a parameter of any kind. */
export const takesArguments = (fn: object): boolean => onlyTranslated(fn);

/** Whether the annotator can list the values of a string, as `specialize.memo` needs. A constant. */
export const isListed = (_text: string): boolean => true;

/** An array with these named properties, in this order. The caller must `$put` every item. */
export const newMatchArray = (length: number, index: number, input: string, groups: unknown): object =>
  onlyTranslated(length, index, input, groups);

/**
 * The two halves of a method call, for the protocols that read a method once and call it later. `name` is a constant.
 * `readMethod` gives a hole for a member that is the same in every object of the class, as a class's methods are.
 */
export const readMethod = (object: object, name: string | symbol): unknown => Reflect.get(Object(object), name);
export const callMethod = (object: object, _name: string | symbol, method: unknown, args: unknown[]): unknown =>
  applyFunction(method, object, args);
