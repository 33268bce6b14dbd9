// Unicode's case data, read from the host when this file loads, so that it is always the host's version.
// Every build pays for this, so regular expressions pick out the few thousand code points worth asking about.

import { Vector } from "../../intrinsics/index.ts";

/** Sorted runs of code points, each from its first to its last. */
export interface Runs {
  firsts: Vector<number>;
  lasts: Vector<number>;
}

export interface CaseMapping extends Runs {
  /** 1 or 2, since many alphabets alternate capital and small letters. */
  strides: Vector<number>;
  /** What to add to each code point of a run. */
  shifts: Vector<number>;
  /** The sorted code points that become several, and what they become. */
  expanding: Vector<number>;
  expansions: Vector<string>;
}

/** No code point outside these has a case or is ignored by casing. The tests check that against the host. */
const SEARCHED = [
  [0, 0x33ff],
  [0xa000, 0xabff],
  [0xfb00, 0x11fff],
  [0x13400, 0x134ff],
  [0x16100, 0x16fff],
  [0x1af00, 0x1bcff],
  [0x1cf00, 0x1f3ff],
  [0xe0000, 0xe01ff],
];

function searchedText(): string {
  const units = new Uint16Array(SEARCHED.reduce((count, [first, last]) => count + 2 * (last - first + 1), 0));
  let length = 0;
  for (const [first, last] of SEARCHED) {
    for (let point = first; point <= last; point++) {
      if (point > 0xffff) units[length++] = 0xd7c0 + (point >> 10);
      units[length++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
    }
  }
  return Buffer.from(units.buffer, 0, 2 * length).toString("utf16le");
}

const TEXT = searchedText();
const CHANGING = [...TEXT.match(/\p{Changes_When_Casemapped}+/gu)!.join("")];

function runsOf(pattern: RegExp): Runs {
  const runs = TEXT.match(pattern)!;
  return {
    firsts: new Vector(runs.map((run) => run.codePointAt(0)!)),
    lasts: new Vector(runs.map((run) => [...run.slice(-2)].pop()!.codePointAt(0)!)),
  };
}

export function mappingOf(convert: (character: string) => string): CaseMapping {
  const runs: { first: number; last: number; stride: number; shift: number }[] = [];
  const expanding: number[] = [];
  const expansions: string[] = [];
  for (const character of CHANGING) {
    const converted = convert(character);
    if (converted === character) continue;
    const point = character.codePointAt(0)!;
    if (converted.length !== character.length) {
      expanding.push(point);
      expansions.push(converted);
      continue;
    }
    const shift = converted.codePointAt(0)! - point;
    const run = runs.at(-1);
    if (run?.shift === shift && (run.first === run.last ? point - run.last <= 2 : point - run.last === run.stride)) {
      run.stride = point - run.last;
      run.last = point;
    } else {
      runs.push({ first: point, last: point, stride: 1, shift });
    }
  }
  return {
    firsts: new Vector(runs.map((run) => run.first)),
    lasts: new Vector(runs.map((run) => run.last)),
    strides: new Vector(runs.map((run) => run.stride)),
    shifts: new Vector(runs.map((run) => run.shift)),
    expanding: new Vector(expanding),
    expansions: new Vector(expansions),
  };
}

export const TO_UPPER = mappingOf((character) => character.toUpperCase());
export const TO_LOWER = mappingOf((character) => character.toLowerCase());
export const CASED = runsOf(/\p{Cased}+/gu);
export const CASE_IGNORABLE = runsOf(/\p{Case_Ignorable}+/gu);
