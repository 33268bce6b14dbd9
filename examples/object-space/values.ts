// The values of the language, and its operators.

import { specialize } from "rtypescript/rlib";

/** There is one of these for each type, made at build time. */
export class ValueType {
  constructor(readonly name: string) {}
}

const [NUMBER, TEXT, BOOLEAN, FUNCTION] = ["number", "text", "boolean", "function"].map((name) => new ValueType(name));

export class NumberValue {
  readonly type = NUMBER;
  constructor(readonly number: number) {}

  show(): string {
    return `${this.number}`;
  }
}

export class TextValue {
  readonly type = TEXT;
  constructor(readonly text: string) {}

  show(): string {
    return this.text;
  }
}

export class BooleanValue {
  readonly type = BOOLEAN;
  constructor(readonly truth: boolean) {}

  show(): string {
    return `${this.truth}`;
  }
}

export class FunctionValue {
  readonly type = FUNCTION;
  constructor(readonly call: (argument: Reference) => Reference) {}

  show(): string {
    return "<function>";
  }
}

export type Value = NumberValue | TextValue | BooleanValue | FunctionValue;

/** What the interpreter passes around. Only the object space knows what is in one. */
export type Reference = object;

/** A fault in the interpreted program. */
export class ProgramError extends Error {}

/** Each type of argument gets its own version, in which only one branch is left. */
export const wrap = specialize.argtype(0)((native: number | string | boolean): Value => {
  if (typeof native === "number") return new NumberValue(native);
  return typeof native === "string" ? new TextValue(native) : new BooleanValue(native);
});

export class Operator {
  constructor(readonly symbol: string) {}
}

export const OPERATORS = ["+", "-", "*", "<", "="].map((symbol) => new Operator(symbol));

type Implementation = (left: Value, right: Value) => Value;

const numberIn = (value: Value): number => (value as NumberValue).number;

/** The first rule that matches "left operator right" applies. */
const RULES: [RegExp, Implementation][] = [
  [/^number \+ number$/, (a, b) => wrap(numberIn(a) + numberIn(b))],
  [/^number - number$/, (a, b) => wrap(numberIn(a) - numberIn(b))],
  [/^number \* number$/, (a, b) => wrap(numberIn(a) * numberIn(b))],
  [/^number < number$/, (a, b) => wrap(numberIn(a) < numberIn(b))],
  [/^text \+|\+ text$/, (a, b) => wrap(a.show() + b.show())],
  [/^function =/, (a, b) => wrap(a === b)],
  [/^(\w+) = \1$/, (a, b) => wrap(a.show() === b.show())],
  [/ = /, () => wrap(false)],
];

/** Runs at build time for all 80 combinations, so neither the rules nor their patterns are in the output. */
export const implementationOf = specialize.memo()(
  (operator: Operator, left: ValueType, right: ValueType): Implementation | undefined =>
    RULES.find(([pattern]) => pattern.test(`${left.name} ${operator.symbol} ${right.name}`))?.[1],
);
