// `arguments`, `new.target`, tags, iterators that close, private brands and `this` before `super`.
function attempt(label: string, action: () => unknown): void {
  try {
    console.log(label, action());
  } catch (error) {
    console.log(label, "throws", error instanceof Error ? error.name : error);
  }
}

function describe(first?: unknown, second = "default", ..._others: unknown[]): string {
  const last = () => arguments[arguments.length - 1];
  return `${arguments.length} ${first} ${second} ${last()} ${Array.prototype.slice.call(arguments, 1)} ${_others}`;
}
function largest(..._values: number[]): number {
  return Math.max.apply(null, arguments as unknown as number[]) + [...arguments].length;
}
console.log(describe(), describe(1), describe(1, "b", true), largest(1, 5, 2), describe.length, Math.max.length);

class AppError extends Error {
  constructor(message: string) {
    super(message);
    Object.setPrototypeOf(this, new.target.prototype);
    this.name = new.target.name;
    if (new.target === AppError) throw new TypeError("abstract");
  }
}
class NotFound extends AppError {}
attempt("concrete", () => `${new NotFound("file")}`);
attempt("abstract", () => new AppError("x").message);

const seen = new Set<TemplateStringsArray>();
function tag(strings: TemplateStringsArray, ...values: unknown[]): string {
  seen.add(strings);
  return `${strings.map((part) => part ?? "?").join("|")} ${strings.raw.join("|")} ${values} ${Object.isFrozen(strings)}`;
}
for (let i = 0; i < 2; i++) console.log(tag`a\t${i}b${"c"}`, tag`\unicode`, String.raw`\d${i}\n`, seen.size);

function countdown(from: number, fails = false): Iterable<number> {
  return {
    [Symbol.iterator]: () => ({
      next: () => (from > 0 ? { value: from--, done: false } : { value: 0, done: true }),
      return() {
        console.log("closed at", from);
        if (fails) throw "from return";
        return { value: 0, done: true };
      },
    }),
  };
}
outer: for (const a of countdown(3)) {
  for (const b of countdown(3)) {
    if (b === 3) continue;
    if (a === 3) continue outer;
    if (a === 2) break;
    break outer;
  }
}
attempt("return", () => { for (const n of countdown(5)) try { return n; } finally { console.log("finally"); } });
attempt("throw", () => { for (const _ of countdown(5, true)) throw "from body"; });
attempt("break", () => { for (const _ of countdown(5, true)) break; });
const [one, two] = countdown(9);
const [a, b, c] = countdown(2);
console.log(one, two, a, b, c, [...countdown(2)]);

class Vault {
  #open(): string { return "open"; }
  static #count(): number { return 1; }
  static peek(other: unknown): string { return (other as any).#open(); }
  static #last = 0;
  #key?: number;
  static note(): number { return (this.#last = 5); }
  static rekey(other: unknown): number { return ((other as any).#key = 1); }
  static count(): number { return this.#count(); }
  static owns(other: object): boolean[] { return [#open in other, #count in other]; }
}
class SubVault extends Vault {}
for (const other of [new SubVault(), {}, undefined]) attempt("brand", () => Vault.peek(other));
attempt("static", () => Vault.count());
attempt("inherited static", () => SubVault.count());
for (const owner of [Vault, SubVault]) attempt("static field", () => owner.note());
for (const other of [new SubVault(), {}]) attempt("field", () => Vault.rekey(other));
console.log(Vault.owns(new Vault()), Vault.owns(Vault));

class Early extends Vault {
  value = 1;
  constructor(calls: number, peeks: boolean) {
    // @ts-expect-error -- the error is the point
    if (peeks) console.log(this.value);
    for (let i = 0; i < calls; i++) super();
  }
}
for (const calls of [0, 1, 2]) attempt(`${calls} calls of super`, () => new Early(calls, false).value);
attempt("this first", () => new Early(1, true).value);

let bumps = 0;
const bumping = { [Symbol.iterator]: () => [++bumps].values() };
console.log([...bumping, bumps]);
