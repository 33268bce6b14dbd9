import fc from "fast-check";
import { expect, test } from "vitest";
import * as intervals from "../../annotator/types/intervals.ts";
import type { Interval } from "../../annotator/types/type.ts";

const integer = fc
  .tuple(
    fc.constantFrom(-1, 0, 1),
    fc.constantFrom(3, 5, 16, 30, 31, 32, 48, 53, 54, 61),
    fc.integer({ min: -3, max: 3 }),
  )
  .map(([sign, bits, offset]) => sign * 2 ** bits + offset + 0);

/** An interval, and a value at one of its ends or inside it. */
const operand = fc.tuple(integer, integer, integer, fc.nat(2)).map(([a, b, c, which]) => {
  const values = [a, b, c].sort((x, y) => x - y);
  return { range: intervals.interval(values[0], values[2]), value: values[which] };
});

const holds = ({ low, high }: Interval, value: number) =>
  Number.isInteger(value) && !Object.is(value, -0) && low <= value && value <= high;

type Row = [string, (a: Interval, b: Interval) => Interval | undefined, (a: number, b: number) => number];
const bits = (operator: Parameters<typeof intervals.bitwise>[0], onNode: Row[2]): Row => [
  operator,
  (a, b) => intervals.bitwise(operator, a, b),
  onNode,
];

test.each<Row>([
  ["+", intervals.add, (a, b) => a + b],
  ["-", intervals.subtract, (a, b) => a - b],
  ["*", intervals.multiply, (a, b) => a * b],
  ["%", intervals.remainder, (a, b) => a % b],
  ["negation", intervals.negate, (a) => -a],
  ["Math.abs", intervals.absolute, Math.abs],
  bits("&", (a, b) => a & b),
  bits("|", (a, b) => a | b),
  bits("^", (a, b) => a ^ b),
  bits("<<", (a, b) => a << b),
  bits(">>", (a, b) => a >> b),
  bits(">>>", (a, b) => a >>> b),
])("the interval of %s holds Node's result", (_, onIntervals, onNode) => {
  let bounded = 0;
  const isSound = fc.property(operand, operand, (a, b) => {
    const range = onIntervals(a.range, b.range);
    bounded += range ? 1 : 0;
    return !range || holds(range, onNode(a.value, b.value));
  });
  fc.assert(isSound, { numRuns: 5000, seed: 1 });
  expect(bounded).toBeGreaterThan(20);
});

test("a comparison keeps every pair of values for which it holds", () => {
  const isSound = fc.property(operand, operand, fc.boolean(), (a, b, orEqual) => {
    const [left, right] = intervals.assumeLess(a.range, b.range, orEqual);
    return !(orEqual ? a.value <= b.value : a.value < b.value) || (holds(left, a.value) && holds(right, b.value));
  });
  fc.assert(isSound, { numRuns: 5000, seed: 1 });
});
