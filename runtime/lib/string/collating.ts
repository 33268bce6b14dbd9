// `localeCompare` for ASCII text, in the order of Unicode's root collation, which English uses.

import { unsupported } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";

const ORDER = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";

/** By character code. Both cases of a letter have one rank. */
const RANKS = Int8Array.from({ length: 128 }, (_, code) => ORDER.indexOf(String.fromCharCode(code).toLowerCase()));

function requireRanked(text: string): void {
  for (let i = 0; i < text.length; i++) {
    if (!(RANKS[text.charCodeAt(i)] >= 0)) fatal("`localeCompare` of text that is not ASCII is not supported yet");
  }
}

/** Case counts only if nothing else differs, and then lower case comes first. */
const collate = unspecialized((a: string, b: string): number => {
  requireRanked(a);
  requireRanked(b);
  let byCase = 0;
  for (let i = 0; i < a.length && i < b.length; i++) {
    const [x, y] = [a.charCodeAt(i) | 0, b.charCodeAt(i) | 0];
    if (x === y) continue;
    if (RANKS[x] !== RANKS[y]) return RANKS[x] < RANKS[y] ? -1 : 1;
    if (byCase === 0) byCase = x > y ? -1 : 1;
  }
  return a.length === b.length ? byCase : a.length < b.length ? -1 : 1;
});

export const collating = {
  localeCompare(this: string, other: unknown, locales?: unknown, options?: unknown): number {
    if (locales !== undefined || options !== undefined) unsupported("`localeCompare` with a locale or options");
    return collate(this, toText(other));
  },
};
