// JSON.parse. Open arrays and objects wait on stacks in the heap, so nesting is limited only by memory.

import { neverInline, unspecialized } from "../../marks.ts";
import { type JsArray, withLength } from "../array/array.ts";
import { asLength } from "../array/length.ts";
import { flatten } from "../string/forms.ts";
import { takeArray, takeObject } from "./containers.ts";
import { failAt, failOnToken } from "./errors.ts";
import { currentPosition, moveTo, nextToken, readKey, readNumber, readString, readWord, skipUnit } from "./scanner.ts";
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, END, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "./units.ts";

function readScalar(flat: string, unit: number): unknown {
  if (unit === QUOTE) return readString(flat);
  if (unit !== 0x74 && unit !== 0x66 && unit !== 0x6e) return readNumber(flat);
  readWord(flat, unit === 0x74 ? "true" : unit === 0x66 ? "false" : "null");
  return unit === 0x6e ? null : unit === 0x74;
}

const readKeyAndColon = neverInline((flat: string, keys: JsArray<string>, isFirst: boolean): void => {
  if (nextToken(flat) !== QUOTE) {
    failAt(isFirst ? "Expected property name or '}' in" : "Expected double-quoted property name in", currentPosition());
  }
  keys.$append(readKey(flat));
  if (nextToken(flat) !== COLON) {
    if (isFirst) failAt("Expected ':' after property name in", currentPosition());
    failOnToken(flat, currentPosition());
  }
  skipUnit();
});

function failOnSeparator(closer: number): never {
  const expected = closer === CLOSE_BRACE ? "'}' after property value" : "']' after array element";
  return failAt(`Expected ',' or ${expected} in`, currentPosition());
}

export const parseText = unspecialized((text: string): unknown => {
  const flat = flatten(text);
  const keys = withLength<string>([], 0);
  const values = withLength<unknown>([], 0);
  // The unit that closes the innermost open container, and how many values it has. Those of the others are in `outer`.
  let closer = END;
  let count = 0;
  const outer = withLength<number>([], 0);
  moveTo(0);
  for (;;) {
    let value: unknown;
    const unit = nextToken(flat);
    if (unit === OPEN_BRACE || unit === OPEN_BRACKET) {
      skipUnit();
      const opened = unit === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
      if (nextToken(flat) !== opened) {
        outer.$append((count << 1) | (closer === CLOSE_BRACE ? 1 : 0));
        closer = opened;
        count = 0;
        if (opened === CLOSE_BRACE) readKeyAndColon(flat, keys, true);
        continue;
      }
      skipUnit();
      value = opened === CLOSE_BRACE ? takeObject(keys, values, 0) : takeArray(values, 0);
    } else {
      value = readScalar(flat, unit);
    }

    for (;;) {
      const next = nextToken(flat);
      if (outer.$length === 0) {
        return next === END ? value : failAt("Unexpected non-whitespace character after", currentPosition());
      }
      values.$append(value);
      count = asLength(count + 1);
      if (next !== COMMA && next !== closer) failOnSeparator(closer);
      skipUnit();
      if (next === COMMA) break;
      value = closer === CLOSE_BRACE ? takeObject(keys, values, count) : takeArray(values, count);
      const saved = outer.$raw((outer.$length = asLength(outer.$length - 1)));
      closer = (saved & 1) === 0 ? CLOSE_BRACKET : CLOSE_BRACE;
      count = asLength(saved >> 1);
    }
    if (closer === CLOSE_BRACE) readKeyAndColon(flat, keys, false);
  }
});
