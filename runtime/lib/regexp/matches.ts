// The results of searches, as programs see them. Whatever searches more than once takes a flat text.

import { newMatchArray, stringLength } from "../../intrinsics/index.ts";
import { perCall, unspecialized } from "../../marks.ts";
import type { JsArray } from "../array/array.ts";
import { Cursor } from "../array/cursors.ts";
import { asLength } from "../array/length.ts";
import { asPosition, section } from "../string/forms.ts";
import { groupEnd, groupStart, matchEnd, matchStart, search } from "./matcher.ts";
import type { GroupName, Program } from "./program.ts";
import { splitsPair } from "./subject.ts";

export const matchedText = (text: string): string => section(text, matchStart(), matchEnd());

export const groupText = unspecialized((text: string, group: number): string | undefined =>
  groupStart(group) < 0 ? undefined : section(text, asPosition(groupStart(group)), asPosition(groupEnd(group))),
);

export const byName = perCall(
  <T>(names: GroupName | null, valueOf: (group: number) => T): Record<string, T> | undefined => {
    if (names === null) return undefined;
    const groups = Object.create(null) as Record<string, T>;
    for (let entry: GroupName | null = names; entry !== null; entry = entry.next) {
      groups[entry.name] = valueOf(entry.group);
    }
    return groups;
  },
);

function indicesOf({ groupCount, names }: Program): unknown {
  const indices: ([number, number] | undefined)[] & { groups?: unknown } = [];
  for (let group = 0; group <= groupCount; group++) {
    indices.push(groupStart(group) < 0 ? undefined : [groupStart(group), groupEnd(group)]);
  }
  indices.groups = byName(names, (group) => indices[group]);
  return indices;
}

/** What `exec` gives for the last search. */
export const matchArray = unspecialized((program: Program, text: string): RegExpExecArray => {
  const groups = byName(program.names, (group) => groupText(text, group));
  const length = asLength(program.groupCount + 1);
  const match = newMatchArray(length, matchStart(), text, groups) as JsArray<unknown> & { indices?: unknown };
  for (let group = 0; group < length; group++) match.$put(group, groupText(text, group));
  if (program.hasIndices) match.indices = indicesOf(program);
  return match as unknown as RegExpExecArray;
});

/** The position of the next character, which may be past the end. */
function stepOver(program: Program, text: string, at: number): number {
  return (at + (program.isUnicode && splitsPair(text, at + 1) ? 2 : 1)) | 0;
}

/** Where the search after the last one starts. */
export function nextStart(program: Program, text: string): number {
  return matchEnd() > matchStart() ? matchEnd() : stepOver(program, text, matchEnd());
}

/** Unlike `search`, it takes a position past the end. */
export function searchFrom(program: Program, text: string, from: number): boolean {
  return from <= stringLength(text) && search(program, text, from, program.isSticky);
}

export const allMatches = perCall((program: Program, text: string): string[] | null => {
  if (!searchFrom(program, text, 0)) return null;
  const matches: string[] = [];
  do matches.push(matchedText(text));
  while (searchFrom(program, text, nextStart(program, text)));
  return matches;
});

export class MatchCursor extends Cursor<RegExpExecArray> {
  declare readonly $program: Program;
  declare readonly $text: string;
  declare $from: number;

  constructor(program: Program, text: string, from: number) {
    super();
    this.$program = program;
    this.$text = text;
    this.$from = from;
  }

  get [Symbol.toStringTag](): string {
    return "RegExp String Iterator";
  }

  /** `$at` must come before any other search. */
  $has(_position: number): boolean {
    const { $program: program, $text: text } = this;
    const found = searchFrom(program, text, this.$from);
    this.$from = found && program.isGlobal ? nextStart(program, text) : stringLength(text) + 1;
    return found;
  }

  $at(_position: number): RegExpExecArray {
    return matchArray(this.$program, this.$text);
  }
}

export const split = perCall((program: Program, text: string, most: number): unknown[] => {
  const parts: unknown[] = [];
  const length = stringLength(text);
  if (most === 0 || (length === 0 && search(program, text, 0, true))) return parts;
  let done = 0;
  for (let from = 0; from < length && search(program, text, from, false) && matchStart() < length;) {
    // V8 follows the standard inside a surrogate pair only for a sticky pattern.
    if (matchEnd() === done || (program.isSticky && program.isUnicode && splitsPair(text, matchStart()))) {
      from = stepOver(program, text, matchStart());
      continue;
    }
    if (parts.push(section(text, done, matchStart())) === most) return parts;
    for (let group = 1; group <= program.groupCount; group++) {
      if (parts.push(groupText(text, group)) === most) return parts;
    }
    done = matchEnd();
    from = nextStart(program, text);
  }
  parts.push(section(text, done, length));
  return parts;
});
