// Where the program's GC hooks and finalizers run. The optimizer adds calls of `safePoint` to the program's own
// loops and recursive functions, if there is anything for it to do.

import { type GcEvents, installed } from "../../gc-api.ts";
import { control } from "../../gc/control.ts";
import { events, latest, majors, minors, steps, type Tally } from "../../gc/events.ts";
import { phaseName } from "../../gc/major.ts";
import { neverInline } from "../../marks.ts";
import { reportUncaught } from "../io/uncaught.ts";
import { throwPlace } from "../throw-place.ts";
import { runFinalizers } from "./finalization.ts";

const MILLISECOND = 1000;

function take(tally: Tally): GcEvents {
  const { count, total, shortest, longest } = tally;
  tally.count = 0;
  return {
    count,
    duration: total / MILLISECOND,
    durationMin: shortest / MILLISECOND,
    durationMax: longest / MILLISECOND,
  };
}

// Each of these reads all figures before it allocates anything, which may change them.

function reportMinors(): void {
  const { memoryInUse, pinnedObjects } = latest;
  const { count, duration, durationMin, durationMax } = take(minors);
  const { onMinor } = installed;
  onMinor?.({ count, duration, durationMin, durationMax, memoryInUse, pinnedObjects });
}

function reportSteps(): void {
  const oldState = phaseName(latest.oldPhase);
  const newState = phaseName(latest.newPhase);
  const { count, duration, durationMin, durationMax } = take(steps);
  const { onCollectStep } = installed;
  onCollectStep?.({ count, duration, durationMin, durationMax, oldState, newState });
}

function reportMajors(): void {
  const { majorCollections } = events;
  const { arenasBefore, arenasAfter, largeBytesBefore, largeBytesAfter } = latest;
  const { count, duration, durationMin, durationMax } = take(majors);
  const { onCollect } = installed;
  onCollect?.({
    count,
    duration,
    durationMin,
    durationMax,
    majorCollections,
    arenasBefore,
    arenasAfter,
    largeBytesBefore,
    largeBytesAfter,
  });
  runFinalizers();
}

/** What they throw is uncaught, since the code around a safe point has nothing to do with them. */
export const runCallbacks = neverInline((): void => {
  if (control.isRunningHooks) return;
  control.isRunningHooks = true;
  events.arePending = false;
  try {
    if (minors.count > 0) reportMinors();
    if (steps.count > 0) reportSteps();
    if (majors.count > 0) reportMajors();
  } catch (thrown) {
    reportUncaught(thrown, throwPlace());
  }
  control.isRunningHooks = false;
});

export function safePoint(): void {
  if (events.arePending) runCallbacks();
}
