// The Lox interpreter as a library, which tells its caller what the collector does.

import { gc } from "rtypescript/rlib";
import { Interpreter } from "../lox/interpreter.ts";

export interface Pause {
  /** A collection of the nursery, or a step of one of the whole heap. */
  kind: "minor" | "major";
  milliseconds: number;
  /** What the objects take after it. */
  heapBytes: number;
}

/** Prints through `console`, and gives the exit status. */
export function run(source: string, onPause: (pause: Pause) => void): number {
  let heapBytes = 0;
  gc.hooks.set({
    onMinor({ durationMax, memoryInUse }) {
      heapBytes = memoryInUse;
      onPause({ kind: "minor", milliseconds: durationMax, heapBytes });
    },
    onCollectStep: ({ durationMax }) => onPause({ kind: "major", milliseconds: durationMax, heapBytes }),
  });
  try {
    return new Interpreter().run(source);
  } finally {
    gc.hooks.reset();
  }
}
