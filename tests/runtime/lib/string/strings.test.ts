import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { TYPE_LATIN1, TYPE_UTF16 } from "../../../../runtime/gc/layout.ts";
import { concat, stringCompare, stringEquals, stringHash } from "../../../../runtime/lib/string/core.ts";
import { flatten } from "../../../../runtime/lib/string/forms.ts";
import { JsString } from "../../../../runtime/lib/string/index.ts";
import { heapString, textOf } from "./simulated.ts";

vi.mock("../../../../runtime/intrinsics/index.ts", async (original) => ({
  ...(await original()),
  ...(await import("./simulated.ts")).intrinsics,
}));
vi.mock("../../../../runtime/lib/number/index.ts", () => ({ numberToText: String, textToNumber: Number }));

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 400 });
const textFrom = (units, maxLength) =>
  fc.array(fc.constantFrom(...units), { maxLength, size: "max" }).map((parts) => parts.join(""));
const UNITS = ["a", "a", "b", " ", "é", "\0", "Ω", "\ud83d", "\ude00"];
const text = fc.oneof(textFrom(UNITS, 3), textFrom(["a", "b"], 70), textFrom(UNITS, 70));
const part = textFrom(["a", "a", "b", "Ω"], 2);
const index = fc.oneof(
  fc.integer({ min: -8, max: 40 }),
  fc.constantFrom(undefined, null, NaN, -0, 1.7, -0.5, -2.5, Infinity, -Infinity, 2 ** 32, "2", true),
);

/** The same text in each form that a program could hold it in. */
function forms(value) {
  if (value.length < 2) return [value];
  const half = value.length >> 1;
  return [
    value,
    heapString(value),
    heapString(value, TYPE_UTF16),
    value.split("").reduce((rope, unit) => concat(rope, unit)),
    concat(value.slice(0, half), value.slice(half)),
  ];
}

function outcome(run) {
  try {
    return run();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

function expectSame(method, value, args, receivers = forms(value)) {
  const expected = outcome(() => value[method](...args));
  for (const form of receivers) {
    expect(outcome(() => textOf(JsString.prototype[method].apply(form, args)))).toEqual(expected);
  }
}

describe("operators", () => {
  test("equality, order and hash go by content", () => {
    check(text, part, part, (stem, endA, endB) => {
      const [a, b] = [stem + endA, stem + endB];
      for (const x of forms(a)) {
        for (const y of forms(b)) {
          expect(stringEquals(x, y)).toBe(a === b);
          expect(Math.sign(stringCompare(x, y))).toBe(a < b ? -1 : a > b ? 1 : 0);
          expect(stringHash(x) === stringHash(y)).toBe(a === b);
        }
      }
    });
  });

  test("a rope of any shape and depth flattens, once", () => {
    let [rope, expected] = ["", ""];
    for (let step = 0; step < 60_000; step++) {
      const digit = String(step % 10);
      rope = step % 3 === 0 ? concat(digit, rope) : concat(rope, digit);
      expected = step % 3 === 0 ? digit + expected : expected + digit;
    }
    const flat = flatten(rope);
    expect([textOf(flat), flat.form]).toEqual([expected, TYPE_LATIN1]);
    expect(flatten(rope)).toBe(flat);
    expect(textOf(flatten(concat(concat(rope, "Ω"), rope)))).toBe(`${expected}Ω${expected}`);
  });

  test("a string cannot pass the greatest length", () => {
    let rope = "ab";
    for (let doublings = 0; doublings < 27; doublings++) rope = concat(rope, rope);
    expect(() => concat(rope, rope)).toThrow(new RangeError("Invalid string length"));
  });
});

describe("methods give what Node's give", () => {
  const spaces = textFrom(" \t\n\v\f\r\x08\x0e\x85\xa0\u1680\u180e\u2000\u200a\u200b\u2028\u202f\u3000\ufeffx", 6);
  const replacement = fc.oneof(
    textFrom("$$$&`'1<x", 5),
    fc.constant((match, position, whole) => `[${match}${position}${String(whole).length}$&]`),
  );
  const count = fc.oneof(fc.integer({ min: -1, max: 90 }), fc.constantFrom(NaN, 2.5, -0.5, Infinity, 2 ** 30));
  const groups = [
    [["at", "charAt", "charCodeAt", "codePointAt"], text, index],
    [["slice", "substring", "substr"], text, index, index],
    [["indexOf", "lastIndexOf", "includes", "startsWith", "endsWith"], text, part, index],
    [["split"], text, fc.option(part, { nil: undefined }), index],
    [["trim", "trimStart", "trimEnd"], spaces],
    [["padStart", "padEnd"], text, count, fc.option(text, { nil: undefined })],
    [["repeat"], text, count],
    [["concat"], text, text, index],
    [["replace", "replaceAll"], text, part, replacement],
    [["toUpperCase", "toLowerCase"], fc.oneof(textFrom("@AZ[`az{", 5), textFrom("aΣΣ .'ʰ\u0345ßİŉÿµK𐐀\u{e0041}", 6))],
  ];
  for (const [methods, ...arbitraries] of groups) {
    test.each(methods)("%s", (method) => {
      check(...arbitraries, (value, ...args) => expectSame(method, value, args));
    });
  }

  test("case mapping, for every code point", () => {
    for (let first = 0; first < 0x110000; first += 0x1000) {
      const block = String.fromCodePoint(...Array.from({ length: 0x1000 }, (_, offset) => first + offset));
      // Sigma shows whether its neighbour is cased, and whether it is ignored.
      const probes = /\p{Cased}|\p{Case_Ignorable}/u.test(block) ? block.replace(/./gsu, "$&Σ a$&Σ ") : "";
      if (probes === "" && block.toUpperCase() === block && block.toLowerCase() === block && first > 0x20000) continue;
      expectSame("toUpperCase", block, [], [block]);
      expectSame("toLowerCase", block + probes, [], [block + probes]);
    }
  });

  test("iteration goes by code point", () => {
    check(text, (value) => {
      const { $iterate, $has, $at, $after } = JsString.prototype;
      for (const form of forms(value)) {
        const [cursor, seen] = [$iterate.call(form), []];
        for (let at = 0; $has.call(cursor, at); at = $after.call(cursor, at)) seen.push($at.call(cursor, at));
        expect(textOf(seen)).toEqual([...value]);
      }
    });
  });

  test.each([0, 2, 3, -1, 1.5, NaN, "1", "01", "", undefined])("indexing with %j", (key) => {
    expect(textOf(JsString.prototype.$get.call("aΩc", key))).toBe("aΩc"[key]);
  });

  test.each(["fromCharCode", "fromCodePoint"])("String.%s", (name) => {
    const code = fc.oneof(fc.nat(300), fc.nat(0x120000), index);
    check(fc.array(code, { maxLength: 3 }), (codes) => {
      expect(outcome(() => textOf(JsString[name](...codes)))).toBe(outcome(() => String[name](...codes)));
    });
  });
});
