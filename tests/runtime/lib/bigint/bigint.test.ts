import fc from "fast-check";
import { expect, test } from "vitest";
import { wrapSigned, wrapUnsigned } from "../../../../runtime/lib/bigint/bits.ts";
import { compare } from "../../../../runtime/lib/bigint/arithmetic.ts";
import { operations } from "../../../../runtime/lib/bigint/index.ts";
import * as numbers from "../../../../runtime/lib/bigint/numbers.ts";
import { parse, toDigits } from "../../../../runtime/lib/bigint/text.ts";
import { JsBigInt } from "../../../../runtime/lib/bigint/value.ts";

const ours = JsBigInt.$of;

/** The two fields, without the limbs past the count. Equal values must agree on them. */
const form = ({ $head, $limbs }: JsBigInt) => [$head, $limbs?.items.slice(0, Math.abs($head))];
const expectValue = (actual: JsBigInt, expected: bigint) => expect(form(actual)).toEqual(form(ours(expected)));

// Limbs of all zeros, all ones and one bit reach the carries and the corrections of long division.
const limb = fc.oneof(fc.constantFrom(0, 1, 2 ** 25, 2 ** 25 - 1, 2 ** 26 - 1), fc.nat(2 ** 26 - 1));
const ofLimbs = (minLength: number, maxLength: number) =>
  fc
    .tuple(fc.array(limb, { minLength, maxLength, size: "max" }), fc.boolean())
    .map(([limbs, negative]) => limbs.reduce((sum, next) => (sum << 26n) + BigInt(next), 0n) * (negative ? -1n : 1n));
const value = fc.oneof(ofLimbs(0, 3), ofLimbs(0, 9));
const long = ofLimbs(60, 400);
const settings = { numRuns: 1500, seed: 1 };

const BINARY = {
  "+": (a: bigint, b: bigint) => a + b,
  "-": (a: bigint, b: bigint) => a - b,
  "*": (a: bigint, b: bigint) => a * b,
  "/": (a: bigint, b: bigint) => a / b,
  "%": (a: bigint, b: bigint) => a % b,
  "&": (a: bigint, b: bigint) => a & b,
  "|": (a: bigint, b: bigint) => a | b,
  "^": (a: bigint, b: bigint) => a ^ b,
};

function checkOperators(a: bigint, b: bigint) {
  for (const name of Object.keys(BINARY) as (keyof typeof BINARY)[]) {
    const run = () => operations[name](ours(a), ours(b));
    if (b === 0n && (name === "/" || name === "%")) expect(run).toThrow(RangeError);
    else expectValue(run(), BINARY[name](a, b));
  }
  expect(Math.sign(compare(ours(a), ours(b)))).toBe(a < b ? -1 : a > b ? 1 : 0);
  expect(operations.equals(ours(a), ours(b))).toBe(a === b);
}

test("binary operators", () => fc.assert(fc.property(value, value, checkOperators), settings));

test("binary operators on operands long enough to be split", () => {
  fc.assert(fc.property(long, long, checkOperators), { ...settings, numRuns: 30 });
});

test("quotients and digits of values long enough to be divided in halves", () => {
  const property = fc.property(ofLimbs(100, 500), ofLimbs(100, 500), fc.integer({ min: 2, max: 36 }), (a, b, radix) => {
    fc.pre(b !== 0n);
    // One less than a multiple makes the estimates too large.
    for (const dividend of [a * b - 1n, a * a * b + a]) {
      for (const name of ["/", "%"] as const)
        expectValue(operations[name](ours(dividend), ours(b)), BINARY[name](dividend, b));
    }
    expect(toDigits(ours(a * b), radix)).toBe((a * b).toString(radix));
  });
  fc.assert(property, { ...settings, numRuns: 4 });
});

test("shifts, powers and wrapping", () => {
  const property = fc.property(value, fc.integer({ min: -170, max: 170 }), (a, count) => {
    const [x, by, width] = [ours(a), BigInt(count), Math.abs(count)];
    expectValue(operations["<<"](x, ours(by)), a << by);
    expectValue(operations[">>"](x, ours(by)), a >> by);
    expectValue(operations["**"](x, ours(BigInt(width % 12))), a ** BigInt(width % 12));
    expectValue(wrapSigned(x, width), BigInt.asIntN(width, a));
    expectValue(wrapUnsigned(x, width), BigInt.asUintN(width, a));
  });
  fc.assert(property, settings);
});

test("results that are too large throw, and huge counts that give small results do not", () => {
  const huge = ours(2n ** 70n + 1n);
  expect(() => operations["<<"](ours(1n), huge)).toThrow(RangeError);
  expect(() => operations["**"](ours(2n), ours(2n ** 31n))).toThrow(RangeError);
  expectValue(operations[">>"](ours(-5n), huge), -1n);
  expectValue(operations["**"](ours(-1n), huge), -1n);
  expectValue(operations["<<"](ours(0n), huge), 0n);
});

test("numbers", () => {
  const property = fc.property(fc.oneof(value, ofLimbs(38, 41)), fc.double(), (a, other) => {
    const x = ours(a);
    expect(numbers.toNumber(x)).toBe(Number(a));
    for (const number of [other, Number(a)]) {
      const order = numbers.compareWithNumber(x, number);
      expect([order < 0, order === 0, order > 0]).toEqual([a < number, a <= number && a >= number, a > number]);
      if (Number.isInteger(number)) expectValue(numbers.fromWhole(number), BigInt(number));
    }
    const [high, low] = [numbers.highHalf(x), numbers.lowHalf(x)];
    expectValue(numbers.fromHalves(high, low, true), BigInt.asIntN(64, a));
    expectValue(numbers.fromHalves(high, low, false), BigInt.asUintN(64, a));
  });
  fc.assert(property, settings);
});

test("text", () => {
  const property = fc.property(value, fc.integer({ min: 2, max: 36 }), (a, radix) => {
    expect(toDigits(ours(a), radix)).toBe(a.toString(radix));
    expectValue(parse(` ${a}\n`)!, a);
    expectValue(parse(`0x${(a * a).toString(16)}`)!, a * a);
    expectValue(parse(`0O${(a * a).toString(8)}`)!, a * a);
  });
  fc.assert(property, settings);
  for (const text of ["-", "0x", "-0x1", "1n", "1.0", "1e3", "0b2", "1 2", "1_0"]) expect(parse(text)).toBeNull();
});
