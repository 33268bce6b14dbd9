// node:util, apart from `types`.

import util from "node:util";
import { toNumber } from "../conversions.ts";
import { DEFAULT_DEPTH, inspect } from "../inspect/index.ts";
import { fatal } from "../io/fatal.ts";
import { formatValues } from "../io/format.ts";
import { forEachProperty } from "../object/properties.ts";
import { byName } from "../pairs.ts";
import { isDeepEqual } from "./deep-equality.ts";

const failOnOption = (name: string): never => fatal(`the option \`${name}\` of util.inspect is not supported yet`);

const toDepth = (depth: unknown): number => (depth === null ? Infinity : toNumber(depth));

/** Options may also be given by position: `showHidden`, `depth` and `colors`. */
function jsInspect(value: unknown, options?: unknown, depth?: unknown, colors?: unknown): string {
  if (options === true || colors) failOnOption(colors ? "colors" : "showHidden");
  let levels = depth === undefined ? DEFAULT_DEPTH : toDepth(depth);
  if (typeof options === "object" && options !== null) {
    forEachProperty(options, (name, setting) => {
      if (name === "depth") levels = toDepth(setting);
      else if (setting || (name !== "colors" && name !== "showHidden")) failOnOption(name);
    });
  }
  return inspect(value, levels);
}
jsInspect.custom = util.inspect.custom;

export const replacements: [object, object][] = [
  ...byName(util, {
    format: (...values: unknown[]) => formatValues(values),
    inspect: jsInspect,
    isDeepStrictEqual: (a: unknown, b: unknown) => isDeepEqual(a, b, true),
  }),
];
