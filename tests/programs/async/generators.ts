// Generators: resuming inside nested loops, delegation, interruption, and what they are as objects.
function attempt(title: string, action: () => unknown): void {
  try {
    console.log(title, action());
  } catch (error) {
    console.log(title, "threw", error instanceof Error ? error.name : error);
  }
}

function* nested(limit: number) {
  outer: for (let a = 0; a < limit; a++) {
    if (a === 1) yield `a${a}`;
    for (let b = 0; b < limit; b++) {
      let c = 0;
      do {
        if ((a + b + c) % 3 === 0) yield `${a}${b}${c}`;
        if (a === 2 && b === 2) continue outer;
        if (a === 3 && b === 1) {
          yield "last";
          break outer;
        }
      } while (++c < 2);
    }
    while (a === 0) {
      yield "once";
      break;
    }
  }
}
console.log([...nested(5)].join(" "));

function* closures() {
  const readers: (() => number)[] = [];
  for (let i = 0; i < 3; i++) readers.push(((step: number) => () => i * step)(yield i));
  return readers.map((read) => read());
}
const reading = closures();
console.log(reading.next(), reading.next(1.5), reading.next(2), reading.next(3), reading.next());

function* operands(): Generator<number, unknown, number> {
  const list = [yield 1, ...[yield 2], { x: yield 3, [`k${yield 4}`]: 0 }];
  list.push(Math.max(yield 5, 2) + (yield 6));
  return list;
}
const feeding = operands();
let fed = feeding.next();
while (!fed.done) fed = feeding.next(fed.value * 10);
console.log(fed.value);

function* defaults(a = console.log("default ran"), { b }: { b?: number } = {}, ...rest: number[]) {
  yield [a, b, rest];
}
const lazy = defaults();
console.log("called", lazy, defaults, lazy.next(), `${lazy}`, Object.keys(lazy), lazy[Symbol.iterator]() === lazy);
attempt("bad parameter", () => defaults(undefined, null as never));

function* stubborn() {
  try {
    try {
      yield 1;
    } finally {
      yield 2;
    }
  } catch (error) {
    yield `caught ${error}`;
  } finally {
    return "overridden";
  }
}
const held = stubborn();
console.log(held.next(), held.return("r"), held.throw("t"), held.next(), held.return("again"));

function handWritten(methods: string): Iterable<unknown> {
  const next = (sent: unknown) => ({ done: false, value: `got ${sent}` });
  const close = (value: unknown) => ({ done: true, value: `closed with ${value}` });
  const recover = (error: unknown) => ({ done: true, value: `recovered from ${error}` });
  const iterator = methods === "" ? { next } : methods === "r" ? { next, return: close } : { next, throw: recover };
  return { [Symbol.iterator]: () => iterator };
}
function* through(source: Iterable<unknown>): Generator<unknown, unknown> {
  yield `result ${yield* source}`;
}
for (const methods of ["", "r", "t"]) {
  const [a, b] = [through(through(handWritten(methods))), through(handWritten(methods))];
  console.log(a.next("lost"), a.next("x"), a.return(5), b.next());
  attempt("throw", () => b.throw("e"));
}
const overArray = through([1, 2]);
overArray.next();
attempt("array has no throw", () => overArray.throw("e"));
console.log([...through(new Map([[1, 2]])), ...through("a😀"), ...through(new Set("zz")), ...through(new Uint8Array(1))]);
attempt("not iterable", () => through(5 as never).next());

function* noisy(name: string) {
  try {
    for (let i = 0; ; i++) yield i;
  } finally {
    console.log("closed", name);
  }
}
const [zero, , two] = noisy("pattern");
attempt("mapper", () => Array.from(noisy("from"), (n) => (n > two ? (null as never as number[]).length : zero)));
attempt("entries", () => new Map(noisy("map") as never));
for (const _ of through(noisy("inner"))) break;

type Tree = { kind: "leaf"; value: number } | { kind: "add" | "mul"; left: Tree; right: Tree } | { kind: "ask" };
function* evaluate(tree: Tree): Generator<string, number, number> {
  switch (tree.kind) {
    case "leaf":
      return tree.value;
    case "ask":
      return yield "number?";
    case "add":
      return (yield* evaluate(tree.left)) + (yield* evaluate(tree.right));
    default:
      return (yield* evaluate(tree.left)) * (yield* evaluate(tree.right));
  }
}
const grow = (depth: number): Tree =>
  depth === 0 ? { kind: "ask" } : { kind: depth % 2 ? "add" : "mul", left: grow(depth - 1), right: { kind: "leaf", value: depth } };
const machine = evaluate({ kind: "add", left: grow(6), right: grow(3) });
console.log(machine.next(), machine.next(2), machine.next(0.5));

class Ring<T> {
  #items: T[];
  constructor(...items: T[]) {
    this.#items = items;
  }
  *[Symbol.iterator]() {
    yield* this.#backwards();
  }
  *#backwards() {
    for (let i = this.#items.length; i-- > 0; ) yield this.#items[i];
  }
  static *of(n: number) {
    yield* new Ring(n, arguments.length);
  }
}
console.log(...new Ring("a", "b"), Math.max(...Ring.of(7)), Object.fromEntries(new Ring(["k", 1], ["j", 2])));
console.log([1][Symbol.iterator]().next(), "😀b"[Symbol.iterator]().next(), new Set([3]).entries().next());

// The string that is saved first equals a constant, but is not that constant.
function* narrowed(text: string) {
  yield text;
  if (text !== "ab" && text !== "cd") return;
  yield 0;
  yield text === "ab";
}
console.log(...narrowed(["a", "b"].join("")));
