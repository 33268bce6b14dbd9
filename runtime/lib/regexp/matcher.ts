// Runs a program on a string.
//
// One block on the heap holds the registers and, above them, the stack for backtracking. Matching runs no other
// code, so all patterns share that block, and a match allocates nothing. An entry of the stack is two words: an
// address and the position from which to try it, or the complement of a register and the value to put back.
//
// There is a version for each form of flat string. Latin-1 has no surrogates, so there the `u` flag changes nothing.
// With that flag V8, unlike the standard, also tries the position inside a surrogate pair, where assertions can
// match though no character does. So do we.

import { ITEMS_OFFSET } from "../../gc/layout.ts";
import { Bytes, bytesLength, copyBytes, newBytes, peekU8, stringLength, unlikely } from "../../intrinsics/index.ts";
import { alwaysInline, neverInline, unspecialized } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { throwStackOverflow } from "../errors.ts";
import { mapPoint } from "../string/casing.ts";
import { pointAt, pointBefore, unitsIn } from "../string/codePoints.ts";
import { asPosition, backing, isLatin1, originIn, unitAt } from "../string/forms.ts";
import { findUnit } from "../string/searching.ts";
import * as op from "./instructions.ts";
import type { Program } from "./program.ts";
import { has, hasSymbol, load, perForm, small, splitsPair, store, symbolAt, symbolOf, unitOf } from "./subject.ts";

const MAX_MEMORY_WORDS = 2 ** 27;

let sharedMemory = new Bytes(new Uint8Array(0));
/** Where the subject starts in the flat string that is searched. Registers hold positions in that. */
let origin = 0;

/** Makes room for twice this many words. */
const growMemory = unspecialized(
  neverInline((words: number): void => {
    if (words > MAX_MEMORY_WORDS) throwStackOverflow();
    const larger = newBytes(words << 3);
    copyBytes(larger, ITEMS_OFFSET, sharedMemory, ITEMS_OFFSET, bytesLength(sharedMemory));
    sharedMemory = larger;
  }),
);

const push = alwaysInline((memory: Bytes, top: number, first: number, second: number): number => {
  store(memory, top, first);
  store(memory, top + 1, second);
  return small(top + 2);
});

/** Sets a register so that backtracking undoes it. Gives the new top. */
const assign = alwaysInline((memory: Bytes, top: number, register: number, value: number): number => {
  const next = push(memory, top, ~register, load(memory, register));
  store(memory, register, value);
  return next;
});

/** RUN, where characters may be pairs. Gives the position after it, or -1. */
const runOfPoints = unspecialized(
  neverInline((code: Bytes, address: number, text: string, start: number): number => {
    const least = load(code, address + 2);
    const most = splitsPair(text, start) ? 0 : load(code, address + 3);
    let at = start;
    for (let count = 0; ; count = small(count + 1)) {
      if (count === least) store(sharedMemory, op.FLOOR_REGISTER, at);
      const point = at < stringLength(text) && count < most ? pointAt(text, at) : -1;
      if (point < 0 || !has(true, code, load(code, address + 1), point)) return count < least ? -1 : at;
      at = small(at + unitsIn(point));
    }
  }),
);

/** REFERENCE. Gives the position after it, or -1. */
const repeatGroup = unspecialized(
  neverInline((program: Program, address: number, text: string, at: number): number => {
    const { words, folding, isUnicode } = program;
    const group = load(words, address + 1);
    const start = load(sharedMemory, op.startRegister(group));
    const count = small(load(sharedMemory, op.endRegister(group)) - start);
    if (isUnicode && splitsPair(text, at)) return -1;
    if (start < 0 || count <= 0) return at;
    const isBackward = load(words, address + 2) === 1;
    const from = isBackward ? small(at - count) : at;
    if (from < origin || from + count > stringLength(text)) return -1;
    for (let index = 0; index < count;) {
      const wanted = isUnicode ? pointAt(text, start + index) : unitAt(text, start + index);
      const found = isUnicode ? pointAt(text, from + index) : unitAt(text, from + index);
      if (wanted !== found && (folding === null || mapPoint(folding, wanted) !== mapPoint(folding, found))) return -1;
      index = small(index + unitsIn(wanted));
    }
    if (isUnicode && splitsPair(text, from)) return -1;
    return isBackward ? from : small(from + count);
  }),
);

/** How far the window that ends here can move. */
const distanceAt = perForm((isWide: boolean, words: Bytes, table: number, text: string, end: number): number =>
  peekU8(words, ITEMS_OFFSET, table + op.pairIndex(unitOf(isWide, text, end - 1), unitOf(isWide, text, end))),
);

/** `nextCandidate` for a pattern that has a window. */
const slideWindow = specialize.arg(0)(
  neverInline((isWide: boolean, program: Program, text: string, from: number): number => {
    const { words, filter } = program;
    const table = small(program.skipTable << 2);
    const length = stringLength(text);
    const reach = small(program.windowWidth - 1);
    for (let end = small(from + reach); ;) {
      // The usual step has a loop of its own, in which the processor need not wait for the table.
      while (end < length && distanceAt(isWide, words, table, text, end) === reach) end = small(end + reach);
      if (end >= length) return small(length + 1);
      const distance = distanceAt(isWide, words, table, text, end);
      const start = small(end - reach);
      if (distance === 0 && hasSymbol(words, filter, symbolOf(unitOf(isWide, text, start)))) return start;
      end = small(end + (distance === 0 ? 1 : distance));
    }
  }),
);

const isCapital = (unit: number): boolean => unit >= 0x41 && unit <= 0x5a;

/** The first position from `from` on that passes the pattern's filter, or one after `last`. */
const nextCandidate = perForm((isWide: boolean, program: Program, text: string, from: number, last: number): number => {
  const { words, filter, firstUnit } = program;
  // Capitals are rare, and Latin-1 is searched for one character a word at a time.
  if (program.windowWidth > 0 && from < last && (isWide || !isCapital(firstUnit)))
    return slideWindow(isWide, program, text, from);
  let at = from;
  if (firstUnit >= 0 && at < last) at = findUnit(text, firstUnit, at, last);
  while (at < last && !hasSymbol(words, filter, symbolOf(unitOf(isWide, text, at)))) at++;
  return at === last && !hasSymbol(words, filter, symbolAt(isWide, text, at, stringLength(text))) ? small(at + 1) : at;
});

function afterFailure(memory: Bytes, start: number): number {
  const skipped = load(memory, op.SKIP_REGISTER);
  return small((skipped > start ? skipped : start) + 1);
}

function interpret(isWide: boolean, program: Program, text: string, from: number, lastStart: number): boolean {
  const { words: code, headroom } = program;
  const base = small(program.registerCount);
  const length = stringLength(text);
  const hasPairs = isWide && program.isUnicode;
  if (base + headroom > bytesLength(sharedMemory) >> 2) growMemory((base + headroom) | 0);
  let memory = sharedMemory;
  const lastGroupRegister = op.endRegister(program.groupCount);
  for (let register = op.startRegister(1); register <= lastGroupRegister; register++) store(memory, register, -1);
  store(memory, op.SKIP_REGISTER, -1);

  attempts: for (
    let start = from;
    start <= lastStart;
    start = nextCandidate(isWide, program, text, afterFailure(memory, start), lastStart)
  ) {
    let at = start;
    let pc = 0;
    let top = base;
    // An instruction that succeeds continues this loop, and one that fails leaves the switch.
    for (;;) {
      const operand = load(code, pc + 1);
      switch (load(code, pc)) {
        case op.ACCEPT:
          store(memory, op.startRegister(0), start);
          store(memory, op.endRegister(0), at);
          return true;
        case op.TEXT: {
          const end = small(at + operand);
          if (end > length) break;
          for (pc = small(pc + 2); at < end && unitOf(isWide, text, at) === load(code, pc); at++) pc = small(pc + 1);
          if (at < end) break;
          continue;
        }
        case op.ONE: {
          if (at >= length || (hasPairs && splitsPair(text, at))) break;
          const point = hasPairs ? pointAt(text, at) : unitOf(isWide, text, at);
          if (!has(isWide, code, operand, point)) break;
          at = small(at + (hasPairs ? unitsIn(point) : 1));
          pc = small(pc + 2);
          continue;
        }
        case op.ONE_BACK: {
          if (at <= origin || (hasPairs && splitsPair(text, at))) break;
          const point = hasPairs ? pointBefore(text, at) : unitOf(isWide, text, at - 1);
          if (!has(isWide, code, operand, point)) break;
          at = small(at - (hasPairs ? unitsIn(point) : 1));
          pc = small(pc + 2);
          continue;
        }
        case op.RUN: {
          if (hasPairs) {
            at = runOfPoints(code, pc, text, at);
            if (at < 0) break;
          } else {
            const floor = at + load(code, pc + 2);
            const limit = at + load(code, pc + 3);
            const end = limit < length ? small(limit) : length;
            while (at < end && has(isWide, code, operand, unitOf(isWide, text, at))) at++;
            if (at < floor) break;
            store(memory, op.FLOOR_REGISTER, floor);
          }
          pc = small(pc + 4);
          continue;
        }
        case op.RETREAT: {
          const floor = load(memory, op.FLOOR_REGISTER);
          while (at > floor) {
            if (hasSymbol(code, operand, symbolAt(isWide, text, at, length)) && !(hasPairs && splitsPair(text, at))) {
              top = push(memory, push(memory, top, pc, at - 1), ~op.FLOOR_REGISTER, floor);
              break;
            }
            at--;
          }
          pc = small(pc + 2);
          continue;
        }
        case op.CHOOSE: {
          const symbol = symbolAt(isWide, text, at, length);
          if (!hasSymbol(code, operand, symbol)) {
            pc = load(code, pc + 3);
            continue;
          }
          if (hasSymbol(code, load(code, pc + 2), symbol)) top = push(memory, top, load(code, pc + 3), at);
          pc = small(pc + 4);
          continue;
        }
        case op.SWITCH:
          pc = load(code, pc + 1 + symbolAt(isWide, text, at, length));
          continue;
        case op.JUMP:
          pc = operand;
          continue;
        case op.REPEAT:
          if (top + headroom > bytesLength(memory) >> 2) {
            unlikely();
            growMemory((top + headroom) | 0);
            memory = sharedMemory;
          }
          pc = operand;
          continue;
        case op.SAVE:
          top = assign(memory, top, operand, at);
          pc = small(pc + 2);
          continue;
        case op.MARK:
          store(memory, operand, at);
          pc = small(pc + 2);
          continue;
        case op.CLEAR: {
          const last = load(code, pc + 2);
          for (let register = operand; register <= last; register++) top = assign(memory, top, register, -1);
          pc = small(pc + 3);
          continue;
        }
        case op.COUNT: {
          const rounds = small(load(memory, operand) + 1);
          top = assign(memory, top, operand, rounds);
          if (rounds < load(code, pc + 2)) pc = load(code, pc + 4);
          else pc = rounds < load(code, pc + 3) ? small(pc + 6) : load(code, pc + 5);
          continue;
        }
        case op.PROGRESS: {
          const counter = load(code, pc + 2);
          if (at === load(memory, operand) && (counter < 0 || load(memory, counter) >= load(code, pc + 3))) break;
          pc = small(pc + 4);
          continue;
        }
        case op.ENTER:
          push(memory, operand, at, top);
          pc = small(pc + 2);
          continue;
        case op.LEAVE:
          at = load(memory, operand);
          top = load(memory, operand + 1);
          pc = small(pc + 2);
          continue;
        case op.FAIL:
          break;
        case op.REFERENCE:
          at = repeatGroup(program, pc, text, at);
          if (at < 0) break;
          pc = small(pc + 3);
          continue;
        case op.AT_START:
          if (at > origin && !has(isWide, code, operand, unitOf(isWide, text, at - 1))) break;
          pc = small(pc + 2);
          continue;
        case op.AT_END:
          if (at < length && !has(isWide, code, operand, unitOf(isWide, text, at))) break;
          pc = small(pc + 2);
          continue;
        case op.BOUNDARY: {
          const before = at > origin && has(isWide, code, operand, unitOf(isWide, text, at - 1));
          const after = at < length && has(isWide, code, operand, unitOf(isWide, text, at));
          if ((before !== after ? 1 : 0) !== load(code, pc + 2)) break;
          pc = small(pc + 3);
          continue;
        }
      }
      for (;;) {
        if (top === base) continue attempts;
        top = small(top - 2);
        pc = load(memory, top);
        at = load(memory, top + 1);
        if (pc >= 0) break;
        store(memory, ~pc, at);
      }
    }
  }
  return false;
}
specialize.arg(0)(neverInline(interpret));

/** Most searches that fail do so here, before anything is set up. */
const scan = perForm((isWide: boolean, program: Program, text: string, from: number, lastStart: number): boolean => {
  const start = nextCandidate(isWide, program, text, from, lastStart);
  return start <= lastStart && interpret(isWide, program, text, start, lastStart);
});

/** Looks for a match that starts at `from` or, unless sticky, later. */
export const search = unspecialized((program: Program, subject: string, from: number, isSticky: boolean): boolean => {
  const text = backing(subject);
  origin = originIn(text, subject);
  const start = small(origin + from);
  const lastStart = program.isAnchored ? origin : isSticky ? start : stringLength(text);
  if (isLatin1(text)) return scan(false, program, text, start, lastStart);
  return scan(true, program, text, program.isUnicode && splitsPair(text, start) ? small(start - 1) : start, lastStart);
});

// These tell of the last search, if it succeeded. A group that took no part starts below 0.
export const groupStart = alwaysInline((group: number): number => load(sharedMemory, op.startRegister(group)) - origin);
export const groupEnd = alwaysInline((group: number): number => load(sharedMemory, op.endRegister(group)) - origin);
export const matchStart = (): number => asPosition(groupStart(0));
export const matchEnd = (): number => asPosition(groupEnd(0));
