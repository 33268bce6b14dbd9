import { clock_time_get, load32 } from "../../intrinsics/index.ts";
import { fatal } from "./fatal.ts";
import { scratch } from "./wasi.ts";

const REALTIME = 0;
const MONOTONIC = 1;
const PRECISION_NANOSECONDS = 1;

function milliseconds(clock: number): number {
  if (clock_time_get(clock, PRECISION_NANOSECONDS, scratch()) !== 0) fatal("the host has no clock");
  return (load32(scratch() + 4) * 2 ** 32 + load32(scratch())) / 1e6;
}

/** Taken at the first reading rather than at start-up, which most programs need not pay for. */
let origin = NaN;

export const jsPerformance = {
  now(): number {
    if (origin !== origin) origin = milliseconds(MONOTONIC);
    return milliseconds(MONOTONIC) - origin;
  },
};

export const currentTime = (): number => milliseconds(REALTIME);
export const monotonicTime = (): number => milliseconds(MONOTONIC);
