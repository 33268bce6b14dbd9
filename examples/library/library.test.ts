// One suite, run three ways: on the source, and on the library built for each target.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { translate } from "rtypescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as source from "./index.ts";

const entry = fileURLToPath(new URL("index.ts", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "rts-library-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function load(way: "source" | "wasm" | "js"): Promise<typeof source> {
  if (way === "source") return source;
  const { output } = await translate({
    entry,
    lib: true,
    target: way,
    optimize: way === "js" ? 0 : 2,
    output: join(folder, `${way}.mjs`),
  });
  return import(pathToFileURL(output).href);
}

function thrownBy(action: () => unknown): unknown {
  try {
    return action();
  } catch (thrown) {
    return thrown;
  }
}

describe.each(["source", "wasm", "js"] as const)("as %s", (way) => {
  let lib: typeof source;
  beforeAll(async () => void (lib = await load(way)));

  test("has the same exports", () => {
    expect(Object.keys(lib).sort()).toEqual(Object.keys(source).sort());
    expect(lib.VERSION).toBe("1.0.0");
    expect(lib.Weighting).toEqual({ Flat: 0, Triangular: 1, 0: "Flat", 1: "Triangular" });
    expect([lib.smooth.name, lib.smooth.length, lib.Circle.name]).toEqual(["smooth", 2, "Circle"]);
  });

  test("numbers, rest parameters, tuples and optional fields", () => {
    expect(lib.summarize(1, 2.5, -0.5)).toStrictEqual({ count: 3, mean: 1, range: [-0.5, 2.5] });
    expect(lib.summarize()).toStrictEqual({ count: 0, mean: NaN });
  });

  test("typed arrays, also changed in place", () => {
    const signal = Float64Array.of(0, 4, 8, 0);
    expect(lib.smooth(signal, 1)).toStrictEqual(Float64Array.of(2, 4, 4, 4));
    expect(lib.smooth(signal, 1, lib.Weighting.Triangular)[1]).toBe(4);
    lib.scale(signal.subarray(1, 3), 0.5);
    expect([...signal]).toEqual([0, 2, 4, 0]);
    expect(lib.histogram(Buffer.from("banana"))["a".charCodeAt(0)]).toBe(3);
  });

  test("strings", () => {
    expect(lib.tokenize("Déjà vu, ΑΛΦΑ 😀 и beta!")).toEqual(["déjà", "vu", "αλφα", "и", "beta"]);
    expect(lib.tokenize("")).toEqual([]);
  });

  test("recursive unions of records", () => {
    const tree = lib.parse("2 * (x + 1)");
    expect(tree).toStrictEqual(source.parse("2 * (x + 1)"));
    expect(lib.evaluate(tree, () => 20)).toBe(42);
  });

  test("classes, with inheritance, statics, accessors and fields", () => {
    const circle = new lib.Circle(1);
    const square = lib.Polygon.square(2);
    expect([circle instanceof lib.Shape, square instanceof lib.Polygon]).toEqual([true, true]);
    expect(circle).not.toBeInstanceOf(lib.Polygon);
    expect(lib.Shape.largest([circle, square])).toBe(square);
    circle.radius = 2;
    circle.label = "a plate";
    expect(lib.Shape.largest([circle, square])).toBe(circle);
    expect(lib.Shape.largest([])).toBeUndefined();
    expect(circle.describe()).toBe("a plate of area 12.57");
    expect(JSON.stringify(new lib.Polygon([{ x: 1, y: 2 }]))).toBe('{"label":null,"corners":[{"x":1,"y":2}]}');
  });

  test("callbacks, which may be kept and may call back in", () => {
    const index = new lib.SearchIndex();
    const seen: string[] = [];
    const stop = index.onAdd((title) => seen.push(`${title} ${index.size} ${index.search("cat").length}`));
    expect(index.add("a", "the cat").add("b", "cat eats cat")).toBe(index);
    stop();
    index.add("c", "a dog and a cat");
    expect(seen).toEqual(["a 1 1", "b 2 2"]);
    expect(index.search("Cat", { limit: 1 })).toEqual([{ title: "b", score: 2 }]);
    expect(index.search("cat", { accept: (hit) => hit.score < 2 }).map((hit) => hit.title)).toEqual(["a", "c"]);

    const formulas: Record<string, string> = { a: "b * b", b: "c + 1", c: "6" };
    const lookUp = (name: string): number => lib.evaluate(lib.parse(formulas[name]), lookUp);
    expect(lookUp("a")).toBe(49);
  });

  test("errors keep their class, name and message", () => {
    const error = thrownBy(() => lib.parse("1 + *"));
    expect(error).toBeInstanceOf(lib.ParseError);
    expect(error).toBeInstanceOf(SyntaxError);
    expect(error).toMatchObject({ name: "ParseError", message: "expected an operand", position: 4 });
    expect(thrownBy(() => new lib.Circle(-1))).toStrictEqual(new RangeError("a radius cannot be -1"));
  });

  test("a callback's error comes back as itself", () => {
    const error = new ReferenceError("no such variable");
    const fail = (): never => {
      throw error;
    };
    expect(thrownBy(() => lib.evaluate(lib.parse("1 + x"), fail))).toBe(error);
  });
});
