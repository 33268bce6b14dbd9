// Corners of the standard that conformance tests have shown to be easy to get wrong.
/* eslint-disable no-class-assign, no-dupe-args, no-shadow-restricted-names -- they are among the corners */
const log = [];
const flush = () => console.log(log.splice(0).join(" "));
const noisy = (name, result) => ({ toString: () => (log.push(name), result) });
function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

// A pattern of the program's own gets the receiver as it is.
const receiver = noisy("receiver", "a-b");
const hooked = { [Symbol.match]: false, [Symbol.replace]: (text) => text === receiver };
console.log("".replaceAll.call(receiver, hooked, ""), "".replace.call(receiver, noisy("dash", "-"), "+"));
console.log("".split.call(receiver, "-").join(), "".search.call(receiver, "b"));
flush();

console.log("".search.prototype, "prototype" in Array.from, Array.from.name, "".split.length);

// A pattern reads its flags through its properties.
class Quiet extends RegExp {
  get global() {
    return false;
  }
}
const renamed = Object.defineProperty(/a/g, "flags", { value: "" });
console.log(
  new Quiet("a", "gi").flags,
  attempt(() => "a".replaceAll(renamed, "b")),
);

console.log("caB ab😀".match(/[\p{Ll}--[a]]|[\q{ab}😀]/gv).join(), /a/v.unicode, /a/v.flags);

Math.length = 2;
Math[1] = "one";
console.log([].lastIndexOf.call(Math, "one"));

const shrinking = { first: 1, second: 2 };
console.log(
  JSON.stringify(shrinking, (key, value) => (key === "first" ? delete shrinking.second : (value ?? "deleted"))),
);

// A computed key is converted once, at once, and may turn out to be a symbol.
const target = {};
let rest;
({ [noisy("key", "a")]: (log.push("target"), target).a, ...rest } = { a: 1, b: 2 });
const literal = { [noisy("name", "c")]: log.push("value") };
const symbol = Symbol("s");
const alias = noisy("alias", symbol);
target[alias] = 3;
console.log(rest.b, literal.c, target[symbol], target[alias], alias in target, Object.hasOwn(target, alias));
console.log(
  delete target[alias],
  attempt(() => (log.length ? null : target)[alias]),
);
flush();

// The defaults of parameters do not see the variables of the body.
var place = "outside";
function hides(read = () => place) {
  var place = "inside";
  return read() + " " + place;
}
function repeats(count, read = () => count) {
  var count;
  return [count++, count, read()].join();
}
console.log(hides(), repeats(1));

const backwards = [1, 2, 3];
backwards[Symbol.iterator] = () => [3, 2, 1].values();
const [first, ...others] = backwards;
console.log(first, others.join(), [...backwards].join(), Math.min(...backwards.slice(1)));

// The protocol reads `next` once, and `return` once for its call.
const watched = {
  [Symbol.iterator]: () => ({
    get next() {
      log.push("next");
      return (...args) => ({ value: args.length, done: false });
    },
    get return() {
      log.push("return");
      return () => ({});
    },
  }),
};
function* passOn() {
  yield* watched;
}
const [one, two] = watched;
const [three, four] = passOn();
console.log(one, two, three, four);
flush();
(async () => {
  for await (const count of watched) if (log.push(count) > 2) break;
  flush();
})();

class Orphan extends null {
  static read = () => Orphan.prototype.inherited();
  inherited() {
    return super.anything;
  }
}
class Sealed {
  change() {
    super.value = 1;
  }
  static rename() {
    Sealed = 1;
  }
}
class Moved {
  static self = () => Moved;
}
const original = Moved;
Moved = null;
console.log(attempt(() => Object.freeze(new Sealed()).change()), attempt(Sealed.rename), original.self() === original);
const lazy = {
  get valueOf() {
    log.push("valueOf");
    return () => 1;
  },
};
console.log(lazy + 1, attempt(() => Object.defineProperty([], "length", { value: -1, configurable: true })));
flush();
console.log(attempt(() => Symbol() | lazy), attempt(() => noisy("left", Symbol()) - lazy));
flush();
function GivesSymbol() {
  return Symbol.iterator;
}
console.log(typeof new GivesSymbol());
class Cached {
  get size() {
    return Object.defineProperty(this, "size", { value: 1, writable: true }).size;
  }
}
const cached = new Cached();
cached.size = 5;
cached.size += 1;
console.log(cached.size);
function redeclares() {
  const first = arguments[0];
  var arguments = "replaced";
  return first + arguments;
}
console.log(redeclares("not yet "));
console.log(typeof Function.prototype, Function.prototype(1), Function.prototype.bind(null)());
function Odd() {}
Odd.prototype = 1;
console.log(attempt(Orphan.read));
console.log(Object.getPrototypeOf(new Odd()) === Object.prototype, String(Math), String.raw({ raw: { length: 0.5 } }));
// prettier-ignore
console.log((function (a, a) { a = 3; return [arguments][0]; })(1, 2)[0]);

// Tables are fresh data, however they are made.
// prettier-ignore
const table = { "a b": [[1, -2, null, true]], 7: [[0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9], [0,1,2,3,4,5,6,7,8,9]] };
table[7][1].push("more");
console.log(Object.keys(table).join(), table["a b"][0].join(), table[7][0].length, table[7][1].length);
// prettier-ignore
const rows = (n) => [[n], [1], [2], [3], [4], [5], [6], [7], [8], [9], [0], [1], [2], [3], [4], [5], [6], [7], [8], [9], [0], [1], [2], [3], [4], [5], [6], [7], [8], [9], ["x"], [{ n }]];
rows(1)[1][0] = "changed";
console.log(rows(2)[0][0], rows(2)[1][0], rows(3)[31][0].n);

// In sloppy mode, assigning to a function expression's own name does nothing.
const named = function self() {
  // eslint-disable-next-line no-func-assign -- that is the corner
  (() => (self = 1))();
  return typeof self;
};
console.log(named());
