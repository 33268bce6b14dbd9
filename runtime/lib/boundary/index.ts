// Calls across a library's boundary, and all else that the code from driver/library/guest.ts uses.

import { startCollector } from "../../gc/entry.ts";
import { neverInline } from "../../marks.ts";
import { fatal } from "../io/fatal.ts";
import { stopBuffering } from "../io/output.ts";
import { safePoint } from "../weak/safe-point.ts";
import { buildFrom, give } from "./give.ts";
import { releaseHandle } from "./handles.ts";
import { host } from "./host.ts";
import { askToContinue, runLater } from "./later.ts";
import { BUILD_NOTHING, RELEASE, RETURNED, RUN_JOBS, RUN_TIMERS, START, THREW, THREW_UNKNOWN } from "./protocol.ts";
import { countLoans, returnLoans, takeThrown } from "./take.ts";
import { sweepTokens } from "./tokens.ts";

export { neverInline } from "../../marks.ts";
export { buildFrom, give, giveEntry, setClasses } from "./give.ts";
export { slotOf, takeHandle } from "./handles.ts";
export { host } from "./host.ts";
export {
  asSize,
  isSize,
  takeBoolean,
  takeCount,
  takeError,
  takeItems,
  takeNumber,
  takeString,
  takeThrown,
} from "./take.ts";
export { takeToken } from "./tokens.ts";

// The host prints too, and a library has no end at which to flush.
stopBuffering();

const giveThrown = neverInline((thrown: unknown): number => {
  try {
    give(thrown);
    return THREW;
  } catch {
    return THREW_UNKNOWN;
  }
});

function giveOutcome(perform: (operation: number) => void, operation: number): number {
  try {
    if (operation === RELEASE) releaseHandle();
    else if (operation === RUN_JOBS || operation === RUN_TIMERS) runLater(operation === RUN_TIMERS);
    else perform(operation);
    return RETURNED;
  } catch (thrown) {
    return giveThrown(thrown);
  }
}

/** Serves one call from the host. `perform` takes the operation's arguments and gives its result. */
export function serve(perform: (operation: number) => void): void {
  const operation = host.takeInt();
  if (operation === START) {
    startCollector();
    return host.finish(RETURNED);
  }
  const outerLoans = countLoans();
  const outcome = giveOutcome(perform, operation);
  returnLoans(outerLoans);
  try {
    sweepTokens();
    safePoint();
  } catch {
    // There is no room for these now, so they wait for a later call.
  }
  askToContinue();
  host.finish(outcome);
}

/** Throws what the host's function throws. Otherwise its result is next on the tape. */
export function callHost(slot: number, type: number, giveArguments: () => void): void {
  sweepTokens();
  const start = host.height();
  try {
    giveArguments();
  } catch (thrown) {
    buildFrom(start, BUILD_NOTHING);
    throw thrown;
  }
  if (host.callHost(slot, type, start) !== RETURNED) throw takeThrown();
}

export const failOnProtocol = (): never => fatal("the library does not match the module that loaded it");
