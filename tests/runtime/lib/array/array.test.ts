import "../containers-on-node.ts";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { isHole } from "../../../../runtime/intrinsics/index.ts";
import { firstItems, JsArray, protocolCursor } from "../../../../runtime/lib/array/index.ts";

// Translated, a literal in the library is a JsArray. Here it becomes one when the library sizes it.
beforeAll(() => {
  function value(length) {
    Object.setPrototypeOf(this, JsArray.prototype).$initialize(length);
  }
  Object.defineProperty(Array.prototype, "$initialize", { value, configurable: true });
});
afterAll(() => delete Array.prototype.$initialize);

/** Made from a host array so that `Array.isArray` holds. Its own `length` hides ours. */
const ours = (items) => Object.assign(Object.setPrototypeOf([], JsArray.prototype), JsArray.$freeze(items));

/** Host data that shows holes, for either kind of array. */
function plain(value) {
  if (value instanceof JsArray) {
    return Array.from({ length: value.$length }, (_, i) => (isHole(value.$raw(i)) ? "hole" : plain(value.$raw(i))));
  }
  if (Array.isArray(value)) return Array.from(value.keys(), (i) => (i in value ? plain(value[i]) : "hole"));
  return value?.next ? [...value].map(plain) : value;
}

/** Calls a method as the compiler would. */
function send(array, name, args) {
  return (array[`${name}$${args.length}`] ?? array[name]).apply(array, args);
}

function outcome(action) {
  try {
    return plain(action());
  } catch (error) {
    return error.name;
  }
}

const item = fc.oneof(fc.nat(12), fc.constantFrom(undefined, null, NaN, -0, 2.5, "a", "10", true));
const position = fc.oneof(fc.integer({ min: -12, max: 12 }), fc.constantFrom(undefined, NaN, 1.5, -0.5, Infinity, "2"));
const items = fc.array(item, { maxLength: 3 });
const sparse = fc.sparseArray(item, { maxLength: 10, maxNumElements: 10 });

/** A call with any prefix of these arguments. */
const call = (name, ...args) =>
  fc.tuple(fc.tuple(...args), fc.nat(args.length)).map(([all, dropped]) => [name, all.slice(0, all.length - dropped)]);

const methodCalls = fc.oneof(
  ...["pop", "shift", "reverse", "toReversed", "sort", "toSorted", "toString", "keys", "values", "entries", "flat"].map(
    (name) => call(name),
  ),
  ...["push", "unshift", "concat"].map((name) => items.map((args) => [name, args])),
  ...["splice", "toSpliced"].map((name) => call(name, position, position, item, item)),
  ...["indexOf", "lastIndexOf", "includes"].map((name) => call(name, item, position)),
  call("at", position),
  call("slice", position, position),
  call("fill", item, position, position),
  call("copyWithin", position, position, position),
  call("with", position, item),
  call("join", item),
);

const index = fc.nat(14).chain((n) => fc.constantFrom(n, String(n)));
const steps = fc.oneof(
  {
    weight: 6,
    arbitrary: methodCalls.map(([name, args]) => [(a) => a[name](...args), (a) => send(a, name, args), name, args]),
  },
  index.map((i) => [(a) => [a[i], i in a], (a) => [a.$get(i), a.$contains(i)]]),
  index.map((i) => [(a) => delete a[i], (a) => a.$delete(i)]),
  fc.tuple(index, item).map(([i, value]) => [(a) => void (a[i] = value), (a) => a.$set(i, value)]),
  position.map((n) => [(a) => Reflect.set(a, "length", n), (a) => Reflect.set(JsArray.prototype, "length", n, a)]),
);

test("any sequence of operations gives what it gives on a host array", () => {
  fc.assert(
    fc.property(sparse, fc.array(steps, { maxLength: 40, size: "max" }), (start, sequence) => {
      const [host, array] = [start.slice(), ours(start)];
      for (const [onHost, onOurs] of sequence) {
        expect([outcome(() => onOurs(array)), plain(array)]).toEqual([outcome(() => onHost(host)), plain(host)]);
      }
    }),
    { seed: 1, numRuns: 600 },
  );
});

const WITH_CALLBACK = "forEach map filter flatMap some every find findIndex findLast findLastIndex reduce reduceRight";

test.each(WITH_CALLBACK.split(" "))("%s follows holes and a callback that changes the array", (name) => {
  const change = fc.constantFrom(["pop", []], ["shift", []], ["push", [7]], ["reverse", []], ["at", [0]]);
  const replies = fc.array(fc.tuple(change, item), { minLength: 1 });
  fc.assert(
    fc.property(sparse, replies, fc.array(item, { maxLength: 1 }), (start, script, extra) => {
      function run(array) {
        const seen = [];
        function callback(...args) {
          const [[method, operands], reply] = script[seen.length % script.length];
          seen.push([this, args.pop() === array, args]);
          send(array, method, operands);
          return reply;
        }
        return [outcome(() => send(array, name, [callback, ...extra])), seen, plain(array)];
      }
      expect(run(ours(start))).toEqual(run(start.slice()));
    }),
    { seed: 1, numRuns: 100 },
  );
  expect(() => send(ours([]), name, [undefined, 0])).toThrow(expect.objectContaining({ name: "TypeError" }));
});

test("a queue reuses its room", () => {
  const queue = ours([0, 1, 2]);
  for (let next = 3; next < 1000; next++) {
    queue.push$1(next);
    expect(queue.shift()).toBe(next - 3);
  }
  expect(queue.$items.items.length).toBeLessThan(16);
});

test("join gives an empty string where an array contains itself", () => {
  function cycle(make) {
    const [outer, inner] = [make([1]), make([2])];
    outer.push(inner, inner);
    inner.push(outer, 3);
    return [outer.join("-"), inner.join("-")];
  }
  expect(cycle(ours)).toEqual(cycle((host) => host));
});

test.each([[[]], [[3]], [["3"]], [[1, 2]], [[undefined]], [[-1]], [[1.5]]])("constructs from %j", (args) => {
  const expected = outcome(() => new Array(...args));
  expect(outcome(() => new JsArray(...args))).toEqual(expected);
  expect(outcome(() => JsArray.$call(...args))).toEqual(expected);
});

test.each([["hé😀"], [new Set([1, 2])], [{ length: 2 }], [{ length: "2.5", 1: "b" }], [{ length: -1 }], [5], [null]])(
  "from reads %j",
  (source) => {
    for (const mapper of [undefined, (value, i) => `${value}${i}`]) {
      expect(outcome(() => JsArray.from.call(Array, source, mapper))).toEqual(
        outcome(() => Array.from(source, mapper)),
      );
    }
  },
);

test.each([-1, 0.5, NaN, "name", "01", undefined])("storing under the key %s is fatal", (key) => {
  expect(() => ours([1]).$set(key, 0)).toThrow("fatal: a computed key");
});

test("firstItems takes no more than it needs from a program's iterator", () => {
  let count = 0;
  const iterable = { [Symbol.iterator]: () => ({ next: () => ({ value: count++, done: count > 5 }) }) };
  const cursor = protocolCursor(iterable);
  expect([firstItems(cursor, 0), firstItems(cursor, 2), firstItems(cursor, -1)]).toEqual([[], [0, 1], [2, 3, 4]]);
});
