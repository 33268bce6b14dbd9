// A Lisp whose symbols are JavaScript's, with integers of any size, ratios and floats.
class Ratio {
  constructor(
    readonly top: bigint,
    readonly bottom: bigint,
  ) {}
  valueOf(): number {
    return Number(this.top) / Number(this.bottom);
  }
  toString(): string {
    return `${this.top}/${this.bottom}`;
  }
}

type Numeric = bigint | Ratio | number;
type Value = Numeric | symbol | boolean | Value[] | ((...args: any[]) => Value);
interface Scope {
  names: Record<symbol, Value>;
  outer?: Scope;
}

const [QUOTE, IF, DEFINE, LAMBDA] = ["quote", "if", "define", "lambda"].map((name) => Symbol.for(name));
const BEGIN = Symbol.for("begin");

function ratio(top: bigint, bottom: bigint): Numeric {
  let [a, b] = [top < 0n ? -top : top, bottom];
  while (b) [a, b] = [b, a % b];
  const divisor = bottom < 0n !== a < 0n ? -a : a;
  return bottom / divisor === 1n ? top / divisor : new Ratio(top / divisor, bottom / divisor);
}

const parts = (x: bigint | Ratio): bigint[] => (typeof x === "bigint" ? [x, 1n] : [x.top, x.bottom]);
const tower =
  (exact: (a: bigint, b: bigint, c: bigint, d: bigint) => Numeric, inexact: (a: number, b: number) => number) =>
  (...args: Numeric[]): Numeric =>
    args.reduce((x, y) => {
      if (typeof x === "number" || typeof y === "number") return inexact(Number(x), Number(y));
      const [[a, b], [c, d]] = [parts(x), parts(y)];
      return exact(a, b, c, d);
    });

const globals: Scope = { names: {} };
const builtIns: Record<string, Value> = {
  "+": tower((a, b, c, d) => ratio(a * d + c * b, b * d), (a, b) => a + b),
  "-": tower((a, b, c, d) => ratio(a * d - c * b, b * d), (a, b) => a - b),
  "*": tower((a, b, c, d) => ratio(a * c, b * d), (a, b) => a * b),
  "/": tower((a, b, c, d) => ratio(a * d, b * c), (a, b) => a / b),
  "<": (a, b) => a < b,
  "=": (a, b) => a == b,
  "eq?": (a, b) => a === b,
  list: (...items) => items,
  gensym: () => Symbol("g"),
};
for (const [name, value] of Object.entries(builtIns)) globals.names[Symbol.for(name)] = value;

function read(tokens: string[]): Value {
  const token = tokens.shift()!;
  if (token === "'") return [QUOTE, read(tokens)];
  if (token !== "(") return isNaN(+token) ? Symbol.for(token) : token.includes(".") ? +token : BigInt(token);
  const list: Value[] = [];
  while (tokens[0] !== ")") list.push(read(tokens));
  tokens.shift();
  return list;
}

function evaluate(form: Value, scope: Scope): Value {
  if (typeof form === "symbol") {
    for (let s: Scope | undefined = scope; s; s = s.outer) if (form in s.names) return s.names[form];
    throw new Error(`unbound: ${form.description}`);
  }
  if (!Array.isArray(form)) return form;
  const [head, ...rest] = form;
  switch (head) {
    case QUOTE:
      return rest[0];
    case IF:
      return evaluate(evaluate(rest[0], scope) ? rest[1] : rest[2], scope);
    case DEFINE:
      scope.names[rest[0] as symbol] = evaluate(rest[1], scope);
      return rest[0];
    case BEGIN:
      return rest.map((part) => evaluate(part, scope)).at(-1)!;
    case LAMBDA:
      return (...args) => {
        const names: Scope["names"] = {};
        (rest[0] as symbol[]).forEach((name, index) => (names[name] = args[index]));
        return evaluate(rest[1], { names, outer: scope });
      };
  }
  return (evaluate(head, scope) as (...args: Value[]) => Value)(...rest.map((part) => evaluate(part, scope)));
}

const show = (value: Value): string => (Array.isArray(value) ? `(${value.map(show).join(" ")})` : String(value));

for (const source of [
  "(define fact (lambda (n) (if (< n 2) 1 (* n (fact (- n 1))))))",
  "(define harmonic (lambda (n) (if n (+ (/ 1 n) (harmonic (- n 1))) 0)))",
  "(list (fact 30) (/ (fact 25) (fact 27)) (harmonic 60) (+ (harmonic 3) 0.5) (/ 6 -4))",
  "(list (< (/ 1 3) 0.34) (< (fact 21) 1.0) (= 2 2.0) (eq? 2 2.0) (eq? (fact 22) (* 22 (fact 21))))",
  "(begin (define g (gensym)) (list g (eq? g g) (eq? g (gensym)) (eq? 'if 'if) '(a (1 2.5))))",
  "(nothing 1)",
  "(1 2)",
]) {
  try {
    const tokens = source.replaceAll("(", " ( ").replaceAll(")", " ) ").replaceAll("'", "' ").split(" ");
    console.log(show(evaluate(read(tokens.filter(Boolean)), globals)));
  } catch (error) {
    console.log(error instanceof TypeError ? "not a procedure" : (error as Error).message);
  }
}
console.log(Object.getOwnPropertySymbols(globals.names).slice(-3), Object.keys(globals.names));
