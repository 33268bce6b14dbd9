// Objects that are used as data: walked, copied and read by computed keys, many kinds at one place.

const text = (parts) => parts.join("");

class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  norm() {
    return Math.abs(this.x) + Math.abs(this.y);
  }
}

const late = { b: 1 };
for (const flag of [true, false]) {
  if (flag) late.z = "z";
  else late.a = [1];
}
late[text(["1", "0"])] = "ten";
late[text(["2"])] = "two";
const records = [
  new Point(1, -2),
  late,
  { name: "n", size: 2, run: () => 3, tags: ["t"] },
  { a: 1 },
  { b: "b" },
  { c: null, a: 2 },
  { d: [1, { e: 2 }] },
  { f: true, g: 1.5, h: "h", i: undefined },
  { j: new Point(0, 1) },
  [7, 8],
];

function copy(value) {
  if (typeof value !== "object" || value === null) return typeof value === "function" ? "fn" : value;
  const result = {};
  for (const key of Object.keys(value)) result[key] = copy(value[key]);
  return result;
}
for (const record of records) console.log(JSON.stringify(copy(record)));

for (const key of text(["a,norm,size,10,nothing"]).split(",")) {
  console.log(records.map((record) => `${+(key in record)}${+Object.hasOwn(record, key)}${typeof record[key]}`).join());
}
for (const record of records.slice(0, -1)) {
  record[text(["si", "ze"])] = 9;
  delete record[text(["a"])];
  console.log(Object.keys(record).join(), record.size, record.a);
}
console.log(records[2].run(), records[0].norm());

const scope = { print: () => "printed", depth: 1 };
for (const name of text(["toString,constructor,x"]).split(",")) scope[name] = () => name;
console.log(`${scope}`, scope[text(["constr", "uctor"])](), scope.print(), Object.keys(scope).join());

const sealed = Object.freeze({ one: 1, two: "2", three: [3], four: null });
try {
  sealed[text(["on", "e"])] = 5;
} catch (error) {
  console.log(error instanceof TypeError, sealed.one);
}

const { b, ...rest } = { first: 0, ...late, last: () => b };
console.log(Object.keys(rest).join(), rest.last(), Object.assign({}, rest, late).z);

const indexed = {};
for (let i = 0; i < 40; i++) indexed[i % 5 ? (i * 37) % 41 : `k${i}`] = i;
console.log(Object.keys(indexed).join());

const bare = { __proto__: null, x: 1, ...{ y: "2" } };
console.log(bare, "toString" in bare, bare[text(["value", "Of"])], bare.__proto__);
console.log(new Point(1, 1).__proto__ === Point.prototype, [].__proto__ === Array.prototype);
const guarded = {};
for (const key of ["a", text(["__pro", "to__"])]) {
  if (key === "__proto__") Object.defineProperty(guarded, key, { value: 2, enumerable: true, writable: true, configurable: true });
  else guarded[key] = 1;
}
console.log(Object.entries(guarded), Object.keys({ ["__proto__"]: 1 }));

const date = new Date(0);
for (const unit of ["Hours", "Minutes"]) date["setUTC" + unit](unit.length);
console.log(date.toISOString());
