// One thread's share of a run. Threads take batches from a common counter until none is left or one has failed.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { Checker, type Configuration, type Failure, loadToolchain, type Mode } from "./engines.ts";
import { generate } from "./generate.ts";
import { batchSource, type Program, realize } from "./oracle.ts";
import { Random } from "./random.ts";
import type { Progress, Settings } from "./run.ts";
import { isolate, shrink } from "./shrink.ts";

const MAX_ATTEMPTS = 100;

const { settings, nextBatch } = workerData as { settings: Settings; nextBatch: Int32Array };
const checker = new Checker(await loadToolchain(settings.root));
const tell = (progress: Progress): void => parentPort!.postMessage(progress);

function programNumber(index: number, mode: Mode): Program {
  const name = `seed ${settings.seed}, program ${index}`;
  const random = new Random(name);
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const program = realize(name, generate(random, settings.size, mode.exact));
    if (program) return program;
  }
  throw new Error(`${name}: every attempt was discarded, so --size may be too large`);
}

/** Saves the smallest failing file that it can find, and describes it. */
async function investigate(programs: Program[], mode: Mode, failure: Failure, batch: number): Promise<string> {
  const { configuration, stage } = failure;
  const check = async (some: readonly Program[]): Promise<Failure | undefined> => {
    const found = await checker.check(some, mode, [configuration]);
    return found?.stage === stage ? found : undefined;
  };
  const path = join(settings.failures, `seed-${settings.seed}-batch-${batch}.ts`);
  const heading = `${configuration.engine} -O${configuration.level}${mode.exact ? " --exact" : ""}, while ${stage}`;
  const save = (some: readonly Program[]): void =>
    writeFileSync(path, `// ${heading}\n${batchSource(some, mode.hasMain)}`);
  mkdirSync(settings.failures, { recursive: true });
  save(programs);
  const names = failure.suspects.map(({ name }) => name).join("; ");
  if (!settings.shrink) return `${path} (${heading}): ${failure.message}\n${names}`;
  tell({ kind: "note", text: `shrinking ${path} (${heading}): ${failure.message.split("\n")[0]}` });

  let culprits = await isolate(programs, failure, check);
  save(culprits);
  if (culprits.length === 1) culprits = [await shrink(culprits[0], check)];
  save(culprits);
  const { message } = (await check(culprits)) ?? failure;
  const listing = culprits.length === 1 ? culprits[0].source.replace(/\n\s*\n/g, "\n") : `${culprits.length} programs`;
  return `${path} (${heading}): ${message}\n${listing}`;
}

const configurations = settings.levels.flatMap((level) =>
  settings.engines.map((engine): Configuration => ({ engine, level })),
);
const batchCount = Math.ceil(settings.count / settings.batch);
for (let batch; (batch = Atomics.add(nextBatch, 0, 1)) < batchCount;) {
  const turn = settings.seed + batch;
  const mode = { exact: turn % 3 === 2, hasMain: turn % 2 === 1 };
  const first = batch * settings.batch;
  const length = Math.min(settings.batch, settings.count - first);
  const programs = Array.from({ length }, (_, index) => programNumber(first + index, mode));
  const failure = await checker.check(programs, mode, configurations);
  if (failure) {
    Atomics.store(nextBatch, 0, batchCount);
    tell({ kind: "failed", text: await investigate(programs, mode, failure, batch) });
  } else {
    tell({ kind: "passed", count: length, times: checker.times });
    checker.times.clear();
  }
}
