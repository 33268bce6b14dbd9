import "../containers-on-node.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { JsFunction } from "../../../../runtime/lib/object/function.ts";
import { Dictionary, forInKeys } from "../../../../runtime/lib/object/index.ts";
import { JsObject } from "../../../../runtime/lib/object/object.ts";

const key = fc.oneof(
  fc.nat(30).map(String),
  fc.constantFrom("a", "b", "", "01", "00", "-1", "1.5", "1e3", "4294967294", "4294967295", "12345678901"),
);

test("a dictionary orders its keys as an object does", () => {
  const changes = fc.array(fc.tuple(key, fc.option(fc.nat(), { freq: 3 })), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(fc.dictionary(key, fc.nat()), changes, (start, sequence) => {
      const object = { ...start };
      const dictionary = Dictionary.$of(Object.entries(start));
      for (const [name, value] of sequence) {
        expect([dictionary.$get(name), dictionary.$contains(name)]).toEqual([object[name], name in object]);
        if (value === null) expect(dictionary.$delete(name)).toBe(delete object[name]);
        else dictionary.$set(name, (object[name] = value));
      }
      const entries = [];
      dictionary.$forEach((...entry) => entries.push(entry));
      expect(entries).toEqual(Object.entries(object));
    }),
    { seed: 1 },
  );
});

const VALUES = [undefined, null, 0, -0, NaN, 1, true, "", "ab", { b: 1, 2: "x", a: null }, new Map(), new Error("e")];

function outcome(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

test.each(VALUES.map((value) => [value]))("Object's functions treat %o as the host's do", (value) => {
  const observe = (on) =>
    [
      ...["keys", "values", "entries"].map((name) => () => on[name](value)),
      ...["a", "length", 1, 2, "toString"].map((name) => () => on.hasOwn(value, name)),
      () => VALUES.map((other) => on.is(value, other)),
      () => on.assign({ a: 0 }, value, { z: 1 }),
      () => on.fromEntries([value]),
      () => on.prototype.toString.call(value),
    ].map(outcome);
  expect(observe(JsObject)).toEqual(observe(Object));
  const keys = [];
  for (const name in value) keys.push(name);
  expect(forInKeys(value)).toEqual(keys);
});

test.each([[undefined], [null], [[1, 2]], [new Uint8Array(2)], [{ length: 2, 0: "a" }], ["ab"]])(
  "apply and bind pass on %o",
  (args) => {
    function echo(...received) {
      return [this, received];
    }
    const observe = ({ apply, bind }) => [
      outcome(() => apply.call(echo, "receiver", args)),
      bind.call(echo, "receiver", args, 1).call("ignored", 2),
    ];
    expect(observe(JsFunction.prototype)).toEqual(observe(Function.prototype));
  },
);
