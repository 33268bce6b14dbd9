// `npm run bench`: times the Lox interpreter on Node, translated to native code, and translated to wasm.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { buildForNode, buildTranslated } from "./contenders.ts";
import { BenchError, measure } from "./measure.ts";
import { describeMachine, formatResults } from "./report.ts";

const PROGRAMS_FOLDER = "bench/lox";

const USAGE = `Usage: npm run bench -- [--runs COUNT] [--filter TEXT]
  --runs COUNT    how often to run each program in each form (default: 5)
  --filter TEXT   run only the programs in ${PROGRAMS_FOLDER} whose name contains TEXT`;

interface Options {
  readonly runs: number;
  readonly programs: readonly string[];
}

export function main(args: string[]): number {
  let options: Options;
  try {
    options = readOptions(args);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    console.error(`bench: ${error.message}\n${USAGE}`);
    return 2;
  }
  const folder = mkdtempSync(join(tmpdir(), "rts-bench-"));
  try {
    compare(options, folder);
    return 0;
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    console.error(`bench: ${error.message}`);
    return 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function readOptions(args: string[]): Options {
  const { values } = parseArgs({ args, options: { runs: { type: "string" }, filter: { type: "string" } } });
  const { runs = "5", filter = "" } = values;
  if (!/^[1-9]\d*$/.test(runs)) throw new BenchError(`--runs takes a positive integer, not "${runs}"`);
  const programs = readdirSync(PROGRAMS_FOLDER)
    .filter((file) => file.endsWith(".lox"))
    .map((file) => basename(file, ".lox"))
    .filter((name) => name.includes(filter))
    .sort();
  if (programs.length === 0) throw new BenchError(`no program's name contains "${filter}"`);
  return { runs: Number(runs), programs };
}

/** Progress goes to standard error, so that standard output is only the report. */
function compare({ runs, programs }: Options, folder: string): void {
  console.error("building");
  const contenders = [buildForNode(folder), buildTranslated(folder, "native"), buildTranslated(folder, "wasm")];
  const results = programs.map((program) => {
    console.error(`timing ${program}`);
    return { program, seconds: measure(contenders, join(PROGRAMS_FOLDER, `${program}.lox`), runs) };
  });
  console.log(describeMachine());
  console.log(`Whole-process time (median of ${runs}) and its ratio to Node's. Lower is better.\n`);
  console.log(formatResults(contenders, results));
}
