// `arguments`, borrowed methods, descriptors and globals, in sloppy mode.
const slice = Array.prototype.slice;
const tagOf = (value) => Object.prototype.toString.call(value);
function describe(list) {
  return [tagOf(list), Array.isArray(list), list.length, slice.call(list, 1), Object.keys(list), [...list]];
}
function passes() {
  return describe(arguments);
}
function shifts() {
  const first = [].shift.call(arguments);
  arguments[0] += "!";
  return first + [].join.call(arguments, "+");
}
function defaults(a, b) {
  a = a || "none";
  b = "second";
  return [].slice.call(arguments).join();
}
console.log(passes(1, "two"), shifts("a", "b", "c"), defaults(0), defaults(0, 1, 2));

function Bag() {}
Bag.prototype.push = Array.prototype.push;
Bag.prototype.sort = Array.prototype.sort;
const bag = new Bag();
console.log(bag.push(3, 1), bag.push(2), bag.sort() === bag, bag, [].pop.call(bag), bag.length);
const bytes = Uint8Array.of(1, 2, 3);
[].forEach.call(bytes, (byte, index) => (bytes[index] = byte * 2));
console.log(slice.call(bytes), [].map.call("ab", (c) => c + c), slice.call({ length: 3, 0: "x", 2: "z" }));
console.log(String.prototype.slice.call(12345, 1, 3));
try {
  Map.prototype.has.call({}, 1);
} catch (error) {
  console.log(error.name);
}
const given = [1, 2, 3].map((n) => n);
((...rest) => rest.push(4)).apply(null, given);
console.log(given);

const { hasOwn, addTen } = require("./modules/bound.cjs");
console.log(hasOwn({ a: 1 }, "a"), hasOwn({}, "toString"), addTen(...given));

function define(object, key, value) {
  if (key in object) Object.defineProperty(object, key, { value, enumerable: true, configurable: true, writable: true });
  else object[key] = value;
}
class Account {
  constructor(secret) {
    define(this, "owner", "ann");
    define(this, "total", 5);
    Object.defineProperty(this, "secret", { value: secret });
    for (const name of Object.getOwnPropertyNames(Account.prototype)) {
      if (name !== "constructor") Object.defineProperty(this, name, { value: this[name].bind(this), writable: true });
    }
  }
  reveal() {
    return this.secret + this.total;
  }
}
const account = new Account(37);
account.secret = 0;
const { reveal } = account;
console.log(account, delete account.secret, reveal(), { ...account }, Object.getOwnPropertyDescriptor(account, "secret"));
try {
  Object.defineProperty(account, "secret", { value: 1 });
} catch (error) {
  console.log(error.name, Object.getOwnPropertyNames([7]));
}

console.log(typeof window, typeof leaked, typeof globalThis.process, typeof Object.getOwnPropertySymbols);
leaked = 1;
globalThis.leaked += true;
console.log(typeof leaked, leaked, undefined + 1, new Object(given) === given);
try {
  missingName;
} catch (error) {
  console.log(error.message);
}
const root = typeof self === "object" ? self : typeof global === "object" ? global : Function("return this")();
const names = "floor max".split(" ");
console.log(root.Math === Math, Math[names[0]](2.5), (5)[names[1]], "text"[names[0]], given[names[1]]);

const { weakSet, weakHas, mapSize, typedTag } = require("./modules/kept-methods.cjs");
const weak = new WeakMap();
console.log(weakHas(weakSet(weak, names, 1), names), weakHas(weak, root), mapSize(new Map([[1, 2]])));
console.log([new Uint8Array(1), [], null].map((value) => typedTag(value)));
