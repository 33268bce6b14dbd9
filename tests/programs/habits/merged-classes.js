// Objects that are made in different ways and then meet in one operation.

const plain = ["a"];
plain.input = "late";
plain.index = 3;
for (const list of [/b(c)/.exec("abc"), new Array(process.argv.length), plain]) {
  console.log(list.length, Object.keys(list).join());
}

const tag = Symbol("tag");
const tokens = [
  { type: "a", text: "1" },
  { text: "2", type: "b" },
  { type: "c", depth: 3 },
  { type: "d", [tag]: 4 },
  { type: "e", 5: "five" },
  { type: "f", size: 6 },
  { type: "g", size: "seven" },
  { type: "h", isOpen: true },
  { type: "i", href: null },
  {
    get type() {
      return "j";
    },
  },
];
tokens[2][`extra${process.argv.length}`] = "more";
delete tokens[0].text;
for (const token of tokens) {
  const copy = { first: 0, ...token, text: "new" };
  console.log(Object.entries(copy).join(" "), copy[tag]);
}

// Each of these types holds a built-in that the program never gets to use in this way.
for (const [prototype, isUsed] of [
  [Array.prototype, false],
  [{ inherited: 4 }, true],
]) {
  if (isUsed) console.log(Object.create(prototype).inherited);
}
const makers = [Function, Array];
console.log(new makers[Math.min(1, process.argv.length)](2).length);

class Stack extends Array {}
for (const list of [new Uint8Array(2), Uint8Array.prototype, Stack.prototype, [1]]) {
  console.log(list[process.argv.length - 2]);
}

for (const maker of [Object, Stack, Math.max]) {
  if (maker !== Stack) console.log(Function.prototype.toString.call(maker));
}
