const attempt = (run: () => unknown): unknown => {
  try {
    return run();
  } catch (error) {
    return (error as Error).name;
  }
};

const SECRET = Symbol("secret");
const TWIN = Symbol("secret");
const SHARED = Symbol.for("shared");
const made = [1, 2].map((n) => Symbol(`made ${n}`));
const symbols: any[] = [SECRET, TWIN, Symbol.for("sha" + "red".repeat(made.length - 1)), Symbol.iterator, Symbol(), ...made];

class Box {
  [SECRET] = 1;
  visible = true;
  get [SHARED](): string {
    return "getter";
  }
  [TWIN](): number {
    return this[SECRET] + 1;
  }
  get [Symbol.toStringTag](): string {
    return "Crate";
  }
}

const box: any = new Box();
const plain: any = { a: 1, [SHARED]: 2, [made[0]]: 3 };
for (const key of symbols) {
  console.log(key, String(key), key.description, Symbol.keyFor(key), key === SHARED, key == symbols[0], key instanceof Object);
  console.log(typeof box[key], key in box, Object.hasOwn(box, key), plain[key], typeof [1][key], typeof "text"[key]);
}
box[symbols[0]]++;
console.log(box[TWIN](), box, `${box}`, Object.keys(box), JSON.stringify([SECRET, { a: SECRET, [SECRET]: 1 }]));
console.log(delete plain[SHARED], SHARED in plain, plain, { ...plain }, Object.assign({}, box, { b: 1 }));
console.log(delete plain[made[0]], plain, Object.getOwnPropertySymbols(box), Object.prototype.toString.call(SECRET));
console.log(attempt(() => symbols[0] + ""), attempt(() => +symbols[0]), attempt(() => `${symbols[0]}`), attempt(() => new (Symbol as any)()));
console.log(attempt(() => (Object.freeze({ a: 1 } as any)[made[1]] = 1)), attempt(() => "a" in symbols[0]), !symbols[0]);

const weak = new WeakMap<any, number>([[SECRET, 1], [made[0], 2]]);
console.log(symbols.map((key) => weak.get(key)), attempt(() => weak.set(SHARED, 1)), new Set([...symbols, SHARED]).size);

class Even {
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "number" && value % 2 === 0;
  }
  #own(): number {
    return 1;
  }
  run(): number {
    return this.#own();
  }
}
const Named = { [Symbol.hasInstance]: (value: any) => value.name };
for (const value of [2, 3, new Even(), { name: "x" }] as any[]) console.log(value instanceof Even, value instanceof (Named as any));

const hinted: any = { [Symbol.toPrimitive]: (hint: string) => (hint === "number" ? 2 : hint) };
const bare: any = { toString: null, valueOf: () => 5 };
const counter: any = Object.assign(() => 0, { valueOf: () => 4 });
console.log(new Even().run(), hinted > 1, hinted == "default", hinted * 2, `${bare}`, counter + 1, (attempt as any) * 2);

const wide = new BigInt64Array([1n, -2n, 2n ** 63n]);
const unsigned = new BigUint64Array(wide.buffer);
unsigned[0] += 2n ** 64n + 2n ** 40n;
console.log(wide, unsigned.toSorted(), wide.indexOf(-2n), attempt(() => wide.fill(1 as any)), ["a", "b"][1n as any]);

const described = Symbol("described");
const descriptors = Object.getOwnPropertyDescriptors({ plain: 1, [described]: 2 });
const rebuilt: any = Object.defineProperties({}, descriptors);
console.log(descriptors[described as any], rebuilt.plain, rebuilt[described]);
