import { describe, expect, test } from "vitest";
import { jsMath } from "../../../../runtime/lib/math/index.ts";
import { differences, doubles, pairs, range, singly, SPECIAL, stepped, withNeighbours, zip } from "../doubles.ts";

const THRESHOLDS = [
  0.3, 0.4375, 0.6744, 0.6875, 0.78125, 0.975, 1.1875, 2.4375, 22, 709.782712893384, 709.7822265625, 710.4758600739439,
  745.1332191019411,
];
const INPUTS = singly([
  ...SPECIAL,
  ...withNeighbours([...THRESHOLDS, Math.SQRT2, Math.SQRT2 - 1, 1 - Math.SQRT1_2]),
  ...withNeighbours(
    range(1, 100).flatMap((n) => [(n * Math.PI) / 4, (n * Math.LN2) / 2, 2 ** (n - 60), n ** 3, n + 0.5]),
  ),
  ...range(-323, 308).map((n) => Number(`1e${n}`)),
  ...range(-1074, 1023).map((n) => 2 ** n),
  // The double that is nearest of all to a multiple of pi/2.
  6381956970095103 * 2 ** 797,
  ...doubles(1500),
  ...doubles(1500, -60, 60),
  ...doubles(4000, -4, 9),
  ...doubles(1000, -40, -10).map((x) => 1 + x),
]);
const PAIRS = [
  ...pairs(SPECIAL, SPECIAL),
  ...zip(doubles(3000), doubles(2999)),
  ...zip(doubles(5000, -5, 8), doubles(4999, -4, 6)),
];

const EXACT = ["abs", "ceil", "floor", "trunc", "round", "sign", "clz32", "fround", "sqrt"] as const;
const APPROXIMATE = [
  "exp",
  "expm1",
  "log",
  "log1p",
  "log2",
  "log10",
  "cbrt",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "acosh",
  "atanh",
] as const;

/** Node's own last bit depends on its version and on whether the machine fuses multiplications and additions. */
const isReferenceNode = process.versions.node.startsWith("20.") && process.arch === "x64";

/** Such an angle is reduced by other steps than Node's, with other rounding errors. */
const isHugeAngle = (nodes: unknown, x: number): boolean =>
  [Math.sin, Math.cos, Math.tan].some((trigonometric) => trigonometric === nodes) && Math.abs(x) > 2 ** 19 * Math.PI;

function mismatches<Args extends number[]>(
  ours: (...args: Args) => number,
  nodes: (...args: Args) => number,
  cases: Args[],
): object[] {
  const forgiving = (...args: Args): number => {
    const [result, expected] = [ours(...args), nodes(...args)];
    const isNeighbour = result === stepped(expected, 1) || result === stepped(expected, -1);
    return isNeighbour && (!isReferenceNode || isHugeAngle(nodes, args[0])) ? expected : result;
  };
  return differences(forgiving, nodes, cases);
}

describe("Math", () => {
  test("has every member", () => {
    expect(Object.getOwnPropertyNames(Math).filter((name) => !(name in jsMath))).toEqual([]);
  });

  test.each(EXACT)("%s is exact", (name) => {
    expect(differences(jsMath[name], Math[name], INPUTS)).toEqual([]);
  });

  test.each(APPROXIMATE)("%s agrees with Node", (name) => {
    expect(mismatches(jsMath[name], Math[name], INPUTS)).toEqual([]);
  });

  test.each(["pow", "atan2", "hypot"] as const)("%s agrees with Node", (name) => {
    expect(mismatches<[number, number]>(jsMath[name], Math[name], PAIRS)).toEqual([]);
  });

  test("pow agrees on whole powers, at the ends of the range, and on huge exponents", () => {
    const cases = [
      ...pairs(range(-12, 120), range(-4, 60)),
      ...pairs([2, 10, 0.5, 1.9999], range(-1080, 1080)),
      ...zip(
        doubles(2000, -45, -22).map((x) => 1 + x),
        doubles(1999, 28, 40),
      ),
    ];
    expect(mismatches(jsMath.pow, Math.pow, cases)).toEqual([]);
  });

  test.each(["min", "max", "hypot"] as const)("%s takes any number of arguments", (name) => {
    const few = [NaN, 0, -0, 1, -2.5, 1e200, 3e-200, Infinity, -Infinity];
    const triples = pairs(pairs(few, few), few).map(([two, third]) => [...two, third]);
    const lists = range(0, 300).map((n) => doubles(n % 7, -n, n));
    expect(differences(jsMath[name], Math[name], [...triples, ...lists])).toEqual([]);
    expect(differences<[number, number]>(jsMath[`${name}$2`], Math[name], PAIRS)).toEqual([]);
    if (name !== "hypot") expect(differences(jsMath[`${name}$3`], Math[name], triples)).toEqual([]);
  });

  test("imul wraps its arguments", () => {
    expect(differences(jsMath.imul, Math.imul, PAIRS)).toEqual([]);
  });

  test("converts arguments that are not numbers", () => {
    const values = singly([undefined, null, true, "", " 2.5 ", "x", { valueOf: () => -7.5 }] as unknown as number[]);
    for (const name of [...EXACT, "max", "hypot"] as const)
      expect(differences(jsMath[name], Math[name], values)).toEqual([]);
  });
});
