import { availableParallelism, cpus } from "node:os";
import type { Contender } from "./measure.ts";

export interface Result {
  readonly program: string;
  /** One for each contender. The first is the baseline. */
  readonly seconds: readonly number[];
}

export function describeMachine(): string {
  const processor = cpus()[0]?.model ?? "unknown processor";
  return `${processor}, ${availableParallelism()} cores, ${process.platform} ${process.arch}, Node ${process.version}`;
}

/** A table of times, each with its ratio to the baseline's. */
export function formatResults(contenders: readonly Contender[], results: readonly Result[]): string {
  const meanRatio = (index: number): number => geometricMean(results.map(({ seconds }) => seconds[index] / seconds[0]));
  return formatTable([
    ["", ...contenders.map(({ name }) => name)],
    ...results.map(({ program, seconds }) => [
      program,
      ...seconds.map((time) => `${time.toFixed(3)} s  ${formatRatio(time / seconds[0])}`),
    ]),
    ["geometric mean", ...contenders.map((_, index) => formatRatio(meanRatio(index)))],
    ["size", ...contenders.map(({ bytes }) => `${(bytes / 1024).toFixed(1)} KiB`)],
  ]);
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function formatRatio(ratio: number): string {
  return `${ratio.toFixed(2)}x`;
}

function formatTable(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("    ")).join("\n");
}
