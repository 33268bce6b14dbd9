// Dictionaries, the functions of Object, apply and bind, and a program's own iterables.

const table: Record<string, number> = { z: 0 };
for (const key of ["b", "10", "01", "2", "-1", "4294967295", "4294967294", "", "0", "1.5"]) table[key] = key.length;
delete table.z;
table.z = 1;
console.log(Object.keys(table).join("|"), Object.values(table).join(), Object.entries(table).join(";"));
for (let i = 0; i < 100; i++) table[`key${i}`] = i;
for (const key in table) if (key.length > 2) delete table[key];
console.log(Object.keys(table).join("|"), table[2], table.absent, Object.hasOwn(table, 10));
for (const key in table) {
  delete table.b;
  console.log(key);
}

class Pair {
  left = 1;
  right = "r";
  swap(): void {}
}

const sparse = ["a"];
sparse[2] = "c";
for (const value of [new Pair(), sparse, "xy", new Uint8Array(2), new Map([[1, 2]]), 5, true]) {
  const owned = ["left", "swap", "0", "1", "length"].map((key) => Object.hasOwn(value as object, key));
  console.log(Object.entries(value).join(";"), owned.join());
}
for (const value of [sparse, "", 5, null, new Error(), new Set()]) console.log(Object.prototype.toString.call(value));
for (const index in sparse) console.log(typeof index, sparse[index]);
console.log(Object.prototype.hasOwnProperty.call(new Pair(), "right"), `${new Pair()}`);

const merged = Object.assign({ left: 0, extra: true }, new Pair(), null, { last: 2.5 });
console.log(Object.entries(merged).join(";"), Object.entries({ first: 1, ...merged, left: 9 }).join(";"));
const rebuilt = Object.fromEntries(new Map(Object.entries({ b: 1, 7: 2 })));
console.log(Object.keys(rebuilt).join(), rebuilt.b);

const samples = [0, -0, NaN, "0", null, undefined, merged];
for (const a of samples) console.log(samples.map((b) => (Object.is(a, b) ? "=" : ".")).join(""));

function describe(this: Pair, ...parts: number[]): string {
  return `${this.right}(${parts.join()})`;
}
console.log(describe.apply(new Pair(), [1, 2]), describe.apply(new Pair()), Math.max.apply(null, [1, 3, 2]));
console.log(describe.bind(new Pair())(1), describe.bind(new Pair(), 1, 2)(3));

class Countdown {
  from = 4;
  [Symbol.iterator](): Iterator<number> {
    let left = this.from;
    return { next: () => (left > 0 ? { value: left--, done: false } : { value: undefined, done: true }) };
  }
}

class Bag {
  items = new Set(["x", "y"]);
  [Symbol.iterator](): Iterator<string> {
    return this.items[Symbol.iterator]();
  }
}

const [four, three] = new Countdown();
const [only, ...rest] = new Bag();
console.log(four, three, only, rest.join(), [...new Countdown()].join(), Array.from(new Bag()).join());
