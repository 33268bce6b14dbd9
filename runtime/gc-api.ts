// `gc` in rlib. docs/gc.md describes it.
//
// The functions that need a collector are written here for Node, and lib/weak/collector.ts has those that take their
// place. The others are the same in both lives, so hooks that are set at build time hold at run time.

import { control } from "./gc/control.ts";

export type GcState = "idle" | "marking" | "clearing" | "sweeping";

/** Covers all events since the hook last ran. Durations are in milliseconds. */
export interface GcEvents {
  readonly count: number;
  readonly duration: number;
  readonly durationMin: number;
  readonly durationMax: number;
}

export interface GcStep {
  readonly oldState: GcState;
  readonly newState: GcState;
}

export interface MinorEvents extends GcEvents {
  readonly memoryInUse: number;
  readonly pinnedObjects: number;
}

export interface StepEvents extends GcEvents, GcStep {}

export interface CollectEvents extends GcEvents {
  readonly majorCollections: number;
  readonly arenasBefore: number;
  readonly arenasAfter: number;
  readonly largeBytesBefore: number;
  readonly largeBytesAfter: number;
}

export interface GcHooks {
  onMinor?: (events: MinorEvents) => void;
  onCollectStep?: (events: StepEvents) => void;
  onCollect?: (events: CollectEvents) => void;
}

export interface GcStats {
  readonly state: GcState;
  readonly enabled: boolean;
  readonly minorCollections: number;
  readonly majorCollections: number;
  /** The bytes of all objects that are not frozen, dead ones included until they are freed. */
  readonly memoryInUse: number;
  readonly nurserySize: number;
  readonly arenas: number;
  readonly largeBytes: number;
  readonly pinnedObjects: number;
}

export const installed: GcHooks = { onMinor: undefined, onCollectStep: undefined, onCollect: undefined };

/** Node tells nothing synchronously of its own collections, so only those that the program asks for count. */
let requested = 0;

/** Node collects on request only with --expose-gc. */
function collectOnNode(): void {
  const start = performance.now();
  (globalThis as { gc?: () => void }).gc?.();
  const duration = performance.now() - start;
  const events = { count: 1, duration, durationMin: duration, durationMax: duration };
  const blocks = { arenasBefore: 0, arenasAfter: 0, largeBytesBefore: 0, largeBytesAfter: 0 };
  const majorCollections = ++requested;
  if (control.isRunningHooks) return;
  control.isRunningHooks = true;
  try {
    const { onMinor, onCollectStep, onCollect } = installed;
    onMinor?.({ ...events, memoryInUse: usedOnNode(), pinnedObjects: 0 });
    onCollectStep?.({ ...events, oldState: "idle", newState: "idle" });
    onCollect?.({ ...events, majorCollections, ...blocks });
  } finally {
    control.isRunningHooks = false;
  }
}

const usedOnNode = (): number => globalThis.process?.memoryUsage().heapUsed ?? 0;

function setHooks({ onMinor, onCollectStep, onCollect }: GcHooks): void {
  installed.onMinor = onMinor;
  installed.onCollectStep = onCollectStep;
  installed.onCollect = onCollect;
  control.isWatched = true;
}

export const gc = {
  /** Frees all garbage, and then runs the hooks and finalizers that are due. */
  collect(): void {
    collectOnNode();
  },

  /** One step of the major collection under way, or of a new one. It is over when `newState` is "idle". */
  collectStep(): GcStep {
    collectOnNode();
    return { oldState: "idle", newState: "idle" };
  },

  stats(): GcStats {
    return {
      state: "idle",
      enabled: !control.disabled,
      minorCollections: requested,
      majorCollections: requested,
      memoryInUse: usedOnNode(),
      nurserySize: 0,
      arenas: 0,
      largeBytes: 0,
      pinnedObjects: 0,
    };
  },

  /** Stops major collections, other than those that the program asks for or that the heap's limit forces. */
  disable(): void {
    control.disabled = true;
  },

  enable(): void {
    control.disabled = false;
  },

  hooks: {
    /** Replaces all three. */
    set(hooks: GcHooks): void {
      setHooks(hooks);
    },

    reset(): void {
      installed.onMinor = installed.onCollectStep = installed.onCollect = undefined;
    },
  },
};
