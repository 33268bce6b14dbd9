// The functions of rlib's `gc` that act on the collector, and pinning.

import type { GcStats, GcStep } from "../../gc-api.ts";
import { arenas } from "../../gc/arenas.ts";
import { control, FULL, LOOK, MINOR, STEP } from "../../gc/control.ts";
import { events } from "../../gc/events.ts";
import { largeObjects } from "../../gc/large.ts";
import { major, phaseName } from "../../gc/major.ts";
import { isYoung } from "../../gc/nursery.ts";
import { addPin, pins, removePin } from "../../gc/pins.ts";
import { settings } from "../../gc/settings.ts";
import { nurseryStart } from "../../gc/space.ts";
import { addressOf, type Bytes, nurseryFree, runCollector } from "../../intrinsics/index.ts";
import { safePoint } from "./safe-point.ts";

function request(what: number): void {
  control.request = what;
  runCollector();
}

export function collect(): void {
  request(FULL);
  safePoint();
}

export function collectStep(): GcStep {
  request(LOOK);
  const oldState = phaseName(major.phase);
  request(STEP);
  const newState = phaseName(major.phase);
  safePoint();
  return { oldState, newState };
}

export function stats(): GcStats {
  request(LOOK);
  return {
    state: phaseName(major.phase),
    enabled: !control.disabled,
    minorCollections: events.minorCollections,
    majorCollections: events.majorCollections,
    memoryInUse: major.oldBytes + ((nurseryFree() - nurseryStart()) >>> 0),
    nurserySize: settings.nurserySize,
    arenas: arenas.count,
    largeBytes: largeObjects.bytes,
    pinnedObjects: pins.count,
  };
}

/**
 * Gives the object's address, for a host that keeps it while the program allocates. It stays valid until `unpin`
 * has been called as often. Pinning a young object costs a minor collection.
 */
export function pin(bytes: Bytes): number {
  if (isYoung(addressOf(bytes))) request(MINOR);
  addPin(addressOf(bytes));
  return addressOf(bytes);
}

export function unpin(bytes: Bytes): void {
  removePin(addressOf(bytes));
}
