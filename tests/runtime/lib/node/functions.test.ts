// These functions use nothing but the language, so they run untranslated beside Node's own.

import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { replacements as buffers } from "../../../../runtime/lib/node/buffer.ts";
import { replacements as paths } from "../../../../runtime/lib/node/path.ts";
import { replacements as locales } from "../../../../runtime/lib/number/locale.ts";

const ours = new Map([...buffers, ...paths, ...locales]);
const RUNS = { numRuns: 2000, seed: 1 };

function expectSame(host, makeReceiver, args) {
  const [theirs, mine] = [host, ours.get(host)].map((fn) => {
    const receiver = makeReceiver();
    try {
      return [fn.apply(receiver, args), receiver];
    } catch (error) {
      return [error.name, error.code];
    }
  });
  expect(mine).toEqual(theirs);
}

test("node:path", () => {
  const text = fc
    .array(fc.constantFrom("/", "/", ".", "..", "a", "b"), { maxLength: 6 })
    .map((parts) => parts.join(""));
  const { basename, dirname, extname, format, join, normalize, parse, relative, resolve } = path.posix;
  const property = fc.property(text, text, (a, b) => {
    for (const fn of [basename, dirname, extname, join, normalize, parse]) expectSame(fn, Object, [a, b]);
    expectSame(format, Object, [{ root: "/", dir: a, name: b, ext: a }]);
    expectSame(resolve, Object, ["/" + a, b]);
    expectSame(relative, Object, ["/" + a, "/" + b]);
  });
  fc.assert(property, RUNS);
});

test("toLocaleString", () => {
  const count = fc.option(fc.integer({ min: -1, max: 6 }), { nil: undefined });
  const options = fc.record({ minimumFractionDigits: count, maximumFractionDigits: count });
  const value = fc.oneof(
    fc.double(),
    fc.bigInt(),
    fc.integer().map((n) => n / 1e4),
    fc.constantFrom(999.9995, -0.0001),
  );
  const property = fc.property(value, options, (x, given) => expectSame(x.toLocaleString, () => x, ["en-US", given]));
  fc.assert(property, RUNS);
});

test("the numbers and ranges of a Buffer", () => {
  const names = Object.keys(Buffer.prototype).filter((name) => ours.has(Buffer.prototype[name]) && name !== "write");
  const position = fc.oneof({ weight: 9, arbitrary: fc.nat(9) }, fc.constantFrom(undefined, -1, 1.5, NaN));
  const number = fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.integer(),
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
  );
  const bytes = fc.uint8Array({ maxLength: 12, size: "max" });
  const property = fc.property(
    fc.constantFrom(...names),
    bytes,
    number,
    fc.array(position, { maxLength: 4 }),
    (name, data, x, rest) => {
      const value = name.includes("Big") ? BigInt(Math.trunc(x)) << 16n : x;
      const first = name.startsWith("write") ? [value] : name.startsWith("read") ? [] : [data.toReversed()];
      expectSame(Buffer.prototype[name], () => Buffer.from(data), [...first, ...rest]);
    },
  );
  fc.assert(property, { ...RUNS, numRuns: 5000 });
});
