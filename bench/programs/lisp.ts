// A Lisp with cons cells, interned symbols, closures and proper tail calls.

class Sym {
  private static readonly table = new Map<string, Sym>();

  private constructor(readonly name: string) {}

  static of(name: string): Sym {
    let symbol = Sym.table.get(name);
    if (symbol === undefined) Sym.table.set(name, (symbol = new Sym(name)));
    return symbol;
  }
}

class Cons {
  constructor(readonly car: Value, readonly cdr: Value) {}
}

class Lambda {
  constructor(readonly params: Value, readonly body: Value, readonly scope: Scope | null) {}
}

type Builtin = (args: Value[]) => Value;
type Value = number | boolean | null | Sym | Cons | Lambda | Builtin;

interface Scope {
  readonly name: Sym;
  value: Value;
  readonly outer: Scope | null;
}

function pair(value: Value): Cons {
  if (value instanceof Cons) return value;
  throw new TypeError(`not a pair: ${show(value)}`);
}

function num(value: Value): number {
  if (typeof value === "number") return value;
  throw new TypeError(`not a number: ${show(value)}`);
}

function sym(value: Value): Sym {
  if (value instanceof Sym) return value;
  throw new TypeError(`not a symbol: ${show(value)}`);
}

const list = (items: Value[]): Value => items.reduceRight<Value>((rest, item) => new Cons(item, rest), null);

function show(value: Value): string {
  if (value === null) return "()";
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return value ? "#t" : "#f";
  if (value instanceof Sym) return value.name;
  if (!(value instanceof Cons)) return "#<procedure>";
  const parts: string[] = [];
  let rest: Value = value;
  for (; rest instanceof Cons; rest = rest.cdr) parts.push(show(rest.car));
  if (rest !== null) parts.push(".", show(rest));
  return `(${parts.join(" ")})`;
}

const [QUOTE, IF, DEFINE, SET, LAMBDA, LET] = ["quote", "if", "define", "set!", "lambda", "let"].map((name) => Sym.of(name));

function read(source: string): Value[] {
  const spaced = source.replaceAll("(", " ( ").replaceAll(")", " ) ").replaceAll("'", " ' ").replaceAll("\n", " ");
  const tokens = spaced.split(" ").filter((token) => token !== "");
  let position = 0;
  function form(): Value {
    if (position === tokens.length) throw new SyntaxError("unexpected end of input");
    const token = tokens[position++];
    if (token === "'") return list([QUOTE, form()]);
    if (token === "#t" || token === "#f") return token === "#t";
    if (token !== "(") return Number.isNaN(Number(token)) ? Sym.of(token) : Number(token);
    const items: Value[] = [];
    while (tokens[position] !== ")") items.push(form());
    position++;
    return list(items);
  }
  const forms: Value[] = [];
  while (position < tokens.length) forms.push(form());
  return forms;
}

const BUILTINS: [string, Builtin][] = [
  ["+", (args) => args.reduce<number>((sum, arg) => sum + num(arg), 0)],
  ["*", (args) => args.reduce<number>((product, arg) => product * num(arg), 1)],
  ["-", ([a, b]) => num(a) - num(b)],
  ["mod", ([a, b]) => num(a) % num(b)],
  ["<", ([a, b]) => num(a) < num(b)],
  ["eq?", ([a, b]) => a === b],
  ["cons", ([a, b]) => new Cons(a, b)],
  ["car", ([a]) => pair(a).car],
  ["cdr", ([a]) => pair(a).cdr],
  ["null?", ([a]) => a === null],
  ["pair?", ([a]) => a instanceof Cons],
  ["list", list],
];

const globals = new Map<Sym, Value>();
for (const [name, builtin] of BUILTINS) globals.set(Sym.of(name), builtin);

function find(name: Sym, scope: Scope | null): Scope | null {
  while (scope !== null && scope.name !== name) scope = scope.outer;
  return scope;
}

function evaluate(expr: Value, scope: Scope | null): Value {
  for (;;) {
    if (expr instanceof Sym) {
      const local = find(expr, scope);
      const value = local === null ? globals.get(expr) : local.value;
      if (value === undefined) throw new ReferenceError(`unbound symbol: ${expr.name}`);
      return value;
    }
    if (!(expr instanceof Cons)) return expr;
    const { car: head, cdr: rest } = expr;
    let body: Value;
    switch (head) {
      case QUOTE:
        return pair(rest).car;
      case IF: {
        const branches = pair(pair(rest).cdr);
        expr = evaluate(pair(rest).car, scope) !== false ? branches.car : pair(branches.cdr).car;
        continue;
      }
      case DEFINE: {
        const signature = pair(pair(rest).car);
        globals.set(sym(signature.car), new Lambda(signature.cdr, pair(rest).cdr, scope));
        return signature.car;
      }
      case SET: {
        const local = find(sym(pair(rest).car), scope);
        if (local === null) throw new ReferenceError("set! needs a local variable");
        return (local.value = evaluate(pair(pair(rest).cdr).car, scope));
      }
      case LAMBDA:
        return new Lambda(pair(rest).car, pair(rest).cdr, scope);
      case LET:
        for (let bindings = pair(rest).car; bindings instanceof Cons; bindings = bindings.cdr) {
          const { car: name, cdr: init } = pair(bindings.car);
          scope = { name: sym(name), value: evaluate(pair(init).car, scope), outer: scope };
        }
        body = pair(rest).cdr;
        break;
      default: {
        const callee = evaluate(head, scope);
        const args: Value[] = [];
        for (let arg = rest; arg instanceof Cons; arg = arg.cdr) args.push(evaluate(arg.car, scope));
        if (typeof callee === "function") return callee(args);
        if (!(callee instanceof Lambda)) throw new TypeError(`not a procedure: ${show(callee)}`);
        scope = callee.scope;
        let params = callee.params;
        for (const value of args) {
          scope = { name: sym(pair(params).car), value, outer: scope };
          params = pair(params).cdr;
        }
        body = callee.body;
      }
    }
    let step = pair(body);
    for (; step.cdr instanceof Cons; step = step.cdr) evaluate(step.car, scope);
    expr = step.car;
  }
}

const PRELUDE = `
(define (fold f acc xs) (if (null? xs) acc (fold f (f acc (car xs)) (cdr xs))))
(define (map f xs) (if (null? xs) '() (cons (f (car xs)) (map f (cdr xs)))))
(define (range a b) (if (< a b) (cons a (range (+ a 1) b)) '()))
(define (tak x y z) (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))
(define (generator seed) (lambda () (set! seed (mod (+ (* seed 75) 74) 65537)) seed))
(define (merge a b)
  (if (null? a) b (if (null? b) a
    (if (< (car b) (car a)) (cons (car b) (merge a (cdr b))) (cons (car a) (merge (cdr a) b))))))
(define (split xs a b k) (if (null? xs) (k a b) (split (cdr xs) (cons (car xs) b) a k)))
(define (sort xs)
  (if (null? (cdr xs)) xs (split xs '() '() (lambda (a b) (merge (sort a) (sort b))))))
(define (sorted-hash seed)
  (let ((next (generator seed)) (xs (map (lambda (i) (next)) (range 0 150))))
    (fold (lambda (h x) (mod (+ (* h 31) x) 1000003)) 0 (sort xs))))
(define (derive e)
  (if (pair? e)
    (let ((a (car (cdr e))) (b (car (cdr (cdr e)))))
      (if (eq? (car e) '+) (list '+ (derive a) (derive b)) (list '+ (list '* (derive a) b) (list '* a (derive b)))))
    (if (eq? e 'x) 1 0)))
(define (leaves e) (if (pair? e) (fold + 0 (map leaves e)) 1))
(define (even? n) (if (eq? n 0) #t (odd? (- n 1))))
(define (odd? n) (if (eq? n 0) #f (even? (- n 1))))
`;

function main(rounds: number): void {
  for (const form of read(PRELUDE)) evaluate(form, null);
  const jobs = [
    "(tak 12 (+ 7 (mod round 2)) 4)",
    "(sorted-hash round)",
    "(leaves (derive (derive (derive '(* (+ x 3) (* x (+ y (* x x))))))))",
    "(if (even? (+ 3000 (mod round 7))) 1 0)",
  ];
  for (const form of read(jobs.join("\n"))) {
    let total = 0;
    for (let round = 0; round < rounds; round++) {
      total += num(evaluate(form, { name: Sym.of("round"), value: round, outer: null }));
    }
    console.log(`${show(form)}: ${total}`);
  }
}

const n = process.argv.length > 2 ? parseInt(process.argv[2], 10) : 100;
main(n);
