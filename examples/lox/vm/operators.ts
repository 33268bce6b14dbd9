// What the operators of Lox demand of their operands.

import { RuntimeError } from "./errors.ts";
import { Instance, type Value } from "./values.ts";

/** An operand of arithmetic or of an ordering. */
export function operand(value: Value): number {
  if (typeof value !== "number") throw new RuntimeError("Operands must be numbers.");
  return value;
}

export function add(left: Value, right: Value): number | string {
  if (typeof left === "number" && typeof right === "number") return left + right;
  if (typeof left === "string" && typeof right === "string") return left + right;
  throw new RuntimeError("Operands must be two numbers or two strings.");
}

export function negate(value: Value): number {
  if (typeof value !== "number") throw new RuntimeError("Operand must be a number.");
  return -value;
}

/** The operand of a dot that reads. */
export function propertyOwner(value: Value): Instance {
  if (!(value instanceof Instance)) throw new RuntimeError("Only instances have properties.");
  return value;
}
