// The process of one build under `--watch`.

import { readSync, writeSync } from "node:fs";
import { buildCommand } from "../cli/build.ts";
import { exitAfter } from "../cli/report.ts";
import { settleOptions } from "../options.ts";
import "../pipeline.ts";
import { CHANNEL, type Job, type Report } from "./protocol.ts";

const { entry, flags } = JSON.parse(process.argv[2]) as Job;
if (settleOptions({ ...flags, entry }).target === "wasm") await import("binaryen");

/** At once, since build-time code may never come back to the event loop. */
const send = (report: Report): void => void writeSync(CHANNEL, `${JSON.stringify(report)}\n`);

if (readSync(CHANNEL, new Uint8Array(1)) > 0) {
  await exitAfter(() =>
    buildCommand(
      entry,
      flags,
      { observer: { saw: (observation) => send({ observation }) }, onStage: (stage) => send({ stage }) },
      performance.now(),
    ),
  );
}
