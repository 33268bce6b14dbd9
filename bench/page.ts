// Keeps the figures of a documentation page up to date, and leaves its prose alone.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { drawChart } from "./chart.ts";
import { BenchError } from "./measure.ts";
import { formatReport } from "./report.ts";
import type { Results } from "./results.ts";

export const PAGE = "docs/performance.md";

const START = "<!-- figures: written by npm run bench -->";
const END = "<!-- end of figures -->";

/** What comes before and after the figures, markers included. */
export function readProse(page: string): [string, string] {
  const text = existsSync(page) ? readFileSync(page, "utf8") : "";
  const start = text.indexOf(START);
  const end = text.indexOf(END, start);
  if (start < 0 || end < 0) throw new BenchError(`${page} must hold "${START}" and then "${END}"`);
  return [text.slice(0, start + START.length), text.slice(end)];
}

export function writeFigures(page: string, results: Results): void {
  const [before, after] = readProse(page);
  const chart = page.replace(/\.md$/, ".svg");
  writeFileSync(chart, drawChart(results));
  const image = `![The time of each workload as a ratio to Node's](${basename(chart)})`;
  writeFileSync(page, [before, image, formatReport(results), after].join("\n\n"));
}
