import { expect, test } from "vitest";
import { World } from "./world.ts";
import { MAX_INLINE_SIZE } from "../../../runtime/gc/layout.ts";
import { settings } from "../../../runtime/gc/settings.ts";
import { MEMORY_LIMIT } from "../../../runtime/gc/space.ts";
import { checkHeap } from "./invariants.ts";
import { PAIR } from "./model.ts";

const K = 1024;
const M = K * K;

function start(env: Record<string, string>) {
  const { machine } = new World({ env });
  expect(machine.nurseryTop - machine.nurseryFree).toBe(settings.nurserySize);
  return { ...settings };
}

test("defaults follow the size of the nursery", () => {
  expect(start({})).toMatchObject({ nurserySize: 4 * M, minHeap: 16 * M, incrementStep: M });
  expect(start({ RTS_GC_NURSERY: "16K" })).toMatchObject({
    nurserySize: 16 * K,
    minHeap: 64 * K,
    incrementStep: 4 * K,
  });
});

test.each([
  ["12345", 12345],
  ["007K", 7 * K],
  ["3k", 3 * K],
  ["20M", 20 * M],
  ["3G", 3 * K * M],
  ["4G", MEMORY_LIMIT],
  ["99999999999999999999999", MEMORY_LIMIT],
])("reads %s", (text, bytes) => {
  expect(start({ A: "1", RTS_GC_MIN: text, RTS_GC_INCREMENT_STEP: text, Z: "" })).toMatchObject({
    minHeap: bytes,
    incrementStep: bytes,
  });
});

test("clamps and aligns", () => {
  expect(start({ RTS_GC_NURSERY: "0", RTS_GC_INCREMENT_STEP: "0" })).toMatchObject({
    nurserySize: 2 * MAX_INLINE_SIZE,
    incrementStep: 64,
  });
  expect(start({ RTS_GC_NURSERY: "10007" }).nurserySize).toBe(10000);
  expect(start({ RTS_GC_NURSERY: "8G" }).nurserySize).toBe(512 * M);
});

test("ignores empty values and other names", () => {
  expect(start({ RTS_GC_NURSERY: "", RTS_GC_MINI: "x", RTS_GC_MI: "x", XRTS_GC_MIN: "x" })).toEqual(start({}));
});

test.each(["RTS_GC_NURSERY", "RTS_GC_MAX", "RTS_GC_MIN", "RTS_GC_INCREMENT_STEP"])(
  "a bad %s is fatal and named",
  (name) => {
    for (const value of ["x", "K", "-1", "1.5M", "4KB", "4T", " 4", "4 ", "1e6", "4é"]) {
      expect(() => start({ [name]: value }), value).toThrow(`fatal: ${name} must be a whole number of bytes`);
    }
  },
);

test("a small limit brings a small nursery", () => {
  expect(start({ RTS_GC_MAX: "2M" })).toMatchObject({ maxHeap: 2 * M, nurserySize: M / 4 });
});

test.each([
  ["RTS_GC_MAJOR_COLLECT", "majorCollect"],
  ["RTS_GC_GROWTH", "growth"],
])("%s is a number above 1", (name, field) => {
  const values = ["2", "1.5", "1.001", "01.82999", "99999999999999"].map((text) => start({ [name]: text })[field]);
  expect(values).toEqual([2000, 1500, 1001, 1829, 1_000_000]);
  for (const value of ["1", "0.5", "1.0001", ".", "2.", "1.5.2", "-2", "2x", "1,5"]) {
    expect(() => start({ [name]: value }), value).toThrow(`fatal: ${name} must be a number above 1`);
  }
});

test("RTS_GC_DEBUG and RTS_LOG take only their few values", () => {
  expect(start({ RTS_GC_DEBUG: "2", RTS_LOG: "gc" })).toMatchObject({ debug: 2, log: true });
  expect(start({ RTS_GC_DEBUG: "0" })).toMatchObject({ debug: 0, log: false });
  for (const value of ["3", "11", "/", "on"]) expect(() => start({ RTS_GC_DEBUG: value })).toThrow("RTS_GC_DEBUG must");
  for (const value of ["g", "gcx", "GC"]) expect(() => start({ RTS_LOG: value })).toThrow('RTS_LOG must be "gc"');
});

test("an environment larger than the nursery does not reach the heap", () => {
  const world = new World({ env: { BIG: "x".repeat(200_000), RTS_GC_NURSERY: "4K" } });
  for (let count = 0; count < 1000; count++) world.prepend(0, PAIR);
  expect(checkHeap(world)).toHaveLength(1000 + world.frozen.length);
});

test("starting touches one page, and says so if there is no room for the nursery", () => {
  expect(new World({ env: { HOME: "/home" } }).machine.touchedPages).toBe(1);
  expect(() => new World({ room: 4 * M })).toThrow("fatal: out of memory");
});
