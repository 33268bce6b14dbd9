// Arithmetic expressions: a recursive union of records, and an error class.

export type Expression =
  | { kind: "number"; value: number }
  | { kind: "variable"; name: string }
  | { kind: "binary"; operator: "+" | "-" | "*" | "/"; left: Expression; right: Expression };

export class ParseError extends SyntaxError {
  override name = "ParseError";

  constructor(
    message: string,
    readonly position: number,
  ) {
    super(message);
  }
}

export function parse(source: string): Expression {
  let position = 0;

  function peek(): string {
    while (source[position] === " ") position++;
    return source.charAt(position);
  }

  function takeWhile(characters: string): string {
    const start = position;
    while (position < source.length && characters.includes(source[position])) position++;
    return source.slice(start, position);
  }

  function operand(): Expression {
    if (peek() === "(") {
      position++;
      const inner = sum();
      if (peek() !== ")") throw new ParseError("expected ')'", position);
      position++;
      return inner;
    }
    const digits = takeWhile("0123456789.");
    if (digits !== "") return { kind: "number", value: Number(digits) };
    const name = takeWhile("abcdefghijklmnopqrstuvwxyz");
    if (name !== "") return { kind: "variable", name };
    throw new ParseError("expected an operand", position);
  }

  function product(): Expression {
    let left = operand();
    for (let operator = peek(); operator === "*" || operator === "/"; operator = peek()) {
      position++;
      left = { kind: "binary", operator, left, right: operand() };
    }
    return left;
  }

  function sum(): Expression {
    let left = product();
    for (let operator = peek(); operator === "+" || operator === "-"; operator = peek()) {
      position++;
      left = { kind: "binary", operator, left, right: product() };
    }
    return left;
  }

  const whole = sum();
  if (peek() !== "") throw new ParseError("expected an operator", position);
  return whole;
}

export function evaluate(expression: Expression, lookUp: (name: string) => number): number {
  if (expression.kind === "number") return expression.value;
  if (expression.kind === "variable") return lookUp(expression.name);
  const left = evaluate(expression.left, lookUp);
  const right = evaluate(expression.right, lookUp);
  switch (expression.operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
  }
}
