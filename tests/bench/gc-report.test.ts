import { expect, test } from "vitest";
import { formatFigures } from "../../bench/gc/report.ts";

const run = (pauses: number[], peakBytes: number) => ({ checksum: "1", seconds: 1, peakBytes, liveBytes: 4e8, pauses });

test("gives the distribution of pauses, and a verdict on each bound", () => {
  const report = formatFigures({
    machine: "A machine",
    small: { size: 50, node: run([], 1e8), native: run([1, 4], 1e8) },
    large: { size: 500, node: run([300], 1.9e9), native: run([1, 2, 3, 10], 1e9) },
    trees: [
      { name: "node", seconds: 2 },
      { name: "wasm", seconds: 1 },
    ],
  });
  expect(report.replace(/ +/g, " ")).toContain(
    "| 500 MB, native | 4 | 2.0 ms | 10.0 ms | 10.0 ms | 10.0 ms | 400 MB |",
  );
  expect(report.match(/pass|fail/g)).toEqual(["pass", "fail", "fail", "pass", "pass"]);
});
