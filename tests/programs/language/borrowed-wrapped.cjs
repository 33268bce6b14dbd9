// Wrapper objects, methods on values that they were not written for, and the order of steps in array patterns.
function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name || error;
  }
}

const text = new String("abc");
const boxes = [text, new Number("2"), new Boolean(0), Object(1.5)];
console.log(boxes.map((box) => [typeof box, box + 1, box == box.valueOf(), Object.prototype.toString.call(box)].join()));
console.log(text.length, text[1], text.toUpperCase(), [...text], Object.keys(text), 2 in text, text.hasOwnProperty(3));
console.log(JSON.stringify(boxes, null, new Number(1)), boxes[1].toFixed(1), Number.prototype.toString(2), String.prototype.length);
console.log(attempt(() => Number.prototype.valueOf.call(text)), attempt(() => Map.prototype.has(1)));
console.log(function () { return typeof this + this.length; }.call("four"), Object.keys(Object("hi")));
console.log(attempt(() => Map.prototype.forEach.call(new Set(), () => {})), attempt(() => Set.prototype.has.call(new Map())));
console.log(Set.prototype.keys === Set.prototype.values, [][Symbol.iterator] === [].values, [].lastIndexOf(1, { valueOf: null, toString: null }));

const like = { length: 4, 0: "a", 1: "b", 3: "d" };
const seen = Array.prototype.map.call(like, (item, index, source) => {
  like[3] = "changed";
  return item + (source === like);
});
console.log(seen, Array.prototype.reduceRight.call(like, (all, item) => all + item), Array.prototype.slice.call(like, 1, 3));
console.log(Array.prototype.indexOf.call("xyz", "z"), Array.prototype.some.call("x", (item, index, source) => source instanceof String));

like[Symbol.isConcatSpreadable] = true;
Math.PI = 3;
console.log([0].concat(like), String.prototype.split.call(1.5, "."), Math.PI);

const flag = Object.assign(new Boolean(true), { length: 1, 0: "item" });
console.log(Array.prototype.join.call(flag), Array.prototype.length, attempt(() => Map.prototype.size));
console.log(Object.getOwnPropertyDescriptor(Number, "MAX_VALUE"), delete /a/.lastIndex);

for (const step of [1]) {
  const named = () => step;
  named.name = "renamed";
  console.log(named.name, Object.hasOwn(named, "length"));
}

const log = [];
function* counted() {
  try {
    for (let step = 0; ; step++) yield void log.push(step);
  } finally {
    log.push("closed");
  }
}
const [first = log.push("first"), , third = log.push("third")] = counted();
attempt(() => ([like.x, like[attempt.missing.key]] = counted()));
const [[one], ...others] = new Set(["pq", "r", "s"]);
console.log(log.join(), first, third, one, others);

class Base {}
class Answer extends Base {
  #\u{6F}_ = 1;
  get #\u{6F}() {
    return this.#\u{6F}_;
  }
  constructor(result) {
    if (result !== undefined) return result;
    super();
    this.value = this.#o;
  }
}
console.log(attempt(() => new Answer(42)), attempt(() => new Answer(null)), new Answer([1]), new Answer());
const mark = Symbol("mark");
const pass = (value) => value;
const merged = { ...pass({ a: 1, [mark]: 1 }), ...pass({ b: 2, [mark]: 2 }) };
console.log(merged, Object.prototype.hasOwnProperty.call(merged, mark));
console.log(Object.getOwnPropertyNames(new String("ab")), Object.getOwnPropertyDescriptor(new String("ab"), 0));
