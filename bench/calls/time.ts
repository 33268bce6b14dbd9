// Times the calls to one form of library.ts, and prints each one's nanoseconds and a checksum as JSON.

import { pathToFileURL } from "node:url";
import type * as Library from "./library.ts";

export type Timings = Record<string, { nanoseconds: number; checksum: number }>;

const ROUNDS = 5;
const SIDE = 100;

const lib = (await import(pathToFileURL(process.argv[2]).href)) as typeof Library;
const counter = new lib.Counter();
const double = (x: number): number => 2 * x;
const items = Float64Array.from({ length: 1000 }, (_, index) => index);
const matrix = Float64Array.from({ length: SIDE * SIDE }, (_, index) => index % 7);

function useAndDispose(): number {
  const fresh = new lib.Counter();
  const count = fresh.next();
  fresh[Symbol.dispose]();
  return count;
}

const CALLS: [name: string, count: number, call: (index: number) => number][] = [
  ["two numbers", 200_000, (index) => lib.add(index, 0.5)],
  ["a method", 200_000, () => counter.next()],
  ["a short string each way", 100_000, (index) => lib.greet(index & 1 ? "world" : "moon").length],
  ["a record each way", 100_000, (index) => lib.flip({ x: index, y: 1 }).y],
  ["a callback", 100_000, (index) => lib.apply(double, index)],
  ["new, a method and dispose", 50_000, useAndDispose],
  ["a Float64Array of 1,000", 20_000, () => lib.last(items)],
  [`multiplying ${SIDE} by ${SIDE} matrices`, 20, (index) => lib.multiply(matrix, matrix, SIDE)[index]],
];

const timings: Timings = {};
for (const [name, count, call] of CALLS) {
  let checksum = 0;
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    for (let index = 0; index < count; index++) checksum += call(index);
    best = Math.min(best, performance.now() - start);
  }
  timings[name] = { nanoseconds: (best * 1e6) / count, checksum };
}
console.log(JSON.stringify(timings));
