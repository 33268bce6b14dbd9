// The dictionaries that JSON.parse makes come in a union with arrays and primitives. A program uses such a value as
// if it were just one of those, so the branches for the others must not get in its way.

import type { ClassDef } from "./classes.ts";
import type { Typed } from "./steps.ts";
import { classesOf } from "./types/type.ts";

export const PARSED_NAME = "JSON object";

export const isParsed = (cls: ClassDef): boolean => cls.kind === "dictionary" && cls.name === PARSED_NAME;

export const mayBeParsed = (value: Typed): boolean => classesOf(value.type).some(isParsed);
