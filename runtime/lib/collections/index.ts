import { JsMap } from "./map.ts";
import { JsSet } from "./set.ts";

export { JsMap, JsSet };
export const replacements: [object, object][] = [
  [Map, JsMap],
  [Set, JsSet],
];
