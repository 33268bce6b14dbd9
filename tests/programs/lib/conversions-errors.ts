// Conversions between types, and the error classes.
class Money {
  constructor(readonly cents: number) {}

  valueOf(): number {
    return this.cents;
  }

  toString(): string {
    return `$${this.cents / 100}`;
  }
}

const zero = process.argv.length - 2;
const values: unknown[] = [undefined, null, true, false, zero, -0, 1, NaN, "", "0", " 1 ", "x", [], [1], {}, new Money(1)];
for (const value of values) {
  console.log(String(value), "" + value, Number(value), Boolean(value), values.map((other) => +(value == other)).join(""));
}
console.log((zero > 0).toString(), (zero === 0).valueOf());

class ParseError extends SyntaxError {
  override name = "ParseError";
}
class Silent extends Error {}

const errors = [
  new Error(),
  Error("called"),
  new TypeError("type", { cause: zero }),
  RangeError("range"),
  new ReferenceError("reference"),
  new EvalError("eval"),
  new URIError("uri"),
  new ParseError("parse", { cause: "input" }),
  new Silent(),
];
for (const error of errors) {
  console.log(`${error}`, error.name, error.message, error.cause, Object.keys(error).join());
  console.log(error instanceof Error, error instanceof RangeError, error instanceof SyntaxError, typeof error.stack);
}
errors[1].name = "";
errors[2].message += "!";
errors[3].stack = "elsewhere";
console.log(String(errors[1]), String(errors[2]), errors[3].stack);
