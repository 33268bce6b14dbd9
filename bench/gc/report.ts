import { formatTable } from "../report.ts";

export interface Run {
  readonly checksum: string;
  readonly seconds: number;
  readonly peakBytes: number;
  readonly liveBytes: number;
  /** In milliseconds, shortest first. */
  readonly pauses: readonly number[];
}

interface Pair {
  /** In megabytes. */
  readonly size: number;
  readonly node: Run;
  readonly native: Run;
}

export interface Figures {
  readonly machine: string;
  readonly small: Pair;
  readonly large: Pair;
  /** The times of binary-trees, Node's first. */
  readonly trees: readonly { readonly name: string; readonly seconds: number }[];
}

const percentile = ({ pauses }: Run, share: number): number => pauses[Math.ceil(share * pauses.length) - 1] ?? 0;
const longest = (run: Run): number => percentile(run, 1);
const inMegabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;
const inMilliseconds = (time: number): string => `${time.toFixed(1)} ms`;
const inSeconds = (time: number): string => `${time.toFixed(2)} s`;

function rowOf(label: string, run: Run): string[] {
  const pauses = [0.5, 0.9, 0.99, 1].map((share) => inMilliseconds(percentile(run, share)));
  const memory = [run.liveBytes, run.peakBytes].map(inMegabytes);
  return [label, String(run.pauses.length), ...pauses, ...memory, inSeconds(run.seconds)];
}

function boundOf(label: string, value: number, bound: number, format: (value: number) => string): string[] {
  return [label, format(value), format(bound), value <= bound ? "pass" : "**fail**"];
}

/** Markdown. */
export function formatFigures({ machine, small, large, trees: [baseline, ...trees] }: Figures): string {
  const runs = [small, large].flatMap(({ size, node, native }) => [
    rowOf(`${size} MB, native`, native),
    rowOf(`${size} MB, Node`, node),
  ]);
  const { size, node, native } = large;
  const [pause, peak] = [`Longest pause at ${size} MB`, `Peak memory at ${size} MB`];
  const bounds = [
    boundOf(`${pause}: 1/25 of Node's`, longest(native), longest(node) / 25, inMilliseconds),
    boundOf(`${pause}: twice ours at ${small.size} MB`, longest(native), 2 * longest(small.native), inMilliseconds),
    boundOf(`${peak}: half of Node's`, native.peakBytes, node.peakBytes / 2, inMegabytes),
    boundOf(`${peak}: 2.5 times the live data`, native.peakBytes, 2.5 * native.liveBytes, inMegabytes),
    ...trees.map(({ name, seconds }) =>
      boundOf(`binary-trees, ${name}: Node's time`, seconds, baseline.seconds, inSeconds),
    ),
  ];
  return [
    `${machine}.`,
    formatTable([["forest", "pauses", "median", "90%", "99%", "longest", "live", "peak", "time"], ...runs]),
    formatTable([["goal: at most", "ours", "bound", "result"], ...bounds]),
  ].join("\n\n");
}
