import { assumeInt, Bytes, poll_oneoff, store32 } from "../../intrinsics/index.ts";
import { fatal } from "./fatal.ts";
import { flush } from "./output.ts";
import { byteAddress, EINTR, scratch } from "./wasi.ts";

/** A WASI subscription to the monotonic clock, and then room for its event. */
const [CLOCK_OFFSET, TIMEOUT_OFFSET, EVENT_OFFSET] = [16, 24, 48];
const POLL = new Bytes(new Uint8Array(80).fill(1, CLOCK_OFFSET, CLOCK_OFFSET + 1));
/** In nanoseconds, this many milliseconds fit the low word of the timeout. */
const LONGEST_NAP = 2000;

/** The deadline is a value of `performance.now()`. What has been printed so far is seen meanwhile. */
export function sleepUntil(deadline: number): void {
  flush();
  for (let left = deadline - performance.now(); left > 0; left = deadline - performance.now()) {
    store32(byteAddress(POLL, TIMEOUT_OFFSET), assumeInt((left < LONGEST_NAP ? left : LONGEST_NAP) * 1e6, 0, 2e9));
    const errno = poll_oneoff(byteAddress(POLL, 0), byteAddress(POLL, EVENT_OFFSET), 1, scratch());
    if (errno !== 0 && errno !== EINTR) fatal("the host cannot wait for a timer");
  }
}
