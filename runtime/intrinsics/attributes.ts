// The attributes of properties, as the bits of attribute-bits.ts.

import { onlyTranslated } from "./untranslated.ts";

/** For a property that the object has. It leaves out what `Object.freeze` did. */
export const attributesOf = (object: object, key: PropertyKey): number => onlyTranslated(object, key);
export const setAttributes = (object: object, key: PropertyKey, bits: number): void =>
  onlyTranslated(object, key, bits);
/** An assignment that takes no notice of setters and attributes. */
export const defineValue = (object: object, key: PropertyKey, value: unknown): void =>
  onlyTranslated(object, key, value);

/** All own names, if they are known at build time. Null if there are hidden ones that the library does not know of. */
export const fixedNames = (value: unknown): readonly string[] | null | undefined => onlyTranslated(value);
