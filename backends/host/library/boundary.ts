// Calls across a library's boundary, in both directions. runtime/lib/boundary/protocol.ts has the design.
//
// No exception may pass through the guest's frames, which would leave its heap half changed. If one does, or the guest
// stops itself, the library is dead: that call and all later ones throw.

import { ProgramExit } from "../../../rtyper/lowlevel/wasi.ts";
import { RELEASE, RETURNED, SPECIAL_VALUES, START, THREW } from "../../../runtime/lib/boundary/protocol.ts";
import { type BoundaryCalls, THREW_UNKNOWN, TYPED_ARRAYS } from "../../../runtime/lib/boundary/protocol.ts";
import { buildValue } from "./building.ts";
import type { Crossing, Description, Signature, TypeId } from "./description.ts";
import { Encoder } from "./encoder.ts";
import { Borrowed, Handle, Handles, NO_CLASS } from "./handles.ts";
import { Scheduler } from "./later.ts";
import { type Loan, Loans } from "./loans.ts";
import { Mismatch } from "./mismatch.ts";
import { Tape } from "./tape.ts";
import { readText, writeText } from "./text.ts";

export type HostFunction = (...args: unknown[]) => unknown;

/** The compiled code, for either target. */
export interface Engine {
  /** Valid until the guest next runs. */
  memory(): Uint8Array;
  enter(stackBudget: number, shadowTop: number): void;
}

export interface Surroundings {
  /** What error messages call the library. */
  readonly name: string;
  readonly description: Description;
  readonly stackBudget: number;
  /** The frozen objects lie below it. */
  readonly shadowStackBase: number;
  /** Throws if there is none. */
  findExternal(name: string): HostFunction;
  /** Why the guest exited with this status. */
  explainExit(status: number): string;
}

/** The `receiver` of a call to a plain function. */
export const NO_RECEIVER = -1;
/** That of a call to one of the guest's closures, which is its own receiver. */
const CLOSURE_RECEIVER = -2;

/** What is charged for the frames from the guest out to a callback and back in. */
const ROUND_TRIP_STACK = 2048;
/** Lets the guest get as far as its first stack check, and report an overflow. */
const LEAST_STACK = 16_384;
const UNFINISHED = -1;

export class Boundary {
  engine!: Engine;
  /** For each class, makes an object to stand for an instance. */
  readonly wrapperMakers: (() => object)[] = [];
  readonly handles = new Handles((slot) => this.perform(RELEASE, slot));
  private readonly scheduler = new Scheduler((operation) => this.perform(operation));
  private readonly tape = new Tape();
  private readonly encoder: Encoder;
  private readonly loans = new Loans();
  private readonly borrowed = new Borrowed();
  /** What the guest has given. */
  private readonly stack: unknown[] = [];
  /** By address. The keys of records are among them. */
  private readonly frozenTexts = new Map<number, string>();
  private stackBudget: number;
  private shadowTop: number;
  private outcome = UNFINISHED;
  /** Whether the message on the tape is a call's arguments. */
  private isLending = false;
  private stopped?: Error;

  constructor(private readonly surroundings: Surroundings) {
    this.encoder = new Encoder(surroundings.description, this.tape);
    this.stackBudget = surroundings.stackBudget;
    this.shadowTop = surroundings.shadowStackBase;
  }

  start(engine: Engine): void {
    this.engine = engine;
    this.perform(START);
  }

  /** Calls the first overload that accepts the arguments. `receiver` is the type of `self`. */
  call(name: string, overloads: readonly Signature[], receiver: TypeId, self: unknown, args: unknown[]): unknown {
    if (this.stackBudget < LEAST_STACK) throw new RangeError("Maximum call stack size exceeded");
    let first: Mismatch | undefined;
    for (let index = 0; index < overloads.length; index++) {
      const signature = overloads[index];
      const isLast = index === overloads.length - 1;
      if (!isLast && args.length > signature.params.length && !signature.params.at(-1)?.isRest) continue;
      const mismatch = this.send(signature, receiver, self, args);
      if (!mismatch) return this.enter();
      first ??= mismatch;
    }
    throw first!.toError(name);
  }

  /** Puts a message on the tape, or nothing: the arguments of a call, or without them the result that `self` is. */
  private send(signature: Signature, receiver: TypeId, self: unknown, args?: unknown[]): Mismatch | undefined {
    const { tape, encoder } = this;
    const { numberCount, objectCount } = tape;
    const { releases } = this.handles;
    const { firstAncestor, ancestors } = encoder;
    const depth = (encoder.firstAncestor = ancestors.length);
    let isSent = false;
    try {
      let mismatch: Mismatch | undefined;
      if (args) {
        tape.putNumber(signature.operation);
        mismatch = this.putReceiver(receiver, self)?.within("this") ?? encoder.putList(signature.params, args);
      } else {
        mismatch = encoder.put(signature.result, self)?.within("the result");
      }
      if (!mismatch && releases !== this.handles.releases && tape.objectsFrom(objectCount).some(isReleasedHandle)) {
        mismatch = new Mismatch("was disposed of while it was being passed").within("an instance");
      }
      isSent = !mismatch;
      return mismatch;
    } finally {
      if (isSent) tape.send(numberCount, objectCount);
      else tape.rewind(numberCount, objectCount);
      if (ancestors.length > depth) ancestors.length = depth;
      encoder.firstAncestor = firstAncestor;
      this.isLending = args !== undefined;
    }
  }

  private putReceiver(receiver: TypeId, self: unknown): Mismatch | undefined {
    if (receiver === NO_RECEIVER) return undefined;
    return receiver === CLOSURE_RECEIVER ? this.encoder.putHandle(self) : this.encoder.put(receiver, self);
  }

  /** An operation that no caller has asked for, and that a dead library can do without. */
  private perform(operation: number, operand = 0): void {
    if (this.stopped) return;
    const { tape } = this;
    const { numberCount, objectCount } = tape;
    tape.putNumber(operation);
    tape.putNumber(operand);
    tape.send(numberCount, objectCount);
    this.enter();
  }

  private enter(): unknown {
    const { stack, stopped } = this;
    if (stopped) throw new Error(`${this.surroundings.name} cannot be used after its fatal stop`, { cause: stopped });
    const height = stack.length;
    try {
      this.engine.enter(this.stackBudget, this.shadowTop);
    } catch (error) {
      throw this.stop(error);
    }
    const { outcome } = this;
    this.outcome = UNFINISHED;
    if (outcome === UNFINISHED) throw this.stop(new Error("the stack overflowed"));
    const value = stack.length > height ? stack.pop() : undefined;
    while (stack.length > height) stack.pop();
    this.tape.trim();
    if (outcome === THREW_UNKNOWN) throw new TypeError("the library threw a value that cannot leave it");
    if (outcome === THREW) throw value;
    return value;
  }

  private stop(cause: unknown): Error {
    const { name, explainExit } = this.surroundings;
    const reason = cause instanceof ProgramExit ? explainExit(cause.status) : `fatal: ${(cause as Error).message}`;
    return (this.stopped ??= new Error(`${name} has stopped: ${reason}`));
  }

  private callHost(slot: number, type: TypeId, start: number, stackBudget: number, shadowTop: number): number {
    const { description, findExternal } = this.surroundings;
    const { signature } = description.types[type] as Crossing & { kind: "function" };
    const args = this.stack.splice(start);
    const { stackBudget: outerBudget, shadowTop: outerTop } = this;
    this.stackBudget = stackBudget - ROUND_TRIP_STACK;
    this.shadowTop = shadowTop;
    this.loans.guard();
    let outcome = RETURNED;
    try {
      const external = slot < 0 ? description.externals[-1 - slot].name : undefined;
      const fn = external === undefined ? (this.borrowed.values[slot] as HostFunction) : findExternal(external);
      const mismatch = this.send(signature, NO_RECEIVER, fn(...args));
      if (mismatch) throw mismatch.toError(external ?? `callback ${fn.name.replace(/^bound /, "")}`.trimEnd());
    } catch (thrown) {
      outcome = THREW;
      const { numberCount, objectCount } = this.tape;
      this.encoder.putThrown(thrown);
      this.tape.send(numberCount, objectCount);
    }
    // The callback may have caught the stop of a call of its own.
    if (this.stopped) throw this.stopped;
    this.stackBudget = outerBudget;
    this.shadowTop = outerTop;
    return outcome;
  }

  private wrapFunction(type: TypeId): HostFunction {
    const { signature, text } = this.surroundings.description.types[type] as Crossing & { kind: "function" };
    const overloads = [signature];
    const fn: HostFunction = (...args) => this.call(text, overloads, CLOSURE_RECEIVER, fn, args);
    return fn;
  }

  private textAt(address: number, length: number, isWide: boolean): string {
    if (address >= this.surroundings.shadowStackBase) return readText(this.engine.memory(), address, length, isWide);
    let text = this.frozenTexts.get(address);
    if (text === undefined)
      this.frozenTexts.set(address, (text = readText(this.engine.memory(), address, length, isWide)));
    return text;
  }

  /** Addresses from 2 GiB on arrive as negative numbers. */
  calls(): BoundaryCalls {
    const { tape, stack, handles, borrowed, loans } = this;
    const bytesAt = (address: number, count: number): Uint8Array =>
      this.engine.memory().subarray(address >>> 0, (address >>> 0) + count);
    return {
      takeNumber: () => tape.takeNumber(),
      takeInt: () => tape.takeNumber() | 0,
      takeText: (address, length, isWide) =>
        writeText(this.engine.memory(), address >>> 0, length, isWide !== 0, tape.takeObject() as string),
      takeBytes: (address, count) => {
        const loan = tape.takeObject() as Loan;
        const { bytes } = loan;
        if (bytes.length !== count || count === 0) return 0;
        this.engine.memory().set(bytes, address >>> 0);
        if (this.isLending) loans.add(loan);
        return this.isLending ? 1 : 0;
      },
      returnBytes: (address, count) => loans.endLatest(bytesAt(address, count)),
      takeHandle: () => (tape.takeObject() as Handle).slot,
      borrow: () => borrowed.add(tape.takeObject()),
      forget: (slot) => borrowed.forget(slot),

      giveNumber: (value) => void stack.push(value),
      giveSpecial: (index) => void stack.push(SPECIAL_VALUES[index]),
      giveText: (address, length, isWide) => void stack.push(this.textAt(address >>> 0, length, isWide !== 0)),
      giveBytes: (kind, address, count) =>
        void stack.push(new TYPED_ARRAYS[kind](bytesAt(address, count).slice().buffer)),
      giveHandle: (slot, classId) =>
        void stack.push(handles.find(slot) ?? handles.add(slot, classId, this.wrapperMakers[classId]())),
      giveFunction: (slot, type) => void stack.push(handles.add(slot, NO_CLASS, this.wrapFunction(type))),
      giveBorrowed: (slot) => void stack.push(borrowed.values[slot]),
      build: (what, count) => buildValue(stack, what, count),
      height: () => stack.length,

      requestJobs: () => this.scheduler.requestJobs(),
      setAlarm: (delay, keepsAlive) => this.scheduler.setAlarm(delay, keepsAlive !== 0),
      finish: (outcome) => void (this.outcome = outcome),
      callHost: this.callHost.bind(this) as BoundaryCalls["callHost"],
    };
  }
}

const isReleasedHandle = (value: unknown): boolean => value instanceof Handle && value.isReleased;
