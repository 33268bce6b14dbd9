// Constant patterns, through every method that takes one.
const line = "ada=36, bob=41";
const pair = /(?<name>\w+)=(?<age>\d+)(!)?/;
const match = pair.exec(line)!;
const [whole, name, ...others] = match;
console.log(match, whole, name, others, match.index + 1, Object.keys(match), Array.isArray(match));
console.log(match.slice(1).map((part) => part?.length), { ...match.groups }, match.groups!.age, "index" in match);
console.log(/(?<x>b)(c)?/d.exec("ab"), /b/d.exec("ab")!.indices, line.match(/\d+/g), line.match(/z/g) || []);
console.log(line.match("b.b"), line.search("\\d"), [...line.matchAll("[a-d]{2}" as never)].map((found) => found.index));

console.log(/a\/[/]/gi, [/x/y, { deep: { er: { est: /y/ } } }], new RegExp(""), RegExp("a/\n", "mg"), `${pair}`);
console.log(Object.assign(/k/, { label: 1 }), RegExp(pair) === pair, new RegExp(pair) === pair, new RegExp(pair, "y").flags);
console.log(pair.global, pair.source, pair instanceof RegExp, Object.keys(pair), JSON.stringify([pair, match]));

console.log(line.replace(/(\w+)=(\d+)/g, (_, who, age, at, all) => `${who.toUpperCase()}${+age + 1}@${at}/${all.length}`));
console.log(line.replace(pair, (...args) => JSON.stringify(args)), line.replaceAll(/(?<n>\d)\d/g, "$<n>0$$$2"));
console.log("abcde".replace(/(a)(b)(c)(d)(e)/, (_, a, b, c, d, e, at) => e + d + c + b + a + at));
console.log("a1b2".replace(/\d/g, (digit) => digit.replace(/./, "<$&Ω>")), "Ωé".replace(/ω/i, ""), "x".replace(/x/, ""));
console.log("a, b,c".split(/\s*(,)\s*/, 4), "😀é".split(/(?:)/u), "".split(/(?:)/), "long ".repeat(9).concat("end").split(/ /).length);

const sticky = /\d+|\s/y;
for (const start of [0, 2.7, "3", -1, 99, NaN]) {
  sticky.lastIndex = start as never;
  console.log(sticky.test("12 45"), sticky.lastIndex);
}
console.log(/(?<=(\d+)(\d+))$/.exec("1053")!.slice(), /(é)\1/i.test("éÉ"), /\p{Script=Runic}/u.test("ᚠ"), /^(?:a|ab)*$/.test("ab".repeat(50_000)));

class Keyword extends RegExp {
  uses = 0;
  constructor(word: string) {
    super(word, "i");
  }
}
console.log(new Keyword("if"), "IF".replace(new Keyword("if"), "when"));
const shout = { [Symbol.replace]: (text: string, suffix: string) => text + suffix };
console.log("hey".replace(shout, "!"));

for (const misuse of [() => line.startsWith(/a/ as never), () => line.matchAll(/a/), () => new RegExp("(?<a"), () => new RegExp("a", "gg")]) {
  try {
    misuse();
  } catch (error) {
    console.log(String(error));
  }
}
console.log(Object.prototype.toString.call(/a/), String("a".matchAll(/a/g)), structuredClone({ pattern: /a/gi }));
