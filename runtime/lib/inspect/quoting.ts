// Strings and keys as Node shows them inside an object.

import { unspecialized } from "../../marks.ts";
import { hexByte, unicodeEscape, UPPER_HEX } from "../number/hex.ts";
import { isSurrogate } from "../string/codePoints.ts";
import { LINE_WIDTH, spaces } from "./layout.ts";

const MAX_SHOWN_LENGTH = 10_000;
const MIN_SPLIT_LENGTH = 16;

export const counted = unspecialized(
  (count: number, noun: string): string => `${count} ${noun}${count > 1 ? "s" : ""}`,
);

function escaped(character: string, quote: string): string {
  if (character === quote || character === "\\") return "\\" + character;
  const named = "\b\t\n\f\r".indexOf(character);
  if (named >= 0) return "\\" + "btnfr".charAt(named);
  const unit = character.charCodeAt(0) | 0;
  if (unit < 0x20 || (unit >= 0x7f && unit < 0xa0)) return "\\x" + hexByte(unit, UPPER_HEX);
  const isLoneSurrogate = character.length === 1 && isSurrogate(unit);
  return isLoneSurrogate ? unicodeEscape(unit) : character;
}

function chooseQuote(text: string): string {
  if (!text.includes("'")) return "'";
  if (!text.includes('"')) return '"';
  return text.includes("`") || text.includes("${") ? "'" : "`";
}

const quoted = unspecialized((text: string): string => {
  const quote = chooseQuote(text);
  let result = quote;
  for (const character of text) result += escaped(character, quote);
  return result + quote;
});

/** A string too long for its line is cut after each line break. */
export function formatString(whole: string, indentation: number): string {
  const excess = whole.length - MAX_SHOWN_LENGTH;
  const text = whole.slice(0, MAX_SHOWN_LENGTH);
  let result = "";
  let start = 0;
  if (text.length > MIN_SPLIT_LENGTH && text.length > LINE_WIDTH - indentation - 4) {
    for (let end = text.indexOf("\n") + 1; end > 0 && end < text.length; end = text.indexOf("\n", end) + 1) {
      result += quoted(text.slice(start, end)) + " +\n" + spaces(indentation + 2);
      start = end;
    }
  }
  return result + quoted(text.slice(start)) + (excess > 0 ? "... " + counted(excess, "more character") : "");
}

export function formatKey(key: string | symbol): string {
  if (typeof key === "symbol") return `[${key.toString()}]`;
  if (key === "__proto__") return "['__proto__']";
  for (let i = 0; i < key.length; i++) {
    const unit = key.charCodeAt(i) | 0;
    const isLetter = ((unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a) || unit === 0x5f;
    if (!isLetter && !(i > 0 && unit >= 0x30 && unit <= 0x39)) return quoted(key);
  }
  return key === "" ? "''" : key;
}
