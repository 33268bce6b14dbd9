// Inputs for comparing the run-time library's arithmetic with Node's.

import fc from "fast-check";

const view = new DataView(new ArrayBuffer(8));

/** The double that is `steps` representable values further from zero. */
export function stepped(x: number, steps: number): number {
  view.setFloat64(0, x);
  view.setBigInt64(0, view.getBigInt64(0) + BigInt(steps));
  return view.getFloat64(0);
}

export const withNeighbours = (values: number[]): number[] =>
  values.flatMap((x) => [x, stepped(x, 1), stepped(x, -1)]).flatMap((x) => [x, -x]);

export const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, i) => from + i);

export const sample = <T>(arbitrary: fc.Arbitrary<T>, count: number): T[] =>
  fc.sample(fc.noBias(arbitrary), { seed: 1, numRuns: count });

/** Doubles with random bits, whose binary exponents are spread evenly over a range. */
export const doubles = (count: number, lowest = -1074, highest = 1023): number[] =>
  sample(
    fc.tuple(fc.integer({ min: 2 ** 52, max: 2 ** 53 - 1 }), fc.integer({ min: lowest, max: highest }), fc.boolean()),
    count,
  ).map(([bits, exponent, isNegative]) => (isNegative ? -bits : bits) * 2 ** -52 * 2 ** exponent);

export const SPECIAL = withNeighbours([
  0,
  0.5,
  1,
  1.5,
  2,
  3,
  10,
  2 ** 31,
  2 ** 32,
  2 ** 53,
  2 ** 62,
  2 ** 64,
  2 ** -1022,
  Infinity,
]);

export const pairs = <A, B>(left: A[], right: B[]): [A, B][] => left.flatMap((a) => right.map((b): [A, B] => [a, b]));
export const zip = <A, B>(left: A[], right: B[]): [A, B][] => left.map((a, i) => [a, right[i % right.length]]);

function outcome(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return `${(error as Error).name}: ${(error as Error).message}`;
  }
}

/** The first few argument lists on which two functions give different results or errors. */
export function differences<Args extends unknown[]>(
  ours: (...args: Args) => unknown,
  nodes: (...args: Args) => unknown,
  cases: Args[],
): object[] {
  return cases
    .map((args) => ({ args, ours: outcome(() => ours(...args)), nodes: outcome(() => nodes(...args)) }))
    .filter((result) => !Object.is(result.ours, result.nodes))
    .slice(0, 5);
}

export const singly = <T>(values: T[]): [T][] => values.map((value) => [value]);
