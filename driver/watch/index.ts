// `rts build --watch`. Each build has a process of its own, so it sees fresh modules, and nothing that build-time code
// does can outlast it. The next process starts early and loads the compiler while the user is still editing.

import { spawn, type ChildProcess } from "node:child_process";
import { constants } from "node:os";
import { extname } from "node:path";
import { createInterface } from "node:readline";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Inputs } from "../../flow/loader/inputs.ts";
import type { BuildFlags } from "../cli/commands.ts";
import { printable, shortPath } from "../cli/render.ts";
import { eraseProgress, FAULT_STATUS, SIGNAL_STATUS, USAGE_STATUS } from "../cli/report.ts";
import { settleOptions } from "../options.ts";
import { Changes } from "./changes.ts";
import { CHANNEL, type Job, type Report } from "./protocol.ts";

const BUILDER = fileURLToPath(new URL(`builder${extname(import.meta.url)}`, import.meta.url));
const POLL_MS = 150;
/** An editor may take several steps to save a file. */
const SETTLE_MS = 50;

const say = (text: string): void => console.error("rts: %s", printable(text));

/** Ends only for a signal or for wrong usage. */
export async function watchCommand(entry: string, flags: BuildFlags): Promise<number> {
  const { output } = settleOptions({ ...flags, entry });
  let builder = new Builder({ entry, flags });
  process.on("exit", () => builder.stop());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => process.exit(SIGNAL_STATUS + constants.signals[signal]));
  }

  for (;;) {
    const changes = new Changes();
    // A build may fail before it reads anything.
    new Inputs(changes).readFile(entry);
    const start = performance.now();
    const status = await builder.build(changes);
    if (status === USAGE_STATUS) return status;
    if (status !== undefined) {
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      say(`${status === 0 ? `built ${output} in ${seconds} s` : "the build failed"}; watching for changes`);
    }

    builder = new Builder({ entry, flags });
    let changed;
    while ((changed = changes.find()) === undefined) await sleep(POLL_MS);
    say(`${shortPath(changed, process.cwd())} changed`);
    await sleep(SETTLE_MS);
  }
}

class Builder {
  private readonly child: ChildProcess;
  private readonly ended: Promise<number>;

  constructor(job: Job) {
    const args = [...process.execArgv, BUILDER, JSON.stringify(job)];
    this.child = spawn(process.execPath, args, { stdio: ["ignore", "inherit", "inherit", "pipe"] });
    this.ended = new Promise((resolve, reject) => {
      this.child.on("close", (status) => resolve(status ?? FAULT_STATUS)).on("error", reject);
    });
  }

  /** Gives the exit status, or undefined if a change made the build pointless. */
  async build(changes: Changes): Promise<number | undefined> {
    const channel = this.child.stdio[CHANNEL] as Duplex;
    // From the last stage on there are temporary files, and stopping would leave them behind.
    let mayStop = true;
    // The exit status tells of a process that has died.
    const lines = createInterface({ input: channel }).on("error", () => undefined);
    lines.on("line", (line) => {
      const report = JSON.parse(line) as Report;
      if ("stage" in report) mayStop = report.stage !== "generating code";
      else changes.saw(report.observation);
    });
    channel.write("!");

    for (;;) {
      const status = await Promise.race([this.ended, sleep(POLL_MS, undefined)]);
      if (status !== undefined) return status;
      if (mayStop && changes.find() !== undefined) break;
    }
    lines.close();
    this.stop();
    eraseProgress();
    return undefined;
  }

  stop(): void {
    // Build-time code may be in an endless loop, or have a handler for other signals.
    this.child.kill("SIGKILL");
  }
}
