import { describe, expect, test, vi } from "vitest";
import { ITEMS_OFFSET } from "../../../../runtime/gc/layout.ts";
import type { Bytes } from "../../../../runtime/intrinsics/index.ts";
import { JsArrayBuffer, JsInt16Array, JsUint8Array, kinds, TypedArray } from "../../../../runtime/lib/typed/index.ts";
import { differences, pairs, range, singly, SPECIAL } from "../doubles.ts";

// Node has no raw access to objects, so these stand in for it. They throw outside the block.
vi.mock("../../../../runtime/intrinsics/objects.ts", async (original) => {
  const access =
    (type: string, width: number, verb: string) => (bytes: Bytes, offset: number, index: number, item?: number) => {
      const view = new DataView(bytes.data.buffer) as unknown as Record<string, (...args: unknown[]) => number>;
      const at = offset - ITEMS_OFFSET + index * width;
      return verb === "get" ? view[`get${type}`](at, true) : view[`set${type}`](at, item, true);
    };
  const types = {
    U8: "Uint8",
    I8: "Int8",
    U16: "Uint16",
    I16: "Int16",
    U32: "Uint32",
    I32: "Int32",
    F32: "Float32",
    F64: "Float64",
  };
  const accessors = Object.entries(types).flatMap(([suffix, type]) => [
    [`peek${suffix}`, access(type, Number(suffix.slice(1)) / 8, "get")],
    [`poke${suffix.replace(/[UI]/, "")}`, access(type, Number(suffix.slice(1)) / 8, "set")],
  ]);
  const copyBytes = (target: Bytes, at: number, source: Bytes, from: number, count: number): void =>
    target.data.set(new Uint8Array(source.data.buffer, from - ITEMS_OFFSET, count), at - ITEMS_OFFSET);
  return { ...(await original<object>()), ...Object.fromEntries(accessors), copyBytes };
});

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each scenario runs on Node's classes and on ours
type Either = any;

const ITEMS = [3, -0, 250.5, NaN, 0, -7, 2 ** 31, 1.5, 3];
const INDICES = [undefined, NaN, -Infinity, -20, -3, 0, 1.9, 4, 9, 20];

/** Shows -0, the length and where the view starts. */
function show(value: Either): string {
  if (!(value instanceof TypedArray) && !ArrayBuffer.isView(value)) return Object.is(value, -0) ? "-0" : `${value}`;
  const array: Either = value;
  const items = range(0, array.length - 1).map((index) => show(array.at(index)));
  return `${array.constructor.name} ${array.byteOffset}+${array.byteLength}/${array.buffer.byteLength} ${items}`;
}

describe.each(kinds)("%o", (Host, Ours) => {
  /** Runs `scenario` on a view in the middle of a buffer, and compares its result and all of the buffer. */
  function compare<Args extends unknown[]>(
    scenario: (view: Either, ...args: Args) => unknown,
    cases: Args[],
  ): object[] {
    const on =
      (Kind: Either) =>
      (...args: Args) => {
        const whole = Kind.from([1, 2, ...ITEMS, 4]);
        return `${show(scenario(whole.subarray(2, -1), ...args))} in ${show(whole)}`;
      };
    return differences(on(Ours), on(Host), cases);
  }

  test("converts what is stored", () => {
    const values = singly([...SPECIAL, 2.5, 254.5, 255.5, 40000, "12", "x", true, null, undefined]);
    expect(compare((view, value) => view.with(1, value), values)).toEqual([]);
  });

  test("reads and writes only within bounds", () => {
    const keys = singly([-1, -0, 0.5, 8, 9, NaN, 2 ** 32, "2", "-1", "1.5"]);
    expect(compare((view, key) => (view instanceof Host ? (view as Either)[key] : view.$get(key)), keys)).toEqual([]);
    expect(
      compare((view, key) => void (view instanceof Host ? ((view as Either)[key] = 77) : view.$set(key, 77)), keys),
    ).toEqual([]);
  });

  test.each(["slice", "subarray", "with", "fill", "copyWithin", "indexOf", "includes"])("%s", (name) => {
    const cases = pairs(pairs(INDICES, INDICES), [undefined, -2, 6]).map(([two, third]) => [...two, third]);
    // Against the standard, Node 20 ignores the end of a fill whose start is undefined.
    const standard = cases.filter((args) => name !== "fill" || args[1] !== undefined || args[2] === undefined);
    expect(compare((view, ...args) => view[name](...args), standard)).toEqual([]);
  });

  test.each(["sort", "toSorted", "reverse", "toReversed", "join"])("%s", (name) => {
    expect(compare((view) => view[name](), [[]])).toEqual([]);
  });

  test.each(["map", "filter", "findLast"])("%s", (name) => {
    expect(compare((view) => view[name]((item: number, index: number) => (item * index) % 4), [[]])).toEqual([]);
  });

  test("fills long stretches", () => {
    const lengths = singly([32, 33, 64, 65, 200]);
    expect(compare((view, length) => new view.constructor(length + 2).fill(-1.5, 1, -1), lengths)).toEqual([]);
  });

  test("sets from arrays and from overlapping views", () => {
    const sources = [
      () => [5, "6", undefined],
      (view: Either) => view.subarray(0, 5),
      (view: Either) => new (view instanceof Host ? Uint8Array : JsUint8Array)(view.buffer, view.byteOffset, 3),
      (view: Either) => new (view instanceof Host ? Int16Array : JsInt16Array)(view.buffer, 0, 3),
    ];
    expect(compare((view, source, offset) => view.set(source(view), offset), pairs(sources, INDICES))).toEqual([]);
  });

  test("is made from lengths, iterables and buffers", () => {
    const sources = singly([undefined, null, 2.9, "3", -1, [1.5, -1], new Set([7]), { length: 2, 1: 9 }]);
    expect(compare((view, source) => new view.constructor(source), sources)).toEqual([]);
    const windows = pairs([undefined, -1, 0, 1, 8, 16, 24], [undefined, -1, 0, 1, 2, 30]);
    for (const size of [16, 17]) {
      const make = (view: Either, offset: unknown, length: unknown): unknown =>
        new view.constructor(new (view instanceof Host ? ArrayBuffer : JsArrayBuffer)(size), offset, length);
      expect(compare(make, windows)).toEqual([]);
    }
  });

  test("shares its buffer with its subarrays, and not with a slice of the buffer", () => {
    expect(compare((view) => view.buffer === view.subarray(1).buffer, [[]])).toEqual([]);
    expect(compare((view) => new view.constructor(view.buffer.slice(-8)).reverse(), [[]])).toEqual([]);
  });
});

test("frozen views of one buffer share its bytes", () => {
  const words = new Int32Array(4);
  const view = TypedArray.$freeze(words.subarray(1, 3) as Either) as TypedArray;
  expect(view.$bytes).toBe((JsArrayBuffer.$freeze(words.buffer) as JsArrayBuffer).$bytes);
  expect([view.$start, view.$length]).toEqual([1, 2]);
});
