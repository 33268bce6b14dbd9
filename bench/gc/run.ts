// `npm run bench:gc`: the collector's pauses and peak memory beside Node's, at two sizes of the live heap.

import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { runBench } from "../command.ts";
import { Builds } from "../contenders.ts";
import { BenchError, type Contender, execute, Meter } from "../measure.ts";
import { readProse } from "../page.ts";
import { describeMachine } from "../run.ts";
import type { Program } from "../workloads.ts";
import { type Figures, formatFigures, type Run } from "./report.ts";

const PAGE = "docs/gc.md";
const FOREST: Program = { name: "forest", entry: "bench/gc/workload.ts", exportsMain: true };
const TREES: Program = { name: "binary-trees", entry: "bench/programs/binary-trees.ts" };
const TREES_RUNS = 3;
/** Node must be able to hold the forest, and to measure it. */
const NODE_FLAGS = ["--max-old-space-size=16384", "--expose-gc"];

const USAGE = `Usage: npm run bench:gc -- [--megabytes SIZE] [--write]
  --megabytes SIZE   the larger live heap, ten times the smaller (default: 500)
  --write            also put the figures in ${PAGE}`;

interface Options {
  readonly megabytes: number;
  readonly write: boolean;
}

export const main = (args: string[]): Promise<number> => runBench(USAGE, () => readOptions(args), report);

async function report({ megabytes, write }: Options, folder: string): Promise<void> {
  if (process.platform !== "linux") throw new BenchError("this benchmark reads /proc, so it needs Linux");
  const prose = write ? readProse(PAGE) : undefined;
  const figures = formatFigures(await measureAll(megabytes, folder));
  console.log(figures);
  if (prose) writeFileSync(PAGE, prose.join(`\n\n${figures}\n\n`));
}

function readOptions(args: string[]): Options {
  const { values } = parseArgs({ args, options: { megabytes: { type: "string" }, write: { type: "boolean" } } });
  const { megabytes = "500", write = false } = values;
  if (!/^[1-9]\d*0$/.test(megabytes)) throw new Error(`--megabytes takes a multiple of 10, not "${megabytes}"`);
  return { megabytes: Number(megabytes), write };
}

/** Progress goes to standard error, so that standard output is only the report. */
async function measureAll(megabytes: number, folder: string): Promise<Figures> {
  console.error("building");
  const builds = new Builds(folder);
  builds.transpile([FOREST, TREES]);
  execute(builds.buildCommand(FOREST, "native"));
  await builds.translate([TREES]);

  const [small, large] = [megabytes / 10, megabytes].map((size) => {
    console.error(`keeping ${size} MB alive`);
    const [onNode, translated] = builds.contenders(FOREST, [String(size)], []);
    const node = runForest({ ...onNode, command: onNode.command.toSpliced(1, 0, ...NODE_FLAGS) });
    const native = runForest(translated);
    if (native.checksum !== node.checksum) throw new BenchError(`the checksums differ at ${size} MB`);
    return { size, node, native };
  });

  console.error(`timing ${TREES.name}`);
  const contenders = builds.contenders(TREES, [], []);
  const costs = new Meter(folder).compare(TREES.name, contenders, TREES_RUNS);
  const trees = contenders.map(({ name }, index) => ({ name, seconds: costs[index].seconds }));
  return { machine: describeMachine(), small, large, trees };
}

function runForest({ command }: Contender): Run {
  const [checksum, seconds, peakBytes, liveBytes, pauses] = execute(command).split("\n");
  return {
    checksum,
    seconds: Number(seconds),
    peakBytes: Number(peakBytes),
    liveBytes: Number(liveBytes),
    pauses: (pauses.match(/\S+/g) ?? []).map(Number).sort((a, b) => a - b),
  };
}
