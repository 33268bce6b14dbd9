import { createObject, prototypeOf } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import type { JsError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";
import { forEachProperty, hasProperty } from "./properties.ts";

const hidden = perCall((value: unknown): PropertyDescriptor => ({
  value,
  enumerable: false,
  writable: true,
  configurable: true,
}));

/** Stands for `Object.setPrototypeOf` on an error that nothing has seen. See flow/builder/fresh-errors.ts. */
export const errorWithPrototype = perCall((error: JsError, prototype: object): JsError => {
  if (prototypeOf(error) === prototype) return error;
  if (!(prototype instanceof Error)) return fatal("changing a prototype is only possible at build time");
  const copy = createObject(prototype) as JsError;
  if (error.$stack !== undefined) Object.defineProperty(copy, "stack", hidden(error.$stack));
  if (hasProperty(error, "message")) Object.defineProperty(copy, "message", hidden(error.message));
  if (hasProperty(error, "cause")) Object.defineProperty(copy, "cause", hidden(error.cause));
  forEachProperty(error, (key, value) => {
    Object.defineProperty(copy, key, { value, enumerable: true, writable: true, configurable: true });
  });
  return copy;
});
