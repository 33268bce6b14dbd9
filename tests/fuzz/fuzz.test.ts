import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { generate } from "./generate.ts";
import { type Program, realize } from "./oracle.ts";
import { Random } from "./random.ts";
import { isolate, shrink, type Check } from "./shrink.ts";

const programs = (count: number) =>
  Array.from({ length: count }, (_, index) => realize("", generate(new Random(`${index}`), 6, false)) ?? []).flat();

/** Stands for a toolchain that gets every program with this text wrong. */
const failsOn =
  (text: string, namesSuspects: boolean): Check =>
  async (batch: readonly Program[]) => {
    const wrong = batch.filter(({ source }) => source.includes(text));
    const configuration = { engine: "wasm", level: 0 } as const;
    if (wrong.length === 0) return undefined;
    return { configuration, stage: "running", message: "", suspects: namesSuspects ? wrong : [] };
  };

test("a seed always gives the same programs, and they differ from each other", () => {
  const sources = programs(10).map(({ source }) => source);
  expect(programs(10).map(({ source }) => source)).toEqual(sources);
  expect(new Set(sources).size).toBe(sources.length);
});

test.each([true, false])("a failing batch shrinks to one small program (suspects named: %s)", async (namesSuspects) => {
  const check = failsOn(" >>> ", namesSuspects);
  const batch = programs(10);
  const culprits = await isolate(batch, (await check(batch))!, check);
  expect(culprits).toHaveLength(1);
  const { source } = await shrink(culprits[0], check);
  expect(source).toMatch(/\(\w+ >>> \w+\)/);
  expect(source.length).toBeLessThan(culprits[0].source.length * 0.6);
});

test("generated programs agree with Node in every configuration", { timeout: 300_000 }, () => {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  const output = execSync("npm run fuzz -- --seed 1 --count 6 || echo failed", { cwd, encoding: "utf8" });
  expect(output).toContain("6 of 6 programs agree with Node");
});
