// Evaluates expressions, and leaves every decision about values to the object space.

import { LazySpace } from "./spaces/lazy.ts";
import { StandardSpace } from "./spaces/standard.ts";
import { TracingSpace } from "./spaces/tracing.ts";
import { type Expression, read } from "./syntax.ts";
import { BooleanValue, FunctionValue, OPERATORS, ProgramError, type Reference, wrap } from "./values.ts";

const SPACES = { standard: StandardSpace, tracing: TracingSpace, lazy: LazySpace };

class Scope {
  /** Null while the definition is being computed. */
  value: Reference | null = null;

  constructor(
    readonly name: string,
    readonly outer: Scope | null,
  ) {}
}

function scopeFor(name: Expression, outer: Scope | null): Scope {
  if (typeof name !== "string") throw new ProgramError("expected a name");
  return new Scope(name, outer);
}

function evaluateWord(word: string, innermost: Scope | null): Reference {
  if (word[0] === '"') return wrap(word.slice(1));
  if (word[0] >= "0" && word[0] <= "9") return wrap(Number(word));
  for (let scope = innermost; scope; scope = scope.outer) if (scope.name === word && scope.value) return scope.value;
  throw new ProgramError(`${word} is not defined`);
}

/** Gives a program's `main`. This runs at build time, so `space` is a constant to the compiler. */
export function mainWith(spaceName: keyof typeof SPACES): (args: string[]) => number {
  const space = new SPACES[spaceName]();

  const bind = (expression: Expression, scope: Scope | null): Reference =>
    space.bind(() => evaluate(expression, scope));

  function evaluate(expression: Expression, scope: Scope | null): Reference {
    if (typeof expression === "string") return evaluateWord(expression, scope);
    const [head, first, second, third] = expression;
    const { length } = expression;
    if (head === "let" && length === 4) {
      const inner = scopeFor(first, scope);
      inner.value = bind(second, inner);
      return evaluate(third, inner);
    }
    if (head === "if" && length === 4) {
      const condition = space.force(evaluate(first, scope));
      return evaluate(condition instanceof BooleanValue && !condition.truth ? third : second, scope);
    }
    if (head === "fn" && length === 3) {
      return new FunctionValue((argument) => {
        const inner = scopeFor(first, scope);
        inner.value = argument;
        return evaluate(second, inner);
      });
    }
    if (head === "print" && length === 2) {
      const value = space.force(evaluate(first, scope));
      console.log(value.show());
      return value;
    }
    const operator = OPERATORS.find(({ symbol }) => symbol === head);
    if (operator && length === 3) return space.operate(operator, evaluate(first, scope), evaluate(second, scope));
    if (length !== 2) throw new ProgramError("a call takes one argument");
    const callee = space.force(evaluate(head, scope));
    if (!(callee instanceof FunctionValue)) throw new ProgramError(`cannot call a ${callee.type.name}`);
    return callee.call(bind(first, scope));
  }

  return (args) => {
    try {
      for (const expression of read(args.join(" "))) evaluate(expression, null);
      return 0;
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      console.error(`error: ${error.message}`);
      return 1;
    }
  };
}
