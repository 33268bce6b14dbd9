// How translated programs end: exit statuses, uncaught exceptions, fatal stops and their limits.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { build, onNode, run, TARGETS } from "../oracle.ts";

const SOURCE = `
const size = process.argv.length;
const depth = (n: number): number => depth(n + 1) + 1;
const nested = (n: number): number => (n === 0 ? 0 : nested(n - 1) + 1);
console.log("before");
switch (process.argv[2]) {
  case "missing": console.log([1, 2].slice()[size] + 1); break;
  case "cast": console.log((["a", 1].slice()[size - 3] as number) + "!"); break;
  case "wide": { let n = (size & 7) * 2 ** 30; const slots = [0]; for (let i = 0; i < 40; i++) { n += n; slots[n]; } console.log(n); break; }
  case "throw": throw new RangeError("out of " + size);
  case "overflow": try { depth(0); } catch (e) { console.log(e instanceof RangeError, nested(size * 2000)); } break;
  case "exit": process.exitCode = 5; process.stdout.write("partial"); process.exit(size); break;
  case "exitCode": process.exitCode = size + 1; break;
}
`;

const folder = mkdtempSync(join(tmpdir(), "rts-ending-"));
const entry = join(folder, "ending.ts");
writeFileSync(entry, SOURCE);
afterAll(() => rmSync(folder, { recursive: true }));
const expectedOf = (mode: string) => run([...onNode(entry, folder), mode]);

describe.each(TARGETS)("on %s", (target) => {
  let command: string[];
  beforeAll(async () => void (command = await build(entry, target, folder)));

  test.each(["overflow", "exit", "exitCode"])("%s ends as on Node", (mode) => {
    expect(run([...command, mode])).toEqual(expectedOf(mode));
  });

  test("an uncaught exception prints its name, message and place", () => {
    expect(run([...command, "throw"])).toEqual({
      status: 1,
      stdout: "before\n",
      stderr: "Uncaught RangeError: out of 3\n    at ending.ts:10:17\n",
    });
  });

  test.each([
    ["missing", "ending.ts:7:31: arithmetic on a missing value"],
    ["cast", "ending.ts:8:29: the value does not have the type"],
    ["wide", "ending.ts:9:98: an integer reached 2^62"],
  ])("breaking the assumption about %s stops at its place", (mode, message) => {
    const { status, stdout, stderr } = run([...command, mode]);
    expect({ status, stdout }).toEqual({ status: 134, stdout: "before\n" });
    expect(stderr).toContain(message);
    expect(stderr).toContain("--exact");
  });
});

test("--exact does without the three assumptions", async () => {
  const command = await build(entry, "js", folder, { exact: true });
  for (const mode of ["missing", "cast", "wide"]) expect(run([...command, mode])).toEqual(expectedOf(mode));
});

test.runIf(process.platform === "linux")("10 GB of short-lived objects take under 64 MB", async () => {
  const churn = join(folder, "churn.ts");
  writeFileSync(
    churn,
    `import { readFileSync } from "node:fs";
     class Sample { constructor(readonly a: number, readonly b: number, readonly c: number, readonly d: number) {} }
     const recent = new Array<Sample>(64);
     // Each takes 40 bytes.
     for (let i = 0; i < 250_000_000; i++) recent[i & 63] = new Sample(i / 2, i / 4, i / 8, i / 16);
     console.log(recent.reduce((sum, { a, b, c, d }) => sum + a + b + c + d, 0) > 0);
     console.log(readFileSync("/proc/self/status", "utf8"));`,
  );
  const { stdout } = run(await build(churn, "native", folder));
  expect(stdout).toMatch(/^true\n/);
  expect(Number(/VmHWM:\s*(\d+) kB/.exec(stdout)![1])).toBeLessThan(64 * 1024);
});
