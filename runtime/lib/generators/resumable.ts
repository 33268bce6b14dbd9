// What generators and async generators share: how the caller's `next`, `throw` or `return` reaches the body.
// flow/builder/coroutines.ts makes the calls of the `$` methods.

import { unwritten } from "../../intrinsics/index.ts";

/** A suspended call. Running it gives whether it has suspended again. */
export type Frame = () => boolean;

// In this order the interval of `$mode` leaves out whichever of `throw` and `return` a program does not call.
export const THROW = -1;
export const NEXT = 0;
export const RETURN = 1;

export const SUSPENDED = 0;
export const RUNNING = 1;
export const DONE = 2;

export abstract class Resumable {
  declare $frame: Frame;
  declare $state: number;
  declare $mode: number;
  /** A field for each mode keeps their types apart. */
  declare $sent: unknown;
  declare $thrown: unknown;
  declare $returned: unknown;

  constructor(frame: Frame) {
    this.$frame = frame;
    this.$state = SUSPENDED;
    this.$mode = NEXT;
    this.$sent = undefined;
    this.$thrown = unwritten();
    this.$returned = unwritten();
  }

  $run(): boolean {
    const frame = this.$frame;
    this.$state = RUNNING;
    return frame();
  }

  $end(): void {
    this.$state = DONE;
    this.$frame = unwritten();
  }

  $askToThrow(error: unknown): void {
    this.$mode = THROW;
    this.$thrown = error;
  }

  $askToReturn(value: unknown): void {
    this.$mode = RETURN;
    this.$returned = value;
  }

  $isInterrupted(): boolean {
    return this.$mode !== NEXT;
  }

  $takeMode(): number {
    const mode = this.$mode;
    this.$mode = NEXT;
    return mode;
  }

  /** Gives the value to return, unless it throws. */
  $takeInterruption(): unknown {
    if (this.$takeMode() === THROW) throw this.$thrown;
    return this.$returned;
  }

  /** Called with a result of a hand-written iterator that `yield*` is about to pass on. */
  $passOn(_result: object): void {}
}
