import fc from "fast-check";
import { annotate, types } from "rtypescript";
import { describe, expect, test } from "vitest";
import { ClassDef } from "../../annotator/classes.ts";
import * as intervals from "../../annotator/types/intervals.ts";
import { withTruthiness } from "../../annotator/types/parts.ts";
import * as lattice from "../../annotator/types/type.ts";

const check = (property, numRuns = 500) => fc.assert(property, { seed: 20, numRuns });

const EDGES = [0, 1, 31, 32, 255, 2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 40, 2 ** 53 - 1];
const integer = fc.oneof(
  fc.integer({ min: -9, max: 9 }),
  fc.integer(),
  fc.constantFrom(...EDGES, ...EDGES.slice(1).map((n) => -n)),
);
const sorted = (count) =>
  fc.array(integer, { minLength: count, maxLength: count }).map((all) => all.sort((a, b) => a - b));
const primitive = fc.oneof(
  integer,
  fc.constantFrom(0.5, -0, NaN, Infinity, "", "a", "b", true, false, null, undefined),
);

function unionLaws(name, type, union, contains) {
  const same = (a, b) => contains(a, b) && contains(b, a);
  describe(name, () => {
    test("union is commutative", () => check(fc.property(type, type, (a, b) => same(union(a, b), union(b, a)))));
    test("union is idempotent", () => check(fc.property(type, (a) => same(union(a, a), a))));
    test("union is associative", () =>
      check(fc.property(type, type, type, (a, b, c) => same(union(union(a, b), c), union(a, union(b, c))))));
    test("union contains both sides", () =>
      check(fc.property(type, type, (a, b) => contains(union(a, b), a) && contains(union(a, b), b))));
  });
}

const CLASSES = [0, 1, 2].map((id) => new ClassDef(id, { kind: "instance", name: `C${id}` }));
const FROZEN = [0, 0, 1].map((id) => ({ ...lattice.classType(CLASSES[id]), object: {} }));
const atom = fc.oneof(
  primitive.map(lattice.primitiveType),
  sorted(2).map(([low, high]) => lattice.intType(low, high)),
  fc.constantFrom(
    lattice.FLOAT,
    lattice.STRING,
    lattice.MISSING,
    ...FROZEN,
    ...CLASSES.map((cls) => lattice.classType(cls)),
  ),
  fc
    .uniqueArray(fc.string(), { minLength: 12, maxLength: 20 })
    .map((all) => lattice.unionOf(all.map(lattice.primitiveType))),
);
const inferred = fc.array(atom, { maxLength: 3 }).map(lattice.unionOf);
unionLaws("the annotator's lattice", inferred, lattice.union, lattice.contains);

const { built } = fc.letrec((tie) => ({
  built: fc.oneof(
    { maxDepth: 3 },
    primitive.map(types.constant),
    fc.constantFrom(types.int, types.float, types.string, types.boolean, types.instance(Date), types.constant([1])),
    tie("built").map(types.array),
    fc
      .tuple(tie("built"), tie("built"))
      .chain((pair) => fc.constantFrom(types.tuple(...pair), types.map(...pair), types.union(...pair))),
  ),
}));
unionLaws(
  "public types",
  built,
  (a, b) => a.union(b),
  (a, b) => a.contains(b),
);

test.each([true, false])("narrowing to %s is monotone", (truthy) =>
  check(
    fc.property(inferred, inferred, (a, b) =>
      lattice.contains(withTruthiness(lattice.union(a, b), truthy), withTruthiness(a, truthy)),
    ),
  ),
);

describe("interval arithmetic", () => {
  const { add, subtract, multiply, remainder, negate, absolute, bitwise, interval } = intervals;
  const operators = [
    ["a + b", add],
    ["a - b", subtract],
    ["a * b", multiply],
    ["a % b", remainder],
    ["-a", negate],
    ["Math.abs(a)", absolute],
    ...["&", "|", "^", "<<", ">>", ">>>"].map((operator) => [`a ${operator} b`, (a, b) => bitwise(operator, a, b)]),
  ];
  /** No interval means any number. */
  const typeOf = (range) => (range ? lattice.numberType(range) : lattice.FLOAT);

  test.each(operators)("%s is monotone and holds Node's result", (source, transfer) => {
    const run = new Function("a", "b", `return ${source}`);
    const holds = (a, b) => {
      const [outer, inner] = [0, 1].map((at) => transfer(interval(a[at], a[4 - at]), interval(b[at], b[4 - at])));
      const value = run(a[2], b[2]);
      const isInside =
        !inner || (Number.isInteger(value) && !Object.is(value, -0) && inner.low <= value && value <= inner.high);
      return isInside && lattice.contains(typeOf(outer), typeOf(inner));
    };
    check(fc.property(sorted(5), sorted(5), holds), 2000);
  });
});

describe("generated numeric functions", () => {
  const leaf = fc.oneof(
    fc.constantFrom("a", "b", "x"),
    fc.oneof(integer, fc.constant(0.5)).map((n) => `(${n})`),
  );
  const { expression } = fc.letrec((tie) => {
    const inner = tie("expression");
    const spell = (...parts) =>
      fc
        .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
        .map((all) => `(${all.join(" ")})`);
    const test = spell(leaf, fc.constantFrom("<", "<=", ">", ">=", "===", "!=="), leaf);
    return {
      expression: fc.oneof(
        { maxDepth: 3, depthSize: "large" },
        leaf,
        {
          weight: 4,
          arbitrary: spell(inner, fc.constantFrom(..."+ + - - * / % & | ^ << >> >>> || &&".split(" ")), inner),
        },
        spell(fc.constantFrom("-", "~"), inner),
        spell(fc.constantFrom("Math.abs(", "Math.floor(", "Math.min(a,", "Math.max(b,", "Math.imul(a,"), inner, ")"),
        spell(test, "?", inner, ":", inner),
      ),
    };
  });
  const body = fc
    .tuple(expression, expression, fc.nat(4))
    .map(([step, result, count]) => `let x = a; for (let i = 0; i < ${count}; i++) x = ${step}; return ${result};`);

  test("every result on Node lies in the inferred type", () => {
    const holds = (source, as, bs) => {
      const fn = new Function("a", "b", source);
      // Unless the build is exact, a sum that passes 2^62 stops the program rather than returning.
      const [assuming, exact] = [false, true].map(
        (exact) =>
          annotate(
            fn,
            [as, bs].map((all) => types.range(all[0], all[3])),
            { exact },
          ).returnType,
      );
      for (const value of as.flatMap((a) => bs.map((b) => fn(a, b)))) {
        for (const type of Math.abs(value) >= 2 ** 62 ? [exact] : [assuming, exact]) {
          expect(type.contains(types.constant(value)), `${value} is not in ${type}`).toBe(true);
        }
      }
    };
    check(fc.property(body, sorted(4), sorted(4), holds), 80);
  });
});
