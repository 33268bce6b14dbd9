import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JsNumber, numberToText, remainder, textToNumber, toInt32 } from "../../../../runtime/lib/number/index.ts";
import { integerToText } from "../../../../runtime/lib/number/integers.ts";
import { differences, doubles, pairs, range, sample, singly, SPECIAL, withNeighbours, zip } from "../doubles.ts";

const SHORT = sample(fc.tuple(fc.integer({ min: -99999, max: 99999 }), fc.integer({ min: -12, max: 20 })), 3000).map(
  ([digits, tens]) => Number(`${digits}e${tens}`),
);
const HALVES = range(0, 400).flatMap((n) => [n / 16, n / 1000 + 0.0005, 2 ** 50 + n / 4]);
const POWERS = [
  ...range(-1074, 1023).map((n) => 2 ** n),
  ...withNeighbours(range(-30, 30).map((n) => Number(`1e${n}`))),
];
const NUMBERS = [...SPECIAL, ...SHORT, ...HALVES, ...POWERS, ...doubles(1000), ...doubles(6000, -25, 75)];
const FEWER_NUMBERS = NUMBERS.filter((_, i) => i % 7 === 0);

describe("printing", () => {
  test("gives the shortest digits", () => {
    expect(differences(numberToText, String, singly(NUMBERS))).toEqual([]);
  });

  test("writes an integer as the double that it equals", () => {
    const integers = [
      ...withNeighbours(range(0, 62).map((n) => 2 ** n)),
      ...SHORT,
      ...doubles(5000, 0, 61),
      ...doubles(5000, 52, 61),
    ]
      .map(Math.trunc)
      .filter((x) => Math.abs(x) <= 2 ** 62);
    expect(differences(integerToText, String, singly(integers))).toEqual([]);
  });

  const counts = [undefined, NaN, -1, 1.9, ...range(0, 25), 36, 37, 50, 100, 101, Infinity];
  test.each(["toFixed", "toPrecision", "toExponential", "toString"] as const)("%s", (name) => {
    const cases = [
      ...pairs([...SPECIAL, 9.995, 99.5, 1e21, 1e-7], counts),
      ...zip(FEWER_NUMBERS, counts),
      ...pairs(HALVES, [0, 2, 3]),
    ];
    const ours = (x: number, count?: number): string => JsNumber.prototype[name].call(x, count);
    expect(differences(ours, (x, count) => x[name](count), cases)).toEqual([]);
  });
});

/** The exact decimal of `numerator * 2^twos`. */
const exactly = (numerator: bigint, twos: number): [string, number] =>
  twos >= 0 ? [`${numerator << BigInt(twos)}`, 0] : [`${numerator * 5n ** BigInt(-twos)}`, twos];

describe("parsing", () => {
  const pieces = [
    ..."0011759..+-eExXbof_ \n\u00a0\ufeff\u0131z",
    "Infinity",
    "0x",
    "400",
    "9007199254740993",
    "000000000000",
  ];
  const scraps = sample(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), 6000).map((parts) => parts.join(""));
  const long = [
    "1".repeat(400),
    `0.${"0".repeat(2000)}1e2001`,
    `${"9".repeat(2000)}e-2323`,
    `0x${"f".repeat(256)}`,
    `1e${"9".repeat(400)}`,
  ];
  const ties = pairs(
    [1n, 3n, 2n ** 53n + 1n, 2n ** 53n + 3n, 2n ** 54n - 1n],
    [-1076, -1075, -1074, -500, -54, -1, 0, 9, 970],
  ).flatMap(([numerator, twos]) => {
    const [digits, tens] = exactly(numerator, twos);
    return [
      `${digits}e${tens}`,
      `${digits}.${"0".repeat(900)}1e${tens}`,
      `${BigInt(digits) - 1n}.${"9".repeat(900)}e${tens}`,
    ];
  });
  const texts = singly([...scraps, ...long, ...ties, ...FEWER_NUMBERS.map(String)]);

  test("Number", () => expect(differences(textToNumber, Number, texts)).toEqual([]));
  test("parseFloat", () => expect(differences(JsNumber.parseFloat, parseFloat, texts)).toEqual([]));

  test("parseInt", () => {
    const radixes = [undefined, -1, 2 ** 32 + 2, ...range(0, 37)];
    const whole = zip(doubles(2000, 40, 120), range(2, 36)).map(([x, radix]): [string, number] => [
      BigInt(Math.trunc(x)).toString(radix) + "1",
      radix,
    ]);
    const cases = [
      ...zip(scraps, radixes),
      ...pairs(scraps, [undefined, 16]),
      ...pairs(long, radixes),
      ...pairs(ties, [10]),
      ...whole,
    ];
    expect(differences<[string, number | undefined]>(JsNumber.parseInt, parseInt, cases)).toEqual([]);
  });
});

describe("arithmetic", () => {
  test("remainder", () => {
    const whole = zip(doubles(3000, 0, 70).map(Math.trunc), doubles(2999, 0, 40).map(Math.trunc));
    const cases = [...pairs(SPECIAL, SPECIAL), ...zip(doubles(1000), doubles(999)), ...zip(SHORT, HALVES), ...whole];
    expect(differences(remainder, (a, b) => a % b, cases)).toEqual([]);
  });

  test("toInt32", () => {
    expect(differences(toInt32, (x) => x | 0, singly([...NUMBERS, ...doubles(2000, 55, 90)]))).toEqual([]);
  });

  test.each(["isFinite", "isInteger", "isNaN", "isSafeInteger"] as const)("Number.%s", (name) => {
    expect(differences(JsNumber[name], Number[name], singly<unknown>([...SPECIAL, "1", null, undefined]))).toEqual([]);
  });
});
