// What `console.log` and `JSON.stringify` ask the compiler about an object.

import { onlyTranslated } from "./untranslated.ts";

/** Calls a version of `fn` for the object's own class, so that unrelated containers do not meet. */
export const withExactClass = <Extras extends unknown[], Result>(
  object: object,
  fn: (object: object, ...extras: Extras) => Result,
  ...extras: Extras
): Result => onlyTranslated(object, fn, extras);
/** Whether the value is an object that may have a property of this constant name. Narrows its operand. A `$` name is not looked for in dictionaries. */
export const mayHaveMember = (value: unknown, name: string): boolean => onlyTranslated(value, name);
/** A copy of a tuple, which may be indexed without changing how the original is stored. Otherwise the object. */
export const tupleToList = (object: object): object => onlyTranslated(object);
/** Whether all that Node would show of the object is known. */
export const isPrintable = (object: object): boolean => onlyTranslated(object);
/** Empty for an object without a prototype. */
export const constructorName = (object: object): string => onlyTranslated(object);
/** For example `[Function: f]` or `[class B extends A]`. */
export const functionLabel = (fn: object): string => onlyTranslated(fn);
/** What the `toString` of one of the engine's own functions gives. Empty for any other. */
export const nativeText = (fn: object): string => onlyTranslated(fn);
/** Like `forEachOwn`, but gives a label such as `[Getter]` instead of running an accessor. */
export const forEachShown = (object: object, visit: (key: string, value: unknown, label?: string) => void): void =>
  onlyTranslated(object, visit);
