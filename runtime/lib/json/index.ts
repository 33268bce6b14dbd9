import { toText } from "../conversions.ts";
import { parseText } from "./parse.ts";
import { revive, type Reviver } from "./revive.ts";
import { stringify } from "./stringify.ts";

const jsJson = {
  parse(text: unknown, reviver?: unknown): unknown {
    const value = parseText(toText(text));
    return typeof reviver === "function" ? revive(value, reviver as Reviver) : value;
  },

  stringify,
};

Object.defineProperty(jsJson, Symbol.toStringTag, { value: "JSON" });

export const replacements: [object, object][] = [[JSON, jsJson]];
