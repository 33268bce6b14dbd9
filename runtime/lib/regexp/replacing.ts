// What takes the place of a match in `replace`.

import { applyFunction, stringLength } from "../../intrinsics/index.ts";
import { unspecialized } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";
import { TextBuilder } from "../string/builder.ts";
import { asPosition, flatten, isLatin1, section, unitAt } from "../string/forms.ts";
import { find } from "../string/searching.ts";
import { cut } from "../string/suffixes.ts";
import { groupEnd, groupStart, matchEnd, matchStart } from "./matcher.ts";
import { byName, groupText, matchedText, nextStart, searchFrom } from "./matches.ts";
import { groupNamed, type Program } from "./program.ts";

export type Replacer = (...args: unknown[]) => unknown;

const DIGIT_ZERO = 0x30;

/** -1 if there is none. */
function digitAt(template: string, at: number): number {
  const digit = at < stringLength(template) ? unitAt(template, at) - DIGIT_ZERO : -1;
  return digit >= 0 && digit <= 9 ? digit : -1;
}

function addGroup(output: TextBuilder, text: string, group: number): void {
  if (group >= 0 && groupStart(group) >= 0)
    output.addSection(text, asPosition(groupStart(group)), asPosition(groupEnd(group)));
}

/** Adds what the `$` before `at` stands for, and gives the position after that. */
function expandReference(output: TextBuilder, program: Program, text: string, template: string, at: number): number {
  const first = digitAt(template, at);
  const second = digitAt(template, at + 1);
  const hasTwo = second >= 0 && first * 10 + second <= program.groupCount;
  const group = hasTwo ? (first * 10 + second) | 0 : first;
  if (first >= 0 && group >= 1 && group <= program.groupCount) {
    addGroup(output, text, group);
    return at + (hasTwo ? 2 : 1);
  }
  const mark = template.charAt(at);
  const close = mark === "<" && program.names !== null ? find(template, ">", at) : -1;
  if (close >= 0) {
    addGroup(output, text, groupNamed(program.names, section(template, asPosition(at + 1), close)));
    return close + 1;
  }
  if (mark === "&") addGroup(output, text, 0);
  else if (mark === "`") output.addSection(text, 0, matchStart());
  else if (mark === "'") output.addSection(text, matchEnd(), stringLength(text));
  else {
    output.add("$");
    if (mark !== "$") return at;
  }
  return at + 1;
}

const expand = unspecialized((output: TextBuilder, program: Program, text: string, template: string): void => {
  let done = 0;
  for (let at = find(template, "$", 0); at >= 0; at = find(template, "$", done)) {
    output.addSection(template, done, at);
    done = asPosition(expandReference(output, program, text, template, asPosition(at + 1)));
  }
  output.addSection(template, done, stringLength(template));
});

/** Where the number of groups is known and small, each parameter of the function gets only its own type. */
function callReplacer(replacer: Replacer, { groupCount, names }: Program, text: string): unknown {
  const match = matchedText(text);
  const at = matchStart();
  if (names === null && groupCount <= 4) {
    if (groupCount === 0) return replacer(match, at, text);
    const first = groupText(text, 1);
    if (groupCount === 1) return replacer(match, first, at, text);
    const second = groupText(text, 2);
    if (groupCount === 2) return replacer(match, first, second, at, text);
    const third = groupText(text, 3);
    if (groupCount === 3) return replacer(match, first, second, third, at, text);
    return replacer(match, first, second, third, groupText(text, 4), at, text);
  }
  const args: unknown[] = [match];
  for (let group = 1; group <= groupCount; group++) args.push(groupText(text, group));
  args.push(at);
  args.push(text);
  if (names !== null) args.push(byName(names, (group) => groupText(text, group)));
  return applyFunction(replacer, undefined, args);
}

/**
 * With the flags `g` and `u`, after an empty match in text that is not Latin-1, Node 20 may pass "" for a group that
 * took no part. The standard says undefined, and what Node does depends on the processor.
 */
function requireAllGroups({ groupCount }: Program): void {
  for (let group = 1; group <= groupCount; group++) {
    if (groupStart(group) < 0) fatal("Node is erratic about a group that takes no part after an empty `gu` match");
  }
}

/** Replaces the match that was just found and, with the `g` flag, all that follow. */
export function replaceMatches(program: Program, subject: string, replacement: string | Replacer): string {
  const removesPrefix = replacement === "" && !program.isGlobal && matchStart() === 0;
  if (removesPrefix) return cut(subject, matchEnd(), stringLength(subject));
  const text = flatten(subject);
  const output = new TextBuilder();
  let done = 0;
  let from = 0;
  do {
    const followsEmpty = from > done;
    output.addSection(text, done, matchStart());
    // The function may search too.
    done = matchEnd();
    from = nextStart(program, text);
    if (typeof replacement === "string") {
      expand(output, program, text, flatten(replacement));
    } else {
      if (program.isUnicode && program.isGlobal && followsEmpty && !isLatin1(text)) requireAllGroups(program);
      output.add(toText(callReplacer(replacement, program, text)));
    }
  } while (program.isGlobal && searchFrom(program, text, from));
  output.addSection(text, done, stringLength(text));
  return output.finish();
}
