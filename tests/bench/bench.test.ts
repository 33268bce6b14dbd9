import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { buildForNode } from "../../bench/contenders.ts";
import { execute, measure, median } from "../../bench/measure.ts";
import { formatResults } from "../../bench/report.ts";
import { main } from "../../bench/run.ts";

const contender = (name: string, script = "") => ({ name, command: [process.execPath, "-e", script], bytes: 2048 });

test("the median is the middle value, or the mean of the middle two", () => {
  expect(median([10, 2, 9])).toBe(9);
  expect(median([10, 1, 2, 4])).toBe(3);
});

test("contenders that agree each get a time", () => {
  const echo = "console.log(process.argv[1])";
  expect(measure([contender("a", echo), contender("b", "console.log('p.lox')")], "p.lox", 1)).toHaveLength(2);
});

test("a different output is an error", () => {
  const contenders = [contender("a", "console.log(1)"), contender("b", "console.log(2)")];
  expect(() => measure(contenders, "p.lox", 1)).toThrow("wrong output for p.lox\na printed:\n1\n\nb printed:\n2\n");
});

test("a failed run is an error", () => {
  const failing = contender("a", "console.error('oops'); process.exit(3)");
  expect(() => measure([failing], "p.lox", 1)).toThrow("ended with status 3\noops");
});

test("the report gives ratios to the first contender, and their geometric mean", () => {
  const results = [
    { program: "calls", seconds: [2, 1] },
    { program: "trees", seconds: [1, 0.125] },
  ];
  expect(formatResults([contender("node"), contender("native")], results).split("\n")).toEqual([
    "                            node            native",
    "calls             2.000 s  1.00x    1.000 s  0.50x",
    "trees             1.000 s  1.00x    0.125 s  0.13x",
    "geometric mean             1.00x             0.25x",
    "size                     2.0 KiB           2.0 KiB",
  ]);
});

test.each([
  [["--runs", "0"], '--runs takes a positive integer, not "0"'],
  [["--filter", "absent"], `no program's name contains "absent"`],
  [["--fast"], "Unknown option '--fast'"],
])("%j is wrong usage", (args, message) => {
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => error.mockRestore());
  expect(main(args)).toBe(2);
  expect(error).toHaveBeenCalledWith(expect.stringContaining(message));
});

test("the build for Node runs Lox programs", () => {
  const folder = mkdtempSync(join(tmpdir(), "rts-bench-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  expect(execute([...buildForNode(folder).command, "examples/lox/samples/hello.lox"])).toContain("Hello, world!");
});
