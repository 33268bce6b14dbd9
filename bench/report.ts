// The results as Markdown, aligned so that it also reads well on a terminal.

import { TARGETS } from "./contenders.ts";
import type { Cost } from "./measure.ts";
import { CALL_FORMS, type Group, MEAN, meanRatios, ratios, type Results } from "./results.ts";

type Table = readonly (readonly string[])[];

const MEASURES = [
  { measure: "seconds", title: "time", format: formatSeconds },
  { measure: "peakBytes", title: "peak memory", format: formatMemory },
] as const;

export function formatReport(results: Results): string {
  const { machine, runs, contenders, groups, startUp, sizes, builds, calls } = results;
  return [
    `${machine}.\nWhole processes, median of ${runs}. In brackets is the ratio to Node. Lower is better.`,
    ...groups.flatMap((group) =>
      MEASURES.flatMap(({ measure, title, format }) =>
        section(`${group.title}: ${title}`, groupTable(group, contenders, measure, format)),
      ),
    ),
    ...section("Start-up", [
      ["hello world", "time", "ratio to C", "peak memory"],
      ...startUp.map(({ name, cost }) => [
        name,
        `${(cost.seconds * 1000).toFixed(2)} ms`,
        (cost.seconds / startUp[0].cost.seconds).toFixed(2),
        formatMemory(cost.peakBytes),
      ]),
    ]),
    ...section("A call into a library", [
      ["call", ...CALL_FORMS],
      ...calls.map(({ name, nanoseconds: [onNode, ...others] }) => [
        name,
        formatNanoseconds(onNode),
        ...others.map((time) => withRatio(formatNanoseconds(time), time / onNode)),
      ]),
    ]),
    ...section("Output size", [
      ["program", ...TARGETS],
      ...sizes.map(({ name, bytes }) => [name, ...bytes.map((size) => `${(size / 1000).toFixed(1)} KB`)]),
    ]),
    ...section("Build time", [
      ["program", "Node loading typescript and binaryen", ...TARGETS],
      ...builds.map(({ name, loadSeconds, seconds }) => [
        name,
        formatSeconds(loadSeconds),
        ...seconds.map((time) => withRatio(formatSeconds(time), time / loadSeconds)),
      ]),
    ]),
  ].join("\n\n");
}

function groupTable(
  group: Group,
  contenders: readonly string[],
  measure: keyof Cost,
  format: (value: number) => string,
): Table {
  const rows = group.rows.map(({ name, costs }) => [
    name,
    ...ratios(costs, measure).map((ratio, index) => {
      const text = format(costs[index][measure]);
      return index === 0 ? text : withRatio(text, ratio);
    }),
  ]);
  const means = meanRatios(group, measure).map((ratio, index) => (index === 0 ? "" : `**${ratio.toFixed(2)}**`));
  return [["workload", ...contenders], ...rows, [`**${MEAN}**`, ...means]];
}

function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(3)} s`;
}

function formatNanoseconds(nanoseconds: number): string {
  return nanoseconds < 10_000 ? `${nanoseconds.toFixed(0)} ns` : `${(nanoseconds / 1000).toFixed(0)} µs`;
}

function formatMemory(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

function withRatio(text: string, ratio: number): string {
  return `${text} (${ratio.toFixed(2)})`;
}

/** Nothing, if the table has only its head. */
function section(title: string, table: Table): string[] {
  return table.length > 1 ? [`### ${title}`, formatTable(table)] : [];
}

export function formatTable(table: Table): string {
  const [head, ...body] = table.map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? "" : ":").padStart(width, "-"));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return [head, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}
