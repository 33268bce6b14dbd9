import { parseArgs } from "node:util";
import { NODE, TARGETS } from "./contenders.ts";
import { BenchError, type Contender } from "./measure.ts";
import { PAGE } from "./page.ts";
import { HELLO, listWorkloads, type Workload } from "./workloads.ts";

export const USAGE = `Usage: npm run bench -- [OPTION...]
  --runs COUNT            how often to run each workload in each form (default: 5)
  --filter TEXT           only the workloads whose name contains TEXT, such as lisp, lox/, hello or library
  --scale FACTOR          multiply each program's default size, and leave out the Lox programs
  --runtime NAME=COMMAND  also run the JavaScript with COMMAND, which is split at spaces; may be repeated
  --bun                   also run it with Bun, which is installed from npm on first use
  --write                 put the figures and a chart into ${PAGE}`;

export interface Options {
  readonly runs: number;
  readonly workloads: readonly Workload[];
  /** Whether to measure hello world. */
  readonly hello: boolean;
  /** Whether to measure calls into a library. */
  readonly calls: boolean;
  readonly runtimes: readonly Contender[];
  readonly bun: boolean;
  readonly write: boolean;
}

export function readOptions(args: string[]): Options {
  const { values } = parseArgs({
    args,
    options: {
      runs: { type: "string" },
      filter: { type: "string" },
      scale: { type: "string" },
      runtime: { type: "string", multiple: true },
      bun: { type: "boolean" },
      write: { type: "boolean" },
    },
  });
  const { runs = "5", filter = "", scale, runtime = [], bun = false, write = false } = values;
  if (!/^[1-9]\d*$/.test(runs)) throw new BenchError(`--runs takes a positive integer, not "${runs}"`);
  if (write && (filter !== "" || scale !== undefined)) {
    throw new BenchError("--write records a full run, so it does not go with --filter or --scale");
  }
  const all = listWorkloads(scale === undefined ? undefined : readScale(scale));
  const workloads = all.filter(({ name }) => name.includes(filter));
  const hello = HELLO.name.includes(filter);
  const calls = "library".includes(filter);
  if (workloads.length === 0 && !hello && !calls) throw new BenchError(`no workload's name contains "${filter}"`);
  return { runs: Number(runs), workloads, hello, calls, runtimes: readRuntimes(runtime), bun, write };
}

function readScale(text: string): number {
  const scale = Number(text);
  if (!Number.isFinite(scale) || scale <= 0) throw new BenchError(`--scale takes a positive number, not "${text}"`);
  return scale;
}

function readRuntimes(texts: readonly string[]): Contender[] {
  const taken = new Set<string>([NODE.name, ...TARGETS]);
  return texts.map((text) => {
    const [, name, command] = /^([^=]+)=\s*(\S.*)$/.exec(text) ?? [];
    if (name === undefined) throw new BenchError(`--runtime takes NAME=COMMAND, not "${text}"`);
    if (taken.has(name)) throw new BenchError(`there is already a runtime called "${name}"`);
    taken.add(name);
    return { name, command: command.trim().split(/\s+/) };
  });
}
