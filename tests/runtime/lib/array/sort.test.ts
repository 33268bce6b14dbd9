import "../containers-on-node.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sortItems } from "../../../../runtime/lib/array/sort.ts";

const settings = { seed: 1, numRuns: 150 };

function randomFrom(seed) {
  let state = seed;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

/** Ascending, descending and shuffled stretches, which is what makes runs merge and gallop. */
const inputs = fc
  .array(fc.tuple(fc.nat(300), fc.nat(500), fc.integer({ min: -3, max: 3 }), fc.constantFrom(1, 4, 500)), {
    maxLength: 14,
  })
  .map((stretches) => {
    const random = randomFrom(7);
    return stretches.flatMap(([length, first, step, noise]) =>
      Array.from({ length }, (_, i) => first + i * step + random(noise)),
    );
  });

/** The order of the items' first positions, and every comparison that was made. */
function trace(sort, keys, compare) {
  const items = keys.map((_, index) => index);
  const calls = [];
  sort(items, (a, b) => (calls.push(a, b), compare(keys[a], keys[b])));
  return `${items}|${calls}`;
}

const hostSort = (items, compare) => items.sort(compare);

test.each([
  ["consistent", () => (a, b) => a - b],
  ["boolean", () => (a, b) => a > b],
  ["sometimes NaN", () => (a, b) => (a % 7 === 0 ? NaN : a - b)],
  [
    "sometimes wrong",
    (random = randomFrom(3)) =>
      (a, b) =>
        random(12) === 0 ? b - a : a - b,
  ],
])("compares and sorts as Node does with a comparator that is %s", (_, makeComparator) => {
  fc.assert(
    fc.property(inputs, (keys) => trace(sortItems, keys, makeComparator()) === trace(hostSort, keys, makeComparator())),
    settings,
  );
});

test("leaves the items as they were when the comparator throws", () => {
  const items = [3, 1, 2];
  const compare = (a, b) => {
    if (a === 2) throw new Error("stop");
    return a - b;
  };
  expect(() => sortItems(items, compare)).toThrow("stop");
  expect(items).toEqual([3, 1, 2]);
});
