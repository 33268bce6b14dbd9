// Flags, and a pattern in the form that the matcher runs.

import type { Bytes } from "../../intrinsics/index.ts";
import type { CaseMapping } from "../string/caseTables.ts";

/** In the order in which `flags` lists them. The first has the lowest bit. */
export const FLAG_LETTERS = "dgimsuvy";
export const HAS_INDICES = 1;
export const GLOBAL = 2;
export const IGNORE_CASE = 4;
export const MULTILINE = 8;
export const DOT_ALL = 16;
export const UNICODE = 32;
export const UNICODE_SETS = 64;
export const STICKY = 128;

export class GroupName {
  constructor(
    readonly name: string,
    readonly group: number,
    readonly next: GroupName | null,
  ) {}
}

export interface Code {
  readonly words: Bytes;
  /** The address of the filter for the whole pattern. */
  readonly filter: number;
  /** The Latin-1 character with which every match starts, or -1. */
  readonly firstUnit: number;
  /** How many characters the table at `skipTable` is for, or 0. See window.ts. */
  readonly windowWidth: number;
  readonly skipTable: number;
  readonly registerCount: number;
  /** How many words can be pushed between two checks of the stack. */
  readonly headroom: number;
}

export interface Pattern {
  readonly groupCount: number;
  readonly names: GroupName | null;
  readonly isAnchored: boolean;
  /** For references that ignore case. */
  readonly folding: CaseMapping | null;
}

/**
 * Each flag that decides what a method does has a field, and what most patterns lack is null. So where the
 * annotator knows which programs can turn up, code for the others is never translated.
 */
export class Program implements Code, Pattern {
  readonly words: Bytes;
  readonly filter: number;
  readonly firstUnit: number;
  readonly windowWidth: number;
  readonly skipTable: number;
  readonly registerCount: number;
  readonly headroom: number;
  readonly groupCount: number;
  readonly names: GroupName | null;
  readonly isAnchored: boolean;
  readonly folding: CaseMapping | null;
  readonly hasIndices: boolean;
  readonly isGlobal: boolean;
  readonly isSticky: boolean;
  readonly isUnicode: boolean;

  constructor(
    readonly source: string,
    readonly flags: number,
    pattern: Pattern,
    code: Code,
  ) {
    this.words = code.words;
    this.filter = code.filter;
    this.firstUnit = code.firstUnit;
    this.windowWidth = code.windowWidth;
    this.skipTable = code.skipTable;
    this.registerCount = code.registerCount;
    this.headroom = code.headroom;
    this.groupCount = pattern.groupCount;
    this.names = pattern.names;
    this.isAnchored = pattern.isAnchored;
    this.folding = pattern.folding;
    this.hasIndices = (flags & HAS_INDICES) !== 0;
    this.isGlobal = (flags & GLOBAL) !== 0;
    this.isSticky = (flags & STICKY) !== 0;
    this.isUnicode = (flags & (UNICODE | UNICODE_SETS)) !== 0;
  }
}

export function flagsText(flags: number): string {
  let text = "";
  for (let bit = 0; bit < FLAG_LETTERS.length; bit++) if ((flags >> bit) & 1) text += FLAG_LETTERS.charAt(bit);
  return text;
}

/** The group with this name, or -1. */
export function groupNamed(names: GroupName | null, name: string): number {
  for (let entry = names; entry !== null; entry = entry.next) if (entry.name === name) return entry.group;
  return -1;
}
