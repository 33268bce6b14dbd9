// What the program tells the collector. `gc` in rlib imports this, so it imports nothing.
//
// A field that no reachable code writes is a constant to the compiler. That is how a program that does
// not use a feature comes to lack the code for it.

// What a call of `runCollector` is for.
export const NO_REQUEST = 0;
/** Nothing: the call only makes sure that the collector's figures are read afresh. */
export const LOOK = 1;
export const MINOR = 2;
export const STEP = 3;
export const FULL = 4;

class Control {
  request = NO_REQUEST;
  /** Major collections then run only on request, or when memory runs out. */
  disabled = false;
  hasWeakCells = false;
  /** Whether anything waits for events: a hook or a finalizer. */
  isWatched = false;
  isRunningHooks = false;
}

export const control = new Control();
