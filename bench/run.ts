// `npm run bench`: time, memory, size, start-up and build time of our native code and wasm, against Node.

import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { runBench } from "./command.ts";
import { timeCalls } from "./calls/index.ts";
import { Builds, installBun, NODE, TARGETS } from "./contenders.ts";
import { compileC, type Contender, Meter } from "./measure.ts";
import { type Options, readOptions, USAGE } from "./options.ts";
import { PAGE, readProse, writeFigures } from "./page.ts";
import { formatReport } from "./report.ts";
import type { BuildTime, Results } from "./results.ts";
import { HELLO, HELLO_IN_C, LOX, type Program } from "./workloads.ts";

/** Start-up takes about a millisecond, so it needs more samples than a workload. */
const START_UPS_PER_RUN = 10;

/** The floor under any build's time. */
const LOAD_LIBRARIES: Contender = {
  name: "loading",
  command: [...NODE.command, "-e", 'require("typescript"); import("binaryen")'],
};

export const main = (args: string[]): Promise<number> => runBench(USAGE, () => readOptions(args), report);

async function report(options: Options, folder: string): Promise<void> {
  // A page without its markers should fail now, not minutes later.
  if (options.write) readProse(PAGE);
  const results = await measureAll(options, folder);
  console.log(formatReport(results));
  if (options.write) writeFigures(PAGE, results);
}

/** Progress goes to standard error, so that standard output is only the report. */
async function measureAll({ runs, workloads, hello, calls, runtimes, bun }: Options, folder: string): Promise<Results> {
  const others = bun ? [...runtimes, installBun()] : runtimes;
  const meter = new Meter(folder);
  const builds = new Builds(folder);
  const programs = [...new Set([...(hello ? [HELLO] : []), ...workloads.map(({ program }) => program)])];
  const timed = programs.filter((program) => program === HELLO || program === LOX);

  console.error("building");
  if (programs.length > 0) builds.transpile(programs);
  await builds.translate(programs.filter((program) => !timed.includes(program)));
  // Building Lox is long enough to be steady, and too long to repeat.
  const buildTimes = timed.map((program) => timeBuild(meter, builds, program, program === LOX ? 1 : runs));

  const groups = [...new Set(workloads.map(({ group }) => group))].map((title) => ({
    title,
    rows: workloads
      .filter(({ group }) => group === title)
      .map(({ name, program, args }) => {
        console.error(`timing ${[name, ...args].join(" ")}`);
        return { name, costs: meter.compare(name, builds.contenders(program, args, others), runs) };
      }),
  }));
  return {
    machine: describeMachine(),
    runs,
    contenders: [NODE.name, ...TARGETS, ...others.map(({ name }) => name)],
    groups,
    startUp: hello ? timeStartUp(meter, builds.contenders(HELLO, [], others), runs, folder) : [],
    sizes: programs.map((program) => ({
      name: program.name,
      bytes: TARGETS.map((target) => builds.bytes(program, target)),
    })),
    builds: buildTimes,
    calls: calls ? timeCalls(runs, folder) : [],
  };
}

function timeBuild(meter: Meter, builds: Builds, program: Program, runs: number): BuildTime {
  console.error(`timing the build of ${program.name}`);
  const targets = TARGETS.map((target) => ({ name: target, command: builds.buildCommand(program, target) }));
  const [load, ...costs] = meter.compare(`the build of ${program.name}`, [LOAD_LIBRARIES, ...targets], runs);
  return { name: program.name, loadSeconds: load.seconds, seconds: costs.map(({ seconds }) => seconds) };
}

function timeStartUp(meter: Meter, contenders: Contender[], runs: number, folder: string): Results["startUp"] {
  console.error("timing start-up");
  const all = [{ name: "C", command: [compileC(HELLO_IN_C, join(folder, "hello-c"))] }, ...contenders];
  // This round checks the outputs, and warms the file cache.
  meter.compare(HELLO.name, all, 1);
  // No turns here: a tiny process that follows a large one pays for the caches that the large one emptied.
  return all.map((contender) => {
    const [cost] = meter.compare(HELLO.name, [contender], runs * START_UPS_PER_RUN);
    return { name: contender.name, cost };
  });
}

export function describeMachine(): string {
  const processor = cpus()[0]?.model ?? "unknown processor";
  return `${processor}, ${availableParallelism()} cores, ${process.platform} ${process.arch}, Node ${process.version}`;
}
