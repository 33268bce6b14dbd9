import type { Cost } from "./measure.ts";

export interface Results {
  readonly machine: string;
  readonly runs: number;
  /** The names of the contenders. The first is the baseline. */
  readonly contenders: readonly string[];
  readonly groups: readonly Group[];
  /** Hello world in C, then on each contender. */
  readonly startUp: readonly { name: string; cost: Cost }[];
  /** Each has one entry for each target. */
  readonly sizes: readonly { name: string; bytes: readonly number[] }[];
  readonly builds: readonly BuildTime[];
  /** Each has one entry for each of CALL_FORMS. */
  readonly calls: readonly { name: string; nanoseconds: readonly number[] }[];
}

export const CALL_FORMS = ["node", "wasm", "js"] as const;

export interface Group {
  readonly title: string;
  /** Each has one cost for each contender. */
  readonly rows: readonly { name: string; costs: readonly Cost[] }[];
}

export interface BuildTime {
  readonly name: string;
  /** What Node takes just to load typescript and binaryen. */
  readonly loadSeconds: number;
  readonly seconds: readonly number[];
}

export const MEAN = "geometric mean";

/** For each contender, its cost over the baseline's. */
export function ratios(costs: readonly Cost[], measure: keyof Cost): number[] {
  return costs.map((cost) => cost[measure] / costs[0][measure]);
}

export function meanRatios({ rows }: Group, measure: keyof Cost): number[] {
  const all = rows.map(({ costs }) => ratios(costs, measure));
  return all[0].map((_, index) => Math.exp(all.reduce((sum, row) => sum + Math.log(row[index]), 0) / all.length));
}
