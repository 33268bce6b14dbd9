// `process.hrtime`, whose origin is arbitrary.

import { monotonicTime } from "../io/clocks.ts";

const BILLION = 1e9;

const nanoseconds = (): number => Math.floor(monotonicTime() * 1e6);

function hrtime(since?: [number, number]): [number, number] {
  const time = nanoseconds() - (since === undefined ? 0 : since[0] * BILLION + since[1]);
  const seconds = Math.floor(time / BILLION);
  return [seconds, time - seconds * BILLION];
}

export const replacements: [object, object][] = [
  [process.hrtime, hrtime],
  [process.hrtime.bigint, () => BigInt(nanoseconds())],
];
