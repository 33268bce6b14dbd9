// What a compiled library (the guest) and the module around it (the host, in backends/host/library/) agree on.
//
// The host never looks into the heap, and the guest never trusts it with an object.
//
// - Going in, the host checks values against their declared types and lays them out on a tape. The guest's
//   generated code then takes them off one number or one block at a time, and builds its own objects. That is how the
//   annotator learns the types of the library's parameters.
// - Coming out, no declared type is trusted. The guest walks its value and gives the parts to a stack in the host,
//   which `build` turns into containers.
//
// An address is valid only during the import that gets it, so nothing needs to be pinned.

/** The operations that every library has. Its own are numbered from FIRST_OPERATION. */
export const START = 0;
export const RELEASE = 1;
export const RUN_JOBS = 2;
export const RUN_TIMERS = 3;
export const FIRST_OPERATION = 4;

// How a call ended, in either direction.
export const RETURNED = 0;
export const THREW = 1;
/** The guest threw something that it could not give. */
export const THREW_UNKNOWN = 2;

export const SPECIAL_VALUES = [undefined, null, false, true] as const;

// What `build` makes of the values at the top of the stack.
export const BUILD_NOTHING = 0;
export const BUILD_ARRAY = 1;
export const BUILD_SET = 2;
/** These two take keys and values in turn. */
export const BUILD_RECORD = 3;
export const BUILD_MAP = 4;
/** From a handle or an index into ERROR_CLASSES, a name, a message, and then keys and values. */
export const BUILD_ERROR = 5;
/** From its digits. */
export const BUILD_BIGINT = 6;
/** From a Uint8Array. */
export const BUILD_BUFFER = 7;
/** These two from the function that stands for one. */
export const BUILD_PROMISE = 8;
export const BUILD_ITERATOR = 9;

// What the host threw.
export const THROWN_NUMBER = 0;
export const THROWN_STRING = 1;
export const THROWN_HANDLE = 2;
export const THROWN_ERROR = 3;

/** Error itself comes last, so the first of which a value is an instance is its nearest. */
export const ERROR_CLASSES = [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError, Error] as const;

export const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
] as const;

export const BOUNDARY_MODULE = "boundary";

export interface BoundaryCalls {
  takeNumber(): number;
  takeInt(): number;
  takeText(address: number, length: number, isWide: number): void;
  /** Gives 1 if the host wants the bytes back when the call ends. */
  takeBytes(address: number, count: number): number;
  /** Ends the latest such loan. */
  returnBytes(address: number, count: number): void;
  /** The slot of a guest's object. */
  takeHandle(): number;
  /** The slot of a host's function or error, which the host keeps until it is told to `forget` it. */
  borrow(): number;
  forget(slot: number): void;

  giveNumber(value: number): void;
  giveSpecial(index: number): void;
  giveText(address: number, length: number, isWide: number): void;
  /** `kind` is an index into TYPED_ARRAYS. */
  giveBytes(kind: number, address: number, count: number): void;
  giveHandle(slot: number, classId: number): void;
  giveFunction(slot: number, type: number): void;
  giveBorrowed(slot: number): void;
  build(what: number, count: number): void;
  /** How many values the stack has. */
  height(): number;

  /** These two ask for the operations RUN_JOBS and RUN_TIMERS. The delay is in milliseconds, or Infinity for never. */
  requestJobs(): void;
  setAlarm(delay: number, keepsAlive: number): void;
  /** Ends a call from the host. What was returned or thrown is at the top of the stack. */
  finish(outcome: number): void;
  /**
   * Calls a borrowed function, or for a negative slot the external `-1 - slot`, with the values from `start` up.
   * Gives the outcome, and puts what was returned or thrown on the tape.
   */
  callHost(slot: number, type: number, start: number): number;
}
