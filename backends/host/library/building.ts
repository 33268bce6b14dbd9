// Makes containers and errors of the values that the guest has given.

import { BUILD_ARRAY, BUILD_BIGINT, BUILD_BUFFER, BUILD_ERROR } from "../../../runtime/lib/boundary/protocol.ts";
import { BUILD_ITERATOR, BUILD_PROMISE } from "../../../runtime/lib/boundary/protocol.ts";
import { BUILD_MAP, BUILD_RECORD, BUILD_SET, ERROR_CLASSES } from "../../../runtime/lib/boundary/protocol.ts";

/** Replaces the last `count` values. */
export function buildValue(stack: unknown[], what: number, count: number): void {
  const start = stack.length - count;
  if (what === BUILD_ARRAY) return void stack.push(stack.splice(start));
  const value = combine(stack, what, start);
  while (stack.length > start) stack.pop();
  if (value !== undefined) stack.push(value);
}

function combine(stack: readonly unknown[], what: number, start: number): unknown {
  switch (what) {
    case BUILD_RECORD:
      return addProperties({}, stack, start);
    case BUILD_SET:
      return new Set(stack.slice(start));
    case BUILD_MAP: {
      const map = new Map<unknown, unknown>();
      for (let index = start; index < stack.length; index += 2) map.set(stack[index], stack[index + 1]);
      return map;
    }
    case BUILD_ERROR:
      return addProperties(namedError(...(stack.slice(start) as [Error | number, string, string])), stack, start + 3);
    case BUILD_BIGINT:
      return BigInt(stack[start] as string);
    case BUILD_PROMISE:
      // The guest cannot be called until it has returned.
      return Promise.resolve(stack[start] as () => void).then((subscribe) => new Promise(subscribe));
    case BUILD_ITERATOR:
      return pulledFrom(stack[start] as Pull);
    case BUILD_BUFFER:
      return (stack[start] as Uint8Array).buffer;
    default:
      return undefined;
  }
}

type Pull = (isClosing: boolean) => [unknown] | null;

function* pulledFrom(pull: Pull): Generator<unknown> {
  for (let next = pull(false); next; next = pull(false)) {
    let isLeftEarly = true;
    try {
      yield next[0];
      isLeftEarly = false;
    } finally {
      if (isLeftEarly) pull(true);
    }
  }
}

function addProperties(object: object, stack: readonly unknown[], start: number): object {
  for (let index = start; index < stack.length; index += 2) {
    const key = stack[index] as string;
    const value = stack[index + 1];
    if (key === "__proto__") defineValue(object, key, value, true);
    else if (key === "cause" && object instanceof Error) defineValue(object, key, value, false);
    else (object as Record<string, unknown>)[key] = value;
  }
  return object;
}

/** Leaves a frozen object as it is. */
export function defineValue(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Reflect.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

function namedError(target: Error | number, name: string, message: string): Error {
  const error = typeof target === "number" ? new ERROR_CLASSES[target](message) : target;
  const heading = Error.prototype.toString.call(error);
  const { stack } = error;
  // An exported class may have accessors for these, which must not be run now.
  if (typeof target !== "number") defineValue(error, "message", message, false);
  if (typeof target !== "number" || error.name !== name) defineValue(error, "name", name, false);
  if (stack?.startsWith(heading)) {
    defineValue(error, "stack", Error.prototype.toString.call(error) + stack.slice(heading.length), false);
  }
  return error;
}
