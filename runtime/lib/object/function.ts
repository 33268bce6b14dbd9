// The methods of functions. The compiler does `call` itself.

import { applyFunction, nativeText, unsupported } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { lengthOfArrayLike } from "../array/creating.ts";
import { throwTypeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";

type Callable = (...args: unknown[]) => unknown;

export function JsFunction(): never {
  return unsupported("making a function from text");
}

class Methods {
  apply(this: Callable, receiver?: unknown, args?: ArrayLike<unknown> | null): unknown {
    if (args === undefined || args === null) return this.call(receiver);
    // A copy, because a rest parameter takes the array over.
    if (Array.isArray(args)) return applyFunction(this, receiver, [...args]);
    if (typeof args !== "object") return throwTypeError("CreateListFromArrayLike called on non-object");
    const items: unknown[] = [];
    const length = lengthOfArrayLike(args);
    for (let i = 0; i < length; i++) items.push(args[i]);
    return applyFunction(this, receiver, items);
  }

  bind$1(this: Callable, receiver: unknown): Callable {
    return (...args) => applyFunction(this, receiver, args);
  }

  bind(this: Callable, receiver?: unknown, ...bound: unknown[]): Callable {
    return (...args) => applyFunction(this, receiver, [...bound, ...args]);
  }

  toString(): string {
    return nativeText(this) || fatal("converting a function to a string is not supported yet");
  }
}

// The prototype is itself a function, which programs use as one that does nothing.
const prototype = (): void => undefined;
Object.setPrototypeOf(prototype, Object.prototype);
JsFunction.prototype = Object.defineProperties(prototype, {
  ...Object.getOwnPropertyDescriptors(Methods.prototype),
  constructor: { value: JsFunction, writable: true, configurable: true },
  name: { value: "" },
});

const { apply, bind$1, bind } = Methods.prototype;
[apply, bind$1, bind].forEach((method) => perCall(method));
