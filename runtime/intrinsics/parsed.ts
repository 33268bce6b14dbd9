// The objects that JSON.parse makes.

import { onlyTranslated } from "./untranslated.ts";

/** A plain object whose properties are in this `Dictionary`. */
export const parsedObject = (entries: object): object => onlyTranslated(entries);
/** The `Dictionary` of such an object. Undefined for any other. */
export const parsedEntries = <Entries>(object: object): Entries | undefined => onlyTranslated(object);
