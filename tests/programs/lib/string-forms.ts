// Latin-1, UTF-16 and rope strings behave alike, and long concatenations stay linear.
const zero = process.argv.length - 2;

function ropeOf(text: string): string {
  let rope = "";
  for (let index = zero; index < text.length; index++) rope += text[index];
  return rope;
}

/** A long slice of UTF-16 text stays UTF-16, whatever it holds. */
const widened = (text: string): string => (text + "Ω").slice(zero, -1);

const stem = "the quick brown fox jumps over the lazy dog, déjà vu. ".repeat(2 + zero);
const texts = [stem, ropeOf(stem), widened(stem), ropeOf(stem + "a"), widened(stem + "b"), ropeOf(stem + "Ω")];
const seen = new Map<string, number>();
for (const a of texts) {
  seen.set(a, (seen.get(a) ?? 0) + 1);
  console.log(texts.map((b) => (a === b ? "=" : a < b ? "<" : ">")).join(""), a.length, a.charCodeAt(a.length - 1));
}
console.log([...seen.values()].join());

// However they are made, the empty string and single characters equal their literals.
for (const text of texts) {
  const made = [text.slice(4, 5), text[4], text.charAt(4), text.at(4), "Q".toLowerCase(), "q".repeat(1 + zero)];
  const empty = [text.slice(5, 5), text.charAt(-1), text.repeat(zero), " \t".trim(), text.replace(text, "")];
  console.log(
    made.every((one) => one === "q"),
    empty.every((none) => none === ""),
  );
}
console.log("\u0178".toLowerCase() === "ÿ", "\u212a".toLowerCase() === "k", String.fromCharCode(0x10041 + zero) === "A");

let appended = "";
let prepended = "";
for (let step = zero; step < 300000; step++) {
  appended += step % 7;
  prepended = (step % 7) + prepended;
}
const both = appended + "€" + prepended;
console.log(both.length, both.indexOf("€"), both.slice(299995, 300006), appended.slice(-5), prepended.slice(0, 5));
console.log(both === both.split("").reverse().join(""), appended < prepended);

let doubled = "ab";
try {
  for (;;) doubled += doubled;
} catch (error) {
  console.log(String(error), doubled.length);
}

const mixed = "a😀\ud83d\ud83d\ude00\ude00é".slice(zero);
for (const character of mixed) console.log(character, character.length, character.codePointAt(0));
console.log(mixed.charCodeAt(99), mixed[99], mixed.at(-99), mixed.codePointAt(99), mixed.charCodeAt(99) > 0);
