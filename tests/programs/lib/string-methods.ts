// String methods, at the edges of their arguments.
const zero = process.argv.length - 2;
const show = (...values: unknown[]): void => console.log(values.map((value) => `<${value}>`).join(""));

function attempt(run: () => string): string {
  try {
    return run();
  } catch (error) {
    return String(error);
  }
}

const positions = [undefined, NaN, -Infinity, -9, -2, -0.5, 0, 1.9, 3, 6, 7, 2 ** 32 + 1, Infinity];
for (const text of ["", "abcabc", "aΩcaΩc"]) {
  for (const at of positions) {
    show(text.at(at!), text.charAt(at!), text.charCodeAt(at!), text.codePointAt(at!), text[at!]);
    show(...positions.map((end) => `${text.slice(at, end)} ${text.substring(at!, end)} ${text.substr(at!, end)}`));
    for (const part of ["", "a", "ca", "Ωc"]) {
      show(text.indexOf(part, at), text.lastIndexOf(part, at), text.includes(part, at));
      show(text.startsWith(part, at), text.endsWith(part, at), text.split(part, at).join("|"));
    }
  }
}

for (const count of [-1, -0.5, zero, 1, 2.9, 7, NaN, Infinity, 2 ** 30]) {
  show(
    attempt(() => "ab".repeat(count)),
    attempt(() => "".repeat(count)),
    attempt(() => "ab".padStart(count)),
    attempt(() => "ab".padEnd(count, "xΩ")),
    attempt(() => "ab".padStart(count, "")),
  );
}

for (const replacement of ["", "$", "$$", "[$&]", "$`|$'", "$1$<x>$0", "$$&$"]) {
  show("a-b-c".replace("-", replacement), "a-b-c".replaceAll("-", replacement), "ab".replaceAll("", replacement));
}
show("aaaaa".replaceAll("aa", (match, position, whole) => `${match}${position}${whole.length}$&`));

for (const text of ["", " \t\n", "\ufeff\u00a0 x y\u2028\u3000", "\u180ex\u200b"]) {
  show(text.trim().length, text.trimStart().length, text.trimEnd().length);
}

for (const text of ["@AZ[`az{", "Straße ÿµ", "İıſ", "ΟΔΟΣ Σ ΑΣ.Α ΑΣ'", "ŉǰﬃᾳ", "ǅĀāĂă", "𐐀𐐨\ud801"]) {
  show(text.toUpperCase(), text.toLowerCase());
}

for (const code of [65, 0x20ac, 0x1f600, 0xd800, 0x110000, -1, 66.5, NaN]) {
  show(
    String.fromCharCode(code),
    String.fromCharCode(code, code + 1),
    attempt(() => String.fromCodePoint(code)),
  );
}
show("a".concat(), "a".concat("b"), "a".concat("b", "c".repeat(2 + zero)), "a".toString(), "a".valueOf());

const accented = "Crème brûlée ﬁ ① 한글 s\u0307\u0323";
for (const form of ["NFC", "NFD", "NFKC", "NFKD", "nfc"]) {
  try {
    console.log(JSON.stringify([...accented.normalize(form)].map((character) => character.codePointAt(0))));
  } catch (error) {
    console.log(String(error));
  }
}
console.log(accented.normalize("NFD").slice(0, 9).normalize(), "plain".normalize());
console.log("a\ud800😀".isWellFormed(), "😀".isWellFormed(), "a\ud800😀\udc00".toWellFormed());
console.log(accented.toLocaleUpperCase(), "İI".toLocaleLowerCase("en-US"));
