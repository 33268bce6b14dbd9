// Small questions about the live objects of an image.

export const isObject = (value: unknown): value is object =>
  typeof value === "function" || (typeof value === "object" && value !== null);

/** An own data property's value. Never runs a getter. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

export const prototypeOf = (object: object): object | null => Object.getPrototypeOf(object) as object | null;

/** Whether it is its own constructor's `prototype`. One may inherit from a built-in, but is no instance of it. */
export function isPrototype(object: object): boolean {
  const constructor = ownValue(object, "constructor");
  return isObject(constructor) && ownValue(constructor, "prototype") === object;
}
