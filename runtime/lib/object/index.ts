import { JsFunction } from "./function.ts";
import { JsObject } from "./object.ts";

export { Dictionary } from "./dictionary.ts";
export { copyProperties, forInKeys, stillHasKey } from "./properties.ts";
export const replacements: [object, object][] = [
  [Object, JsObject],
  [Function, JsFunction],
];
