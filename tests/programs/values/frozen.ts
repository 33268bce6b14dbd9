// Values that were made at build time meet equal ones that are made at run time.
const KEY = Symbol("key");
const LATE = Symbol.for("late");
const factorials = [1n];
for (let n = 1n; n <= 25n; n++) factorials.push(factorials.at(-1)! * n);
const names = new Map<unknown, string>([...factorials.map((f, n): [bigint, string] => [f, `${n}!`]), [KEY, "key"]]);
const weak = new WeakMap<any, number>([[KEY, 1]]);
const table = new BigUint64Array([2n ** 63n, 5n]);
const records = [{ id: 1n, [KEY]: "first" }, { id: -(2n ** 70n), [KEY]: "second" }];
const hidden = { deep: { deeper: [LATE] } };
const Kind = { a: Symbol("a"), b: Symbol("b") } as const;
const sizes: Record<symbol, number> = { [Kind.a]: 1, [Kind.b]: 2 };

class Money {
  #cents = 1999n;
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `$${this.#cents / 100n}\n.${this.#cents % 100n}`;
  }
}

const attempt = (run: () => unknown): unknown => {
  try {
    return run();
  } catch (error) {
    return (error as Error).name;
  }
};

export function main(args: string[]): void {
  const late = Symbol.for(`late${args.join()}`);
  const large = factorials[24] * BigInt(25 + args.length);
  console.log(names.get(large), names.get(large / factorials[24] - 1n), names.get(KEY), weak.get(KEY), table[0] + table[1]);
  console.log(records, late === hidden.deep.deeper[args.length], Object.values(Kind).map((kind) => sizes[kind]++), sizes);
  const { [KEY]: label, ...rest } = records[args.length];
  console.log(label, rest, { price: new Money() }, { 1n: "one" }, structuredClone([large]), parseInt(large as any));
  const misuses: ((value: any) => unknown)[] = [
    (value) => JSON.stringify({ value }),
    (value) => [value, 1].sort().length,
    (value) => [value].join(),
    (value) => "ab".repeat(value),
    (value) => isNaN(value),
    (value) => new Uint8Array(1).fill(value),
    (value) => new Error(value).message,
    (value) => Array(value).length,
    (value) => Array.from(value).length,
    (value) => [...value],
    (value) => Object.entries({ ...value }),
    (value) => structuredClone(value),
    (value) => Object.getPrototypeOf(value) === value.constructor.prototype && Object.isFrozen(value),
    (value) => new WeakRef(value).deref(),
    (value) => "2".includes(value),
    (value) => [value.length, value[0]],
  ];
  for (const value of [2n, KEY]) console.log(misuses.map((misuse) => String(attempt(() => misuse(value)))).join(" "));
}
