// `yield*`. The outer generator loops over a delegate:
//
//   while (delegate.$receive(outer, await? delegate.$send(outer))) yield delegate.$item();
//   if the outer generator has been asked to return, it does; otherwise the value is delegate.$outcome()

import { callMethod, missing, readMethod, unwritten } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { Cursor } from "../array/cursors.ts";
import { throwTypeError } from "../errors.ts";
import { asyncIteratorOf } from "./async-iterators.ts";
import { type AnyIterator, checkedResult, isPlainGenerator, iteratorOf } from "./iterators.ts";
import { NEXT, type Resumable, RETURN, THROW } from "./resumable.ts";

/** Further modes, for an iterator that lacks the method. */
const NO_THROW = 2;
const NO_RETURN = 3;

const failNoThrow = (): never => throwTypeError("The iterator does not provide a 'throw' method");

class IteratorDelegate {
  declare readonly $iterator: AnyIterator;
  declare readonly $next: unknown;
  declare $mode: number;
  declare $value: unknown;
  declare $result: unknown;

  constructor(iterator: AnyIterator) {
    this.$iterator = iterator;
    this.$next = readMethod(iterator, "next");
    this.$mode = NEXT;
    this.$value = unwritten();
    this.$result = unwritten();
  }

  $send(outer: Resumable): unknown {
    const iterator = this.$iterator;
    const mode = (this.$mode = outer.$takeMode());
    if (mode === NEXT) return callMethod(iterator, "next", this.$next, [outer.$sent]);
    if (mode !== RETURN) {
      const onThrow = readMethod(iterator, "throw");
      if (onThrow !== undefined && onThrow !== null) return callMethod(iterator, "throw", onThrow, [outer.$thrown]);
    }
    const onReturn = readMethod(iterator, "return");
    if (onReturn === undefined || onReturn === null) {
      this.$mode = NO_RETURN;
      return mode === RETURN ? outer.$returned : failNoThrow();
    }
    if (mode === RETURN) return callMethod(iterator, "return", onReturn, [outer.$returned]);
    this.$mode = NO_THROW;
    return callMethod(iterator, "return", onReturn, []);
  }

  $receive(outer: Resumable, step: unknown): boolean {
    const mode = this.$mode;
    if (mode === NO_RETURN) {
      outer.$askToReturn(step);
      return false;
    }
    const result = checkedResult(step);
    if (mode === NO_THROW) failNoThrow();
    if (!result.done) {
      this.$value = result.value;
      outer.$passOn(result);
      return true;
    }
    if (mode === RETURN) outer.$askToReturn(result.value);
    else this.$result = result.value;
    return false;
  }

  $item(): unknown {
    return this.$value;
  }

  $outcome(): unknown {
    return this.$result;
  }
}

/** For the library's own iterators, which have only `next` and need no result objects. */
class CursorDelegate {
  declare readonly $cursor: Cursor<unknown>;

  constructor(cursor: Cursor<unknown>) {
    this.$cursor = cursor;
  }

  $send(outer: Resumable): boolean {
    if (outer.$mode !== THROW) return !outer.$isInterrupted() && this.$cursor.$has(0);
    outer.$takeMode();
    return failNoThrow();
  }

  $receive(_outer: Resumable, hasItem: boolean): boolean {
    return hasItem;
  }

  $item(): unknown {
    return this.$cursor.$at(0);
  }

  $outcome(): undefined {
    return missing();
  }
}

[IteratorDelegate, CursorDelegate].forEach((kind) => specialize.ctrLocation()(kind));

export const delegate = perCall((outer: Resumable, iterable: Iterable<unknown>): object => {
  const iterator = iteratorOf(iterable);
  outer.$sent = undefined;
  if (isPlainGenerator(iterator)) return iterator;
  return iterator instanceof Cursor ? new CursorDelegate(iterator) : new IteratorDelegate(iterator);
});

export const delegateAsync = perCall((outer: Resumable, iterable: Iterable<unknown>): object => {
  outer.$sent = undefined;
  return new IteratorDelegate(asyncIteratorOf(iterable));
});
