import { expect, test, vi } from "vitest";
import {
  looseEquals,
  relativeIndex,
  toInteger,
  toNumber,
  toPrimitive,
  toText,
} from "../../../runtime/lib/conversions.ts";
import { replacements } from "../../../runtime/lib/errors.ts";

vi.mock("../../../runtime/lib/number/index.ts", () => ({ numberToText: String, textToNumber: Number }));

const VALUES = [
  ...[undefined, null, true, false, 0, -0, 1, -1.5, 7, NaN, Infinity, -Infinity, "", "0", "1", " 1 ", "x", "-2"],
  ...[[], [1], [1, 2], {}, { valueOf: () => 1 }, { toString: () => "1" }, { valueOf: () => null }],
  { toString: () => ({}), valueOf: () => 7 },
  { [Symbol.toPrimitive]: (hint) => hint.length + (hint === "string" ? 10 : 0) },
];

test.each(VALUES.map((value) => [value]))("%o converts as on Node", (value) => {
  expect(toText(value)).toBe(String(value));
  expect(toNumber(value)).toBe(Number(value));
  expect(String(toPrimitive(value))).toBe("" + value);
  expect(toInteger(value)).toBe(Math.trunc(Number(value)) || 0);
  expect(relativeIndex(value, 4, 4)).toBe("abcd".slice(0, value).length);
  expect(VALUES.map((other) => looseEquals(value, other))).toEqual(VALUES.map((other) => value == other));
});

test("an object with no primitive value is a TypeError", () => {
  const stubborn = { toString: () => ({}), valueOf: () => ({}) };
  expect(() => toText(stubborn)).toThrow(TypeError);
  expect(() => toNumber(stubborn)).toThrow(TypeError);
});

test.each(replacements)("the replacement for %o behaves like it", (Host, Replacement) => {
  const facts = (error) => [error.name, error.message, error.cause, "cause" in error, String(error)];
  for (const rest of [[], ["why"], [5, {}], [null, { cause: undefined }], ["", { cause: 1 }]]) {
    const args = Host === AggregateError ? [[], ...rest] : rest;
    expect(facts(new Replacement(...args))).toEqual(facts(new Host(...args)));
    expect(facts(Replacement.$call(...args))).toEqual(facts(Host(...args)));
  }
});
