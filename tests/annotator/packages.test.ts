// What keeps the types of packages precise, and their scanners running.

import { join } from "node:path";
import { types } from "rtypescript";
import { expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { build, run } from "../oracle.ts";
import { returns } from "./support.ts";

const DEFAULTS = { width: 80, title: "none", onEnd: null };

/** Its names are too many to stay constants. */
class Wide {
  method() {}
}
const WIDE = Object.assign(new Wide(), Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`k${i}`, 1])));

function define(object, key, value) {
  object[key] = value;
}

test("a copy by a computed key keeps the type of each property", () => {
  const settle = (given) => {
    const options = {};
    for (const key in DEFAULTS) options[key] = key in given ? given[key] : DEFAULTS[key];
    return options;
  };
  expect(returns((title) => settle({ title }).width ?? 80, types.string)).toBe("80");
  // So a branch for an option that nobody gives is dead.
  expect(returns((title) => (settle({ title }).onEnd ? eval("1") : 0), types.string)).toBe("0");
});

test("so do Object.assign and a helper that defines properties", () => {
  expect(returns(() => Object.assign({}, { a: 1, b: 2 }).b ?? 2)).toBe("2");
  const defined = () => {
    const object = {};
    define(object, "a", 1);
    define(object, "b", "text");
    return object.a ?? 1;
  };
  expect(returns(defined)).toBe("1");
});

test("a record that is read by any key keeps the type of each property", () => {
  const read = (key) => {
    const state = { depth: 1, name: "top", visit: () => 2 };
    return state[key] === undefined ? state.depth : state.visit();
  };
  expect(returns(read, types.string)).toBe("int(1..2)");
});

test("a walk over an instance's keys does not take its methods for data", () => {
  const last = () => {
    const wide = WIDE;
    let value = 0;
    for (const key of Object.keys(wide)) value = wide[key];
    return value;
  };
  expect(returns(last)).toBe("int(0..1) | undefined");
});

class Leaf {
  size = 1;
}
class Label {
  size = "wide";
}

test("a helper that gives its argument back keeps the classes of its callers apart", () => {
  const finish = (node, end) => {
    if (end < 0) return null;
    node.end = end;
    return node;
  };
  const size = (end) => {
    finish(new Label(), end);
    return finish(new Leaf(), end)?.size ?? 1;
  };
  expect(returns(size, types.int)).toBe("1");

  const either = (node, other) => (node.size ? node : other);
  expect(returns(() => either(new Leaf(), new Label()) && either(new Label(), null).size)).toBe('1 | "wide"');
});

const TOKENS = Array.from({ length: 80 }, (_, i) => ({ size: 1, [`only${i}`]: "text" }));

test("a spread of any of very many classes keeps the type of each property", () => {
  expect(returns((i) => ({ ...TOKENS[i] }).size ?? 1, types.int)).toBe("1");
});

test("a package may do arithmetic on the NaN past the end of a string, and use negative indices", async () => {
  const folder = folderWith({
    "main.mjs": `import { digitAt, around } from "scanner";
      for (const at of [0, 1]) console.log(digitAt("7", at), around(at + 1)[-1], around(at).length);`,
    "node_modules/scanner/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/scanner/index.js": `export const digitAt = (text, at) => 2 * (text.charCodeAt(at) - 48);
      export function around(reach) {
        const squares = [];
        for (let i = -reach; i <= reach; i++) squares[i] = i * i;
        return squares;
      }`,
  });
  const main = join(folder, "main.mjs");
  expect(run(await build(main, "js", folder, { optimize: 0 }))).toEqual(run([process.execPath, main]));
});

test("a package may ask whether its diagnostics channels have subscribers", async () => {
  const folder = folderWith({
    "main.mjs": `import { channel, tracingChannel } from "node:diagnostics_channel";
      const [metrics, traces] = [channel("metrics"), tracingChannel("traces")];
      export function main() {
        metrics.publish({ size: 1 });
        console.log(metrics.hasSubscribers, traces.hasSubscribers ?? false);
      }`,
  });
  const command = await build(join(folder, "main.mjs"), "js", folder, { optimize: 0 });
  expect(run(command)).toEqual({ status: 0, stdout: "false false\n", stderr: "" });
});
