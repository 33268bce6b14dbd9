import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { normalizing } from "../../../../runtime/lib/string/normalizing.ts";
import { textOf } from "./simulated.ts";

vi.mock("../../../../runtime/intrinsics/index.ts", async (original) => ({
  ...(await original()),
  ...(await import("./simulated.ts")).intrinsics,
}));
vi.mock("../../../../runtime/lib/number/index.ts", () => ({ numberToText: String, textToNumber: Number }));
// Untranslated, a memo is computed at each call.
vi.mock("../../../../runtime/rlib.ts", async (original) => {
  const rlib = await original();
  const memo = () => (compute) => {
    const results = new Map();
    return (key) => results.get(key) ?? results.set(key, compute(key)).get(key);
  };
  return { ...rlib, specialize: { ...rlib.specialize, memo } };
});

const FORMS = ["NFC", "NFD", "NFKC", "NFKD"];
const call = (method, text, ...args) => textOf(normalizing[method].call(text, ...args));

const affected = [];
for (let point = 0; point <= 0x10ffff; point++) {
  const marked = `\u0345${String.fromCodePoint(point)}`;
  const isSyllable = point >= 0xac40 && point < 0xd780;
  if (!isSyllable && marked.normalize("NFKD") !== marked) affected.push(marked.slice(1));
}

test.each(FORMS)("%s of every character that it affects, and of its parts", (form) => {
  const text = [...affected, ...affected.map((character) => character.normalize("NFD"))].join(" ");
  expect(call("normalize", text, form).split(" ")).toEqual(text.normalize(form).split(" "));
});

test("mixtures of letters, marks and surrogates", () => {
  const common = fc.constantFrom(..."aesåệω가\u1100\u1161\u11a7\u11a8\u0301\u0302\u0307\u0323\u0345\udc00\ud800");
  const character = fc.oneof(
    common,
    common,
    fc.nat(affected.length - 1).map((index) => affected[index]),
  );
  const property = fc.property(fc.array(character), fc.constantFrom(undefined, ...FORMS), (parts, form) => {
    const text = parts.join("");
    expect(call("normalize", text, form)).toBe(text.normalize(form));
    expect([call("isWellFormed", text), call("toWellFormed", text)]).toEqual([
      text.isWellFormed(),
      text.toWellFormed(),
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
