// `replace` and `replaceAll`, with a string for a pattern. Other patterns do it themselves.

import { stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { concat } from "./core.ts";
import { asPosition, characterAt, section } from "./forms.ts";
import { mayMatch, requireGlobal } from "./matching.ts";
import { find } from "./searching.ts";

type Replacer = (match: string, position: number, text: string) => unknown;

/** What `$` and the character after it stand for. A string pattern has no groups to refer to. */
function expandReference(mark: string, text: string, match: string, position: number): string {
  if (mark === "$") return "$";
  if (mark === "&") return match;
  if (mark === "`") return section(text, 0, position);
  if (mark === "'") return section(text, asPosition(position + stringLength(match)), stringLength(text));
  return concat("$", mark);
}

const expand = unspecialized((template: string, text: string, match: string, position: number): string => {
  const length = stringLength(template);
  let result = "";
  let done = 0;
  for (let at = find(template, "$", 0); at >= 0 && at + 1 < length; at = find(template, "$", done)) {
    result = concat(result, section(template, done, at));
    result = concat(result, expandReference(characterAt(template, at + 1), text, match, position));
    done = asPosition(at + 2);
  }
  return concat(result, section(template, done, length));
});

function substitute(text: string, match: string, replacement: string | Replacer, all: boolean): string {
  const step = match === "" ? 1 : stringLength(match);
  let result = "";
  let done = 0;
  for (let at = find(text, match, 0); at >= 0; at = all ? find(text, match, at + step) : -1) {
    const inserted =
      typeof replacement === "function" ? toText(replacement(match, at, text)) : expand(replacement, text, match, at);
    result = concat(concat(result, section(text, done, at)), inserted);
    done = asPosition(at + stringLength(match));
  }
  return concat(result, section(text, done, stringLength(text)));
}

function toReplacement(replacement: unknown): string | Replacer {
  return typeof replacement === "function" ? (replacement as Replacer) : toText(replacement);
}

export const replacing = {
  replace(this: unknown, pattern: unknown, replacement: unknown): unknown {
    if (mayMatch(pattern) && pattern[Symbol.replace] != null) return pattern[Symbol.replace]!(this, replacement);
    return substitute(`${this}`, toText(pattern), toReplacement(replacement), false);
  },

  replaceAll(this: unknown, pattern: unknown, replacement: unknown): unknown {
    requireGlobal(pattern, "replaceAll");
    if (mayMatch(pattern) && pattern[Symbol.replace] != null) return pattern[Symbol.replace]!(this, replacement);
    return substitute(`${this}`, toText(pattern), toReplacement(replacement), true);
  },
};
