import { throwTypeError } from "../errors.ts";

/** Checks what the constructor of a derived class returns. */
export function replacesThis(result: unknown): boolean {
  if ((typeof result === "object" && result !== null) || typeof result === "function") return true;
  return result === undefined ? false : throwTypeError("Derived constructors may only return object or undefined");
}
