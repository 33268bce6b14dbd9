import "../containers-on-node.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { JsMap, JsSet } from "../../../../runtime/lib/collections/index.ts";

const objects = [{}, {}, [], () => 0];
const key = fc.oneof(
  fc.nat(60),
  fc.nat(20).map((n) => n * 2 ** 32),
  fc.nat(20).map((n) => n / 4),
  fc.nat(40).map(String),
  fc.constantFrom(-0, NaN, Infinity, -(2 ** 31), 2 ** 31, null, undefined, true, false, "", ...objects),
);
const range = fc
  .tuple(fc.nat(60), fc.nat(60))
  .map(([from, count]) => Array.from({ length: count }, (_, i) => from + i));

const add = (collection, k, value) => (collection.add ? collection.add(k) : collection.set(k, value));

/** Each step acts on a collection and the iterators opened on it so far. */
const step = fc.oneof(
  fc.tuple(key, fc.nat()).map((entry) => (c) => add(c, ...entry) === c),
  key.map((k) => (c) => [c.has(k), c.get?.(k)]),
  key.map((k) => (c) => c.delete(k)),
  range.map((keys) => (c) => keys.forEach((k) => add(c, k, -k))),
  range.map((keys) => (c) => keys.map((k) => c.delete(k))),
  fc.nat(4).map((chance) => (c) => chance === 0 && c.clear()),
  fc.constantFrom("keys", "values", "entries", Symbol.iterator).map((name) => (c, open) => open.push(c[name]())),
  fc.tuple(fc.nat(), fc.nat(20)).map(
    ([which, count]) =>
      (_, open) =>
        Array.from({ length: count }, () => open[which % open.length]?.next()),
  ),
);

const frozen = (Ours, host) => Object.assign(new Ours(), Ours.$freeze(host));

test.each([
  ["a new Map", Map, (entries) => new JsMap(entries)],
  ["a frozen Map", Map, (entries) => frozen(JsMap, new Map(entries))],
  ["a new Set", Set, (keys) => new JsSet(keys)],
  ["a frozen Set", Set, (keys) => frozen(JsSet, new Set(keys))],
])("%s and its live iterators behave as the host's do", (_, Host, make) => {
  fc.assert(
    fc.property(fc.array(key, { maxLength: 20 }), fc.array(step, { maxLength: 60, size: "max" }), (keys, steps) => {
      const contents = Host === Map ? keys.map((k, i) => [k, i]) : keys;
      function run(collection) {
        const open = [];
        return [steps.map((action) => [action(collection, open), collection.size]), [...collection.entries()]];
      }
      expect(run(make(contents))).toEqual(run(new Host(contents)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("forEach follows a window that slides through many compactions", () => {
  function slide(set) {
    const seen = [];
    set.forEach(function (value, k, owner) {
      seen.push([value, k, owner === set, this]);
      set.delete(k);
      if (k < 500) set.add(k + 3);
    }, "receiver");
    return seen;
  }
  expect(slide(new JsSet([0, 1, 2]))).toEqual(slide(new Set([0, 1, 2])));
});

test("an empty table has no vectors, and a small one no index", () => {
  const map = new JsMap();
  expect([map.get(1), map.$keys, map.$values]).toEqual([undefined, null, null]);
  for (let k = 0; k < 8; k++) map.set(k, k);
  expect([map.get(7), map.$index]).toEqual([7, null]);
});

test("deleting and adding one key over and over takes no more slots", () => {
  const set = new JsSet(Array(600).keys());
  for (let round = 0; round < 400; round++) {
    set.delete(5);
    set.add(5);
  }
  expect(set.$index.items.filter((position) => position >= 0)).toHaveLength(600);
});
