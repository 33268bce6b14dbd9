import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { annotate, flowGraph, interpret, loadModule, TranslationError, types } from "rtypescript";
import { gc, specialize } from "rtypescript/rlib";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { refusal, returns } from "../annotator/support.ts";
import { folderWith } from "../files.ts";

const { int, float, string } = types;

describe("results", () => {
  const half = (n) => n / 2;
  const wrap = specialize.argtype(0)((x) => [x]);
  const root = (list) => [list.map(half), wrap(1), wrap("a")];

  test("the call graph passes through the library", () => {
    const { callGraph, versions } = annotate(root, [types.array(int)]);
    const names = callGraph.successors(versions[0].id).map((id) => callGraph.node(id).name);
    expect([versions[0].fn, names]).toEqual([root, ["half", "wrap", "wrap"]]);
  });

  test("each call site has its place and its version", () => {
    const [, first, second] = annotate(root, [types.array(int)]).versions[0].calls;
    expect([first, second].map(({ target }) => String(target.argTypes))).toEqual(["1", '"a"']);
    expect(second.location).toEqual({
      ...first.location,
      file: import.meta.filename,
      column: first.location.column + 9,
    });
  });

  test("graphs, with types and without", () => {
    expect(flowGraph(half).blocks).toEqual([{ operations: [{ name: "/" }], exit: "return", successors: [] }]);
    expect(annotate(half, [int]).versions[0].graph.toString()).toContain(": float = / n_2, 2");
  });

  test("types describe themselves", () => {
    expect([types.range(1, 5).interval, types.constant(2).constant, int.isConstant]).toEqual([[1, 5], 2, false]);
    expect(types.union(int, string, types.null).members.map(({ kind }) => kind)).toEqual(["int", "string", "null"]);
    expect([float.contains(int), int.contains(float), types.array(int).contains(types.constant([1]))]).toEqual([
      true,
      false,
      true,
    ]);
    expect(annotate((x) => x, [types.map(string, int)]).returnType.equals(types.map(string, int))).toBe(true);
  });

  test("BigInts and symbols are primitives", () => {
    const pair = annotate((n, key) => [n * 2n, 2n ** 3n, key], [types.bigint, types.symbol]).returnType;
    expect([String(pair), pair.items[0].kind, pair.items[1].constant]).toEqual(["[bigint, 8n, symbol]", "bigint", 8n]);
    expect([types.bigint.contains(types.constant(0n)), types.constant(0n).contains(types.bigint)]).toEqual([
      true,
      false,
    ]);
    const own = Symbol("own");
    const mix = (n, key) => [n ** 5n, -n, key, Symbol.for(`key ${n}`), Symbol("new").toString()];
    expect(interpret(mix, [-12345678901n, own])).toEqual(mix(-12345678901n, own));
  });

  test("wrong usage is a TypeError that says so", () => {
    expect(() => annotate("f")).toThrow("expected a function");
    expect(() => annotate(half, ["int"])).toThrow("expected a type");
    expect(() => interpret(half, 1)).toThrow("must be given as an array");
    expect(() => annotate(Math.abs)).toThrow(TranslationError);
  });
});

describe("interpret", () => {
  class Point {
    constructor(readonly x) {}
  }

  test("values go in and come back", () => {
    const values = [-0, NaN, 2 ** 40, -(2 ** 31), "é€", true, null, undefined, [1, [2.5, "a"]], { a: { b: null } }];
    const more = [
      new Map([[1, "a"]]),
      new Set(["s"]),
      new Point(1),
      Int16Array.of(-1, 2),
      Array.from({ length: 20 }, (_, i) => i),
    ];
    expect(interpret((...all) => all, [...values, ...more])).toStrictEqual([...values, ...more]);
  });

  test("objects made at run time keep their sharing", () => {
    function make(key, n) {
      const [dictionary, queue, map] = [
        {},
        [1, 2, null, n],
        new Map([
          [1, 2],
          [3, 4],
        ]),
      ];
      dictionary[key] = new Point(queue);
      queue.shift();
      map.delete(1);
      const all = { dictionary, queue, map, rope: key.repeat(40) + n, wide: n + 2 ** 32, self: null };
      return (all.self = all);
    }
    const result = interpret(make, ["k", 5]);
    expect(result).toStrictEqual(make("k", 5));
    expect([result.self === result, result.dictionary.k.x === result.queue]).toEqual([true, true]);
  });

  test("the caller's objects are left alone, and come back themselves if nothing changes them", () => {
    const [list, origin] = [["b", "a"], new Point(0)];
    const [sorted, point] = interpret((items) => [items.sort(), origin], [list]);
    expect([list, sorted, point === origin]).toEqual([["b", "a"], ["a", "b"], true]);
  });

  test("arguments are not constants", () => {
    const pick = specialize.arg(0)((n) => n);
    expect(() => interpret((n) => pick(n), [1])).toThrow("its type is int");
    expect(() => interpret(({ a }) => pick(a), [{ a: "x" }])).toThrow("its type is string");
  });

  test("the program's exception is thrown", () => {
    class Failure extends RangeError {
      code = 3;
    }
    const f = (text) => {
      throw new Failure(text);
    };
    expect(() => interpret(f, ["no"])).toThrow(
      expect.objectContaining({ constructor: Failure, message: "no", code: 3 }),
    );
    expect(() => interpret((x) => x.a, [null])).toThrow(TypeError);
  });

  test("a failed assumption stops it, unless it is exact", () => {
    const f = (list) => list[5] + 1;
    expect(() => interpret(f, [[1]])).toThrow(/^api\.test\.ts:\d+:\d+: arithmetic on a missing value/);
    expect(interpret(f, [[1]], { exact: true })).toBeNaN();
  });
});

describe("live functions", () => {
  test("see captured values as they are now", () => {
    let limit = 1;
    const f = () => limit;
    const before = returns(f);
    limit = 2;
    expect([before, returns(f)]).toEqual(["1", "2"]);
  });

  test("share a variable exactly when they do on Node", () => {
    function counter() {
      let count = 0;
      const bump = () => ++count;
      return { bump: () => bump(), read: () => count };
    }
    const [a, b] = [counter(), counter()];
    expect(interpret(() => [a.bump(), a.bump(), a.read(), b.read()])).toEqual([1, 2, 2, 0]);
  });

  test("are refused where sharing matters and cannot be known", () => {
    const { bump, read } = ((count) => ({ bump: () => ++count, read: () => count }))(0);
    expect(returns(read)).toBe("0");
    expect(refusal(() => bump() + read()).message).toBe("cannot tell whether two live functions share one `count`");
  });

  test("show their private members", () => {
    class Base {
      #x = 1;
      #get() {
        return this.#x;
      }
      base() {
        return this.#get();
      }
    }
    const frozen = new (class extends Base {
      #x = "derived";
      both() {
        return [super.base(), this.#x];
      }
    })();
    expect(returns(() => frozen.both())).toBe('[1, "derived"]');
  });

  test("may use gc from the installed rlib", () => expect(returns(() => gc.stats().enabled)).toBe("true"));

  /** Runs a module on plain Node, with the API and `show` in scope. */
  function printed(files) {
    const [api, rlib] = ["driver/index.js", "runtime/rlib.js"].map(
      (path) => new URL(`../../dist/${path}`, import.meta.url),
    );
    const header = `import { interpret } from "${api}"; import { specialize } from "${rlib}";
      const show = (f) => { try { console.log(interpret(f), f()); } catch (error) { console.log(error.message); } };`;
    const folder = folderWith({ ...files, "main.mjs": header + files["main.mjs"] });
    const { stdout, stderr } = spawnSync(process.execPath, ["main.mjs"], { cwd: folder, encoding: "utf8" });
    return (stdout + stderr).replaceAll(folder, "").trim().split("\n");
  }

  test("work on plain Node, and through the helpers of tsc and esbuild", () => {
    const decorated = `class T { n = 2; @specialize.argtype(0) add(x: number) { return this.n + x; } } show(() => new T().add(1));`;
    const likeEsbuild = `
      var __name = (f, value) => Object.defineProperty(f, "name", { value });
      var __publicField = (o, key, value) => Object.defineProperty(o, key, { value, writable: true });
      var __privateAdd = (o, map, value) => map.set(o, value), __privateGet = (o, map) => map.get(o);
      var __privateSet = (o, map, value) => (map.set(o, value), value);
      var _p; _p = new WeakMap();
      class E {
        constructor() { __publicField(this, "a", 1); __privateAdd(this, _p, 2); }
        sum() { __privateSet(this, _p, __privateGet(this, _p) + 1); return __name(() => this.a, "g")() + __privateGet(this, _p); }
      }
      const frozen = new E();
      show(() => new E().sum() + frozen.sum());`;
    const main = `
      import { twice, bump, count } from "./other.mjs"; import * as other from "./other.mjs";
      show(() => twice(2) + other.twice(3));
      show(() => bump() + count);
      ${ts.transpile(decorated, { target: ts.ScriptTarget.ES2022 })} ${likeEsbuild}`;
    const other = "export const twice = (n) => n * 2; export let count = 0; export const bump = () => ++count;";
    expect(printed({ "main.mjs": main, "other.mjs": other })).toEqual([
      "10 10",
      expect.stringContaining("cannot tell whether the imported `count`"),
      "3 3",
      "8 8",
    ]);
  });
});

test("loadModule keeps a file's TypeScript, and names a missing export", () => {
  const source = "export const cast = (x: unknown) => x as string;";
  const module = loadModule(join(folderWith({ "app.ts": source }), "app.ts"));
  expect(module.annotate("cast", [types.union(int, string)]).returnType.kind).toBe("string");
  expect(module.flowGraph("cast").blocks[0].operations).toMatchObject([{ name: "cast" }]);
  expect(() => module.annotate("absent")).toThrow("exports no function named 'absent'");
});
