// Small questions about the live objects of an image.

export const isObject = (value: unknown): value is object =>
  typeof value === "function" || (typeof value === "object" && value !== null);

/** An own data property's value. Never runs a getter. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

export const prototypeOf = (object: object): object | null => Object.getPrototypeOf(object) as object | null;
