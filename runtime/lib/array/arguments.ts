// The `arguments` of a function that passes it on or changes it. Elsewhere the array of arguments stands for it.

import { assumeInt, inBounds } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { specialize } from "../../rlib.ts";
import { fatal } from "../io/fatal.ts";
import type { JsArray } from "./array.ts";
import { MAX_POSITION } from "./length.ts";

export class Arguments<T> {
  declare length: number;
  declare $items: JsArray<T>;
  /** How many items are also parameters, as they are in sloppy mode. */
  declare $mapped: number;

  constructor(items: JsArray<T>, mapped: number) {
    this.$items = items;
    this.$mapped = mapped < items.length ? mapped : items.length;
    this.length = items.length;
  }

  get callee(): never {
    return fatal("`arguments.callee` is not supported");
  }

  $get(key: unknown): unknown {
    return key === "length" ? this.length : this.$items.$get(key);
  }

  $contains(key: unknown): boolean {
    return this.$items.$contains(key);
  }

  $set(key: unknown, item: T): void {
    this.$requireUnmapped(key);
    this.$items.$set(key, item);
  }

  $delete(key: unknown): boolean {
    this.$requireUnmapped(key);
    return this.$items.$delete(key);
  }

  $requireUnmapped(key: unknown): void {
    if (key === "length" || inBounds(typeof key === "number" ? key : Number(key), this.$mapped)) {
      fatal("changing a parameter through `arguments` is not supported yet", "", '\nAdd "use strict".');
    }
  }

  $iterate(): this {
    return this;
  }

  $has(index: number): boolean {
    return index < this.length;
  }

  $at(index: number): T | undefined {
    return this.$items.$get(index);
  }

  $after(index: number): number {
    return assumeInt(index + 1, 0, MAX_POSITION);
  }

  [Symbol.iterator](): Iterator<T | undefined> {
    return [...(this as Iterable<T | undefined>)].values();
  }
}

specialize.ctrLocation()(Arguments);

/** To a program it is a plain object. The compiler finds the mark on the base class. */
class PlainArguments<T> extends Arguments<T> {}
Object.defineProperty(PlainArguments.prototype, "constructor", { value: Object });

export const argumentsObject = perCall(<T>(items: JsArray<T>, mapped: number) => new PlainArguments(items, mapped));

/** Follows an assignment to a parameter in sloppy mode. An argument that was not given has no item to change. */
export const replaceArgument = perCall((args: unknown[] | Arguments<unknown>, index: number, value: unknown): void => {
  const items = args instanceof Arguments ? (args.$items as unknown as unknown[]) : args;
  if (index < items.length) items[index] = value;
});
