import { throwTypeError } from "../errors.ts";

export type Callback<T, Result = unknown> = (item: T, index: number, list: unknown) => Result;

/** A method must throw for a bad callback even when it has no item to call it with. */
export function requireFunction(callback: unknown): void {
  if (typeof callback !== "function") throwTypeError("The callback is not a function");
}
