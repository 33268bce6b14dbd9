import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { type Configuration, ENGINES } from "./engines.ts";

export interface Settings {
  readonly seed: number;
  readonly count: number;
  readonly jobs: number;
  /** Programs translated together. */
  readonly batch: number;
  /** About the number of statements in a program. */
  readonly size: number;
  readonly engines: readonly Configuration["engine"][];
  readonly levels: readonly Configuration["level"][];
  readonly shrink: boolean;
  /** The built checkout to test. */
  readonly root: string;
  /** The folder for failing programs. */
  readonly failures: string;
}

export type Progress =
  { kind: "passed"; count: number; times: ReadonlyMap<string, number> } | { kind: "failed" | "note"; text: string };

export const DEFAULTS: Settings = {
  seed: 1,
  count: 2000,
  jobs: 1,
  batch: 100,
  size: 6,
  engines: ENGINES,
  levels: [0, 2],
  shrink: true,
  root: fileURLToPath(new URL("../..", import.meta.url)),
  failures: fileURLToPath(new URL("../../build/fuzz-failures", import.meta.url)),
};

/** Prints its progress, and gives a description of each failure. */
export async function fuzz(settings: Settings): Promise<string[]> {
  const failures: string[] = [];
  const times = new Map<string, number>();
  let passed = 0;
  const onProgress = (progress: Progress): void => {
    if (progress.kind === "failed") failures.push(progress.text);
    if (progress.kind !== "passed") return console.log(progress.text);
    for (const [name, seconds] of progress.times) times.set(name, (times.get(name) ?? 0) + seconds);
    console.log(`seed ${settings.seed}: ${(passed += progress.count)} of ${settings.count} programs agree with Node`);
  };

  const workerData = { settings, nextBatch: new Int32Array(new SharedArrayBuffer(4)) };
  const workers = Array.from({ length: settings.jobs }, () =>
    new Worker(new URL("campaign.js", import.meta.url), { workerData }).on("message", onProgress),
  );
  await Promise.all(workers.map((worker) => once(worker, "exit")));
  if (passed > 0) console.log([...times].map(([name, seconds]) => `${name} ${seconds.toFixed(1)} s`).join(", "));
  return failures;
}
