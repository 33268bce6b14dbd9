import { hasOwn, missing, unsupported, unwritten } from "../../intrinsics/index.ts";
import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import { type Frame, NEXT, Resumable, RUNNING, SUSPENDED, THROW } from "./resumable.ts";

const frozenFrame = (): never => unsupported("resuming a generator that was made at build time");

/** It is its own cursor and its own delegate, so neither `for...of` nor `yield*` allocates anything for it. */
export class JsGenerator<T> extends Resumable {
  declare $value: T;
  declare $result: unknown;
  /** What `next` must give as it is, if the value came from a hand-written iterator. */
  declare $passed: object | null;

  constructor(frame: Frame) {
    super(frame);
    this.$value = unwritten();
    this.$result = missing();
    this.$passed = null;
  }

  static $freeze(): Partial<JsGenerator<never>> {
    return { $frame: frozenFrame, $state: SUSPENDED, $mode: NEXT, $result: undefined, $passed: null };
  }

  get [Symbol.toStringTag](): string {
    return "Generator";
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(value?: unknown): object {
    return this.$report(this.$next(value));
  }

  throw(error?: unknown): object {
    return this.$report(this.$throw(error));
  }

  return(value?: unknown): object {
    return this.$report(this.$return(value));
  }

  $report(hasYielded: boolean): object {
    const passed = this.$passed;
    if (hasYielded && passed !== null) return passed;
    // As with the other iterators, the end leaves the type of integer items an integer type.
    const result = this.$result;
    return { value: hasYielded ? this.$value : result === undefined ? missing() : result, done: !hasYielded };
  }

  // Each of these three gives whether the generator has yielded.

  $next(value: unknown): boolean {
    if (!this.$wake()) return false;
    this.$sent = value;
    return this.$run();
  }

  $throw(error: unknown): boolean {
    if (!this.$wake()) throw error;
    this.$askToThrow(error);
    return this.$run();
  }

  $return(value: unknown): boolean {
    if (this.$wake()) {
      this.$askToReturn(value);
      return this.$run();
    }
    this.$result = value;
    return false;
  }

  /** Whether there is anything left to run. */
  $wake(): boolean {
    const state = this.$state;
    if (state === SUSPENDED) {
      this.$passed = null;
      return true;
    }
    if (state === RUNNING) throwTypeError("Generator is already running");
    this.$result = missing();
    return false;
  }

  $yield(value: T): void {
    this.$value = value;
    this.$state = SUSPENDED;
  }

  $resolve(result: unknown): void {
    this.$result = result;
    this.$value = unwritten();
    this.$end();
  }

  $isPlain(): boolean {
    return !hasOwn(this, "next") && !hasOwn(this, "throw") && !hasOwn(this, "return");
  }

  override $passOn(result: object): void {
    this.$passed = result;
  }

  $has(_position: number): boolean {
    return this.$next(undefined);
  }

  $at(_position: number): T {
    return this.$value;
  }

  $after(_position: number): number {
    return 0;
  }

  $close(): void {
    this.$return(missing());
  }

  $send(outer: Resumable): boolean {
    if (!outer.$isInterrupted()) return this.$next(outer.$sent);
    if (outer.$takeMode() === THROW) return this.$throw(outer.$thrown);
    if (this.$return(outer.$returned)) return true;
    outer.$askToReturn(this.$result);
    return false;
  }

  $receive(outer: Resumable, hasYielded: boolean): boolean {
    const passed = this.$passed;
    if (passed !== null) outer.$passOn(passed);
    return hasYielded;
  }

  $item(): T {
    return this.$value;
  }

  $outcome(): unknown {
    return this.$result;
  }
}

specialize.ctrLocation()(JsGenerator);
